"""`catedra serve` and `catedra worker`."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

import click

from app.settings import Settings, SettingsError
from solver.notice import Notice
from solver.wording import say


@contextmanager
def _settings() -> Iterator[Settings]:
    try:
        yield Settings.from_environment()
    except SettingsError as error:
        raise click.ClickException(str(error)) from None


@click.command()
@click.option(
    "--host", default="127.0.0.1", show_default=True, help="Any but loopback needs CATEDRA_PASSWORD."
)
@click.option("--port", default=8000, show_default=True, type=click.IntRange(0, 65535))
def serve(host: str, port: int) -> None:
    """Serve the pages and the API."""
    from app import serving
    from app.access import is_loopback
    from app.jobs.queue import check_settings
    from app.storage.database import Database

    with _settings() as settings:
        if settings.password is None and not is_loopback(host):
            raise SettingsError(say(Notice("password_needed")))
        # Found here, a fault in the settings is one line; found by the server, it is a traceback.
        check_settings(settings)
        Database(settings).close()
        serving.serve(settings, host, port)


@click.command()
@click.option(
    "--jobs", default=1, show_default=True, type=click.IntRange(1), help="Timetables solved at once."
)
def worker(jobs: int) -> None:
    """Solve the timetables that the service queues."""
    from app.jobs.worker import work

    logging.basicConfig(level=logging.INFO, format="%(asctime)s %(levelname)s %(message)s")
    logging.getLogger("alembic").setLevel(logging.WARNING)
    with _settings() as settings:
        work(settings, jobs)
