"""Run the application under gunicorn or, on Windows, waitress."""

import sys
from typing import Any

from app import create_app
from app.settings import Settings

_THREADS_FOR_PAGES = 16


def thread_count(settings: Settings) -> int:
    """Solves hold a thread while they wait their turn, and pages must still find one."""
    return settings.solves_at_once + settings.queue_length + _THREADS_FOR_PAGES


def gunicorn_options(settings: Settings) -> dict[str, Any]:
    return {
        "worker_class": "gthread",
        "threads": thread_count(settings),
        "graceful_timeout": 5,
        "control_socket_disable": True,
    }


def serve(settings: Settings, host: str, port: int) -> None:
    if sys.platform == "win32":
        import waitress

        waitress.serve(
            create_app(settings),
            host=host,
            port=port,
            threads=thread_count(settings),
            clear_untrusted_proxy_headers=False,
        )
        return

    from gunicorn.app.base import BaseApplication

    class Server(BaseApplication):  # type: ignore[misc]
        def load_config(self) -> None:
            address = f"[{host}]:{port}" if ":" in host else f"{host}:{port}"
            for name, value in (gunicorn_options(settings) | {"bind": address}).items():
                self.cfg.set(name, value)

        def load(self) -> Any:
            return create_app(settings)

    Server().run()
