"""Recognise a database, and bring it to this version's tables."""

import sqlite3
import threading
from contextlib import closing
from datetime import datetime
from pathlib import Path

from sqlalchemy import Connection, inspect

from standrig.base.errors import InputError
from standrig.base.text import Text

from . import locks
from .database import Database
from .errors import StorageError

MIGRATIONS = Path(__file__).with_name("migrations")
_PATIENCE = 30.0
_alembic_in_use = threading.Lock()  # It keeps its context in a module.


def prepare(database: Database, create: bool) -> None:
    """Nothing is written unless the database is empty or ours."""
    # A file's name starts with its revision, which spares importing Alembic at every start.
    known = sorted(file.name[:4] for file in (MIGRATIONS / "versions").glob("[0-9]*.py"))
    name, path = database.location.name, database.location.path
    if path and not create and not path.is_file():
        raise InputError(Text("There is no database at {name}. Check the address.", name=name))
    if path and create:
        with database.guarded():
            path.parent.mkdir(parents=True, exist_ok=True)
    if _version(database, known, create) == known[-1]:
        return
    lock = locks.take(database, "schema", _PATIENCE)
    if lock is None:
        raise StorageError(Text("Another program is upgrading {name}. Try again later.", name=name))
    with closing(lock):
        if (version := _version(database, known, create)) != known[-1]:
            _upgrade(database, version)


def _version(database: Database, known: list[str], create: bool) -> str | None:
    name = database.location.name
    with database.reading() as connection:
        tables = set(inspect(connection).get_table_names())
        if not tables and create:
            return None
        # Every version keeps these two, so that an older one can tell a newer database from a stranger's.
        if not {"alembic_version", "chains"} <= tables:
            raise InputError(Text("{name} is not a standrig database. Check the address.", name=name))
        version = str(connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar())
    if version not in known:
        raise InputError(
            Text("{name} was written by a newer version of standrig. Update standrig to open it.", name=name)
        )
    return version


def _upgrade(database: Database, version: str | None) -> None:
    from alembic import command
    from alembic.config import Config

    backup = f"backup_{version}_{datetime.now():%Y%m%d_%H%M%S}"
    if path := database.location.path:
        with database.guarded(), closing(sqlite3.connect(path, timeout=_PATIENCE)) as file:
            if version:
                with closing(sqlite3.connect(f"{path}.{backup}")) as copy:
                    file.backup(copy)
            # Blocks of samples commit quicker in large pages. It has effect on a new file only.
            file.execute("PRAGMA page_size = 16384")
            file.execute("PRAGMA journal_mode = WAL")
    with _alembic_in_use, database.writing() as connection:
        if version and not path:
            _copy_tables(connection, backup)
        config = Config(attributes={"connection": connection})
        config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
        command.upgrade(config, "head")


def _copy_tables(connection: Connection, schema: str) -> None:
    """A server's backup is a schema beside the live one: a stand PC has no pg_dump."""
    names = map(connection.dialect.identifier_preparer.quote, inspect(connection).get_table_names())
    connection.exec_driver_sql(f"CREATE SCHEMA {schema}")
    for name in names:
        connection.exec_driver_sql(f"LOCK TABLE {name} IN EXCLUSIVE MODE")
        connection.exec_driver_sql(f"CREATE TABLE {schema}.{name} AS TABLE {name}")
