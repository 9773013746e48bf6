"""A worker: `catedra worker`, or this module as the process that the web service starts for itself."""

import logging
import os
import sys
import time
from threading import Thread

from app.jobs.dispatch import Dispatcher
from app.settings import Settings
from app.storage.database import Database
from solver.timetable import warm_up

_WATCH_SECONDS = 2
_OWN_JOBS_AT_ONCE = 2
_NICENESS = 10


def work(settings: Settings, jobs_at_once: int) -> None:
    dispatcher = Dispatcher(settings, Database(settings), starts_worker=False)
    consumer = dispatcher.queue.huey.create_consumer(
        workers=jobs_at_once, periodic=False, max_delay=0.5, shutdown_timeout=1
    )
    Thread(target=_watch, args=[dispatcher], daemon=True).start()
    Thread(target=warm_up, daemon=True).start()
    consumer.run()
    # A search may be under way in another thread. Its progress is saved, and another worker resumes it.
    os._exit(0)


def _watch(dispatcher: Dispatcher) -> None:
    while True:
        try:
            dispatcher.revive()
        except Exception:
            logging.getLogger("app").exception("The jobs could not be checked.")
        time.sleep(_WATCH_SECONDS)


def _exit_with_parent() -> None:
    """The parent holds the other end of standard input, which closes however the parent ends."""
    os.read(sys.stdin.fileno(), 1)
    os._exit(0)


if __name__ == "__main__":
    if hasattr(os, "nice"):
        os.nice(_NICENESS)  # Pages and quick solves come first.
    Thread(target=_exit_with_parent, daemon=True).start()
    work(Settings.from_environment(), _OWN_JOBS_AT_ONCE)
