"""Slow down the guessing of the password. Attempts are counted in the database, for every process."""

import ipaddress
import math
import time

from sqlalchemy import delete, select

from app.storage.database import Database
from app.storage.tables import LoginAttempt

ATTEMPTS = 10
WINDOW_SECONDS = 300


class Throttle:
    def __init__(self, database: Database, source: str) -> None:
        self._database = database
        self._source = _widened(source)[:100]

    def seconds_to_wait(self) -> int:
        own = select(LoginAttempt.at).where(LoginAttempt.source == self._source)
        with self._database.begin() as session:
            oldest = session.scalar(own.order_by(LoginAttempt.at.desc()).offset(ATTEMPTS - 1).limit(1))
        return 0 if oldest is None else max(0, math.ceil(oldest + WINDOW_SECONDS - time.time()))

    def count_attempt(self) -> None:
        with self._database.begin() as session:
            session.execute(delete(LoginAttempt).where(LoginAttempt.at < time.time() - WINDOW_SECONDS))
            session.add(LoginAttempt(source=self._source, at=time.time()))

    def forgive(self) -> None:
        with self._database.begin() as session:
            session.execute(delete(LoginAttempt).where(LoginAttempt.source == self._source))


def _widened(source: str) -> str:
    """One IPv6 client holds a whole /64."""
    door, _, address = source.partition(" ")
    try:
        parsed = ipaddress.IPv6Address(address)
    except ValueError:
        return source
    return f"{door} {parsed.ipv4_mapped or ipaddress.IPv6Network((int(parsed), 64), strict=False)}"
