"""Connections and transactions, alike on SQLite and PostgreSQL."""

import logging
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from sqlalchemy import Connection, Engine, create_engine, event
from sqlalchemy.exc import SQLAlchemyError

from standrig.base.text import Text

from .errors import StorageError
from .location import Location

LOCK_WAIT = 3.0
"""Seconds. Long enough for another writer's commit, short enough for an alarm to be of use."""
_SERVER_WAIT = 20.0


class Database:
    def __init__(self, location: Location) -> None:
        self.location = location
        self.engine = _file_engine(location) if location.path else _server_engine(location)

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """Sees one state of the database throughout, and holds up no writer."""
        with self.guarded(), self.engine.connect() as connection:
            snapshot = "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY"
            connection.exec_driver_sql("BEGIN" if self.location.path else snapshot)
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """All on disk when the block ends, or none of it."""
        with self.guarded(), self.engine.begin() as connection:
            if self.location.path:
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            yield connection

    @contextmanager
    def guarded(self) -> Iterator[None]:
        try:
            yield
        except (SQLAlchemyError, sqlite3.Error, OSError) as error:
            raise StorageError(self._explain(getattr(error, "orig", None) or error)) from None

    def close(self) -> None:
        self.engine.dispose()

    def _explain(self, error: BaseException) -> Text:
        # pg8000 gives the server's fields: C is the SQLSTATE and M the message.
        fields = error.args[0] if error.args and isinstance(error.args[0], dict) else {}
        code = str(getattr(error, "sqlite_errorname", fields.get("C", "")))
        cause = self.location.without_password(str(fields.get("M") or error))
        name = self.location.name
        logging.getLogger(__name__).warning("%s: %s", name, cause)
        if code.startswith(("SQLITE_BUSY", "SQLITE_LOCKED", "55P03")):
            return Text(
                "The database {name} is locked by another program. Close that program and try again.",
                name=name,
            )
        if code in ("SQLITE_FULL", "53100"):
            return Text("The disk that holds {name} is full. Free some space and try again.", name=name)
        if code == "SQLITE_NOTADB":
            return Text("{name} is not a standrig database. Check the address.", name=name)
        if code.startswith("28"):
            return Text("The server {name} refused the user name or the password.", name=name)
        if self.location.path is None and not fields:
            return Text(
                "The server {name} does not answer. Check the address and the network, and try again.",
                name=name,
            )
        return Text("The database {name} cannot be used: {cause}", name=name, cause=cause)


def _file_engine(location: Location) -> Engine:
    # The driver's own BEGIN comes too late to take the write lock, so it is turned off.
    options = {"timeout": LOCK_WAIT, "isolation_level": None, "check_same_thread": False}
    engine = create_engine(location.url, connect_args=options, max_overflow=-1, hide_parameters=True)

    @event.listens_for(engine, "connect")
    def configure(connection: sqlite3.Connection, _: Any) -> None:
        connection.execute("PRAGMA synchronous = FULL")
        # Text that something else has garbled must reach the hash check, not stop the query.
        connection.text_factory = lambda stored: stored.decode(errors="replace")

    return engine


def _server_engine(location: Location) -> Engine:
    options = {
        "timeout": _SERVER_WAIT,
        "ssl_context": location.tls(),
        "application_name": "standrig",
        "startup_params": {"lock_timeout": f"{LOCK_WAIT:.0f}s", "client_encoding": "UTF8"},
    }
    return create_engine(
        location.url, connect_args=options, max_overflow=-1, hide_parameters=True, pool_pre_ping=True
    )
