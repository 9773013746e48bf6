"""The connection, and the migrations that run when it is opened."""

import secrets
import sqlite3
import time
from contextlib import AbstractContextManager, suppress
from pathlib import Path
from typing import Any

from alembic import command
from alembic.config import Config
from alembic.util import CommandError
from sqlalchemy import URL, Connection, create_engine, event, insert, make_url, select
from sqlalchemy.exc import ArgumentError, OperationalError
from sqlalchemy.orm import Session, sessionmaker

from app.settings import Settings, SettingsError
from app.storage.tables import Secret

_MIGRATIONS = Path(__file__).with_name("migrations")
_MIGRATION_LOCK = 0xCA7ED7A
_BUSY_SECONDS = 30


class Database:
    def __init__(self, settings: Settings) -> None:
        url = _url(settings)
        is_sqlite = url.get_backend_name() == "sqlite"
        # Parameters are hidden because errors are logged, and a link's token may be one.
        self.engine = create_engine(url, hide_parameters=True, pool_pre_ping=not is_sqlite, max_overflow=20)
        if is_sqlite:
            event.listen(self.engine, "connect", _prepare_sqlite)
        self._sessions = sessionmaker(self.engine, expire_on_commit=False)
        try:
            with self.engine.begin() as connection:
                # Several processes may start at once; the lock lets one at a time migrate.
                lock = "BEGIN IMMEDIATE" if is_sqlite else f"SELECT pg_advisory_xact_lock({_MIGRATION_LOCK})"
                connection.exec_driver_sql(lock)
                _migrate(connection)
                self.secret_key = _secret_key(connection)
        except OperationalError as error:
            raise SettingsError(f"The database at {url} cannot be opened: {error.orig}") from None

    def begin(self) -> AbstractContextManager[Session]:
        """A transaction. Keep it short: never solve inside one."""
        return self._sessions.begin()

    def close(self) -> None:
        """Drop the idle connections. New ones open when needed."""
        self.engine.dispose()


def _url(settings: Settings) -> URL:
    if settings.database_url is None:
        return URL.create("sqlite", database=str(settings.data_file("catedra.db")))
    with suppress(ArgumentError, ValueError):
        url = make_url(settings.database_url)
        if url.get_backend_name() in ("postgres", "postgresql"):
            return url.set(drivername="postgresql+psycopg")
        if url.get_backend_name() == "sqlite" and url.database:
            return url
    raise SettingsError("CATEDRA_DATABASE_URL must look like postgresql://user:password@host/database.")


def _prepare_sqlite(connection: Any, _: Any) -> None:
    connection.execute(f"PRAGMA busy_timeout = {_BUSY_SECONDS * 1000}")
    connection.execute("PRAGMA foreign_keys = ON")
    # The switch to WAL does not wait for a lock as other statements do.
    for _attempt in range(50):
        with suppress(sqlite3.OperationalError):
            connection.execute("PRAGMA journal_mode = WAL")
            return
        time.sleep(0.1)


def alembic_config(connection: Connection) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(_MIGRATIONS).replace("%", "%%"))
    return config


def _migrate(connection: Connection) -> None:
    try:
        command.upgrade(alembic_config(connection), "head")
    except CommandError as error:
        raise SettingsError(
            f"The database was written by a newer Cátedra; upgrade this one. ({error})"
        ) from None


def _secret_key(connection: Connection) -> str:
    """Kept in the database, so that every machine signs cookies alike."""
    key = connection.scalar(select(Secret.value).where(Secret.name == "cookies"))
    if key is None:
        key = secrets.token_hex(32)
        connection.execute(insert(Secret).values(name="cookies", value=key))
    return key
