"""Locks that end with their process, however it ends: a file lock, or a server session's advisory lock."""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path

from filelock import FileLock, Timeout
from sqlalchemy import Connection, text
from sqlalchemy.exc import SQLAlchemyError

from .database import Database

_POLL = 0.01
_GLANCE = 0.1
"""Seconds. Someone who only looks holds a lock for far less."""


@dataclass(frozen=True)
class Lock:
    close: Callable[[], None]


def take(database: Database, name: str, patience: float) -> Lock | None:
    """None if someone else keeps it for `patience` seconds."""
    with database.guarded():
        if path := database.location.path:
            return _take_file(_lock_file(path, name), patience)
        return _take_on_server(database, name, patience)


def is_held(database: Database, name: str) -> bool:
    path = database.location.path
    if path and not _lock_file(path, name).exists():
        return False
    lock = take(database, name, _GLANCE)
    if lock:
        lock.close()
    return lock is None


def hold_until_commit(connection: Connection, name: str) -> None:
    """Makes writers of one chain take turns. SQLite has one writer anyway."""
    if connection.dialect.name != "sqlite":
        connection.execute(text("SELECT pg_advisory_xact_lock(:key)"), {"key": _key(f"writing {name}")})


def _key(name: str) -> int:
    return int.from_bytes(sha256(f"standrig {name}".encode()).digest()[:7])


def _lock_file(database: Path, name: str) -> Path:
    return Path(f"{database}.locks") / f"{_key(name):x}"


def _take_file(file: Path, patience: float) -> Lock | None:
    file.parent.mkdir(exist_ok=True)
    lock = FileLock(file, thread_local=False)
    try:
        lock.acquire(timeout=patience, poll_interval=_POLL)
    except Timeout:
        return None
    return Lock(lock.release)


def _take_on_server(database: Database, name: str, patience: float) -> Lock | None:
    key, deadline = {"key": _key(name)}, time.monotonic() + patience
    session = database.engine.connect().execution_options(isolation_level="AUTOCOMMIT")

    def release() -> None:
        # A session that has broken has let go already.
        with suppress(SQLAlchemyError, OSError), session:
            session.execute(text("SELECT pg_advisory_unlock(:key)"), key)

    while not session.scalar(text("SELECT pg_try_advisory_lock(:key)"), key):
        if time.monotonic() > deadline:
            session.close()
            return None
        time.sleep(_POLL)
    return Lock(release)
