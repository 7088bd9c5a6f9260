import shutil
import sqlite3
from contextlib import closing

from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import inspect

from standrig.store import migrating
from standrig.store.archive import Archive
from standrig.store.tables import metadata

from .test_records import record, tamper

NEXT_VERSION = """
from alembic import op
revision, down_revision = "9999", "{head}"
def upgrade():
    op.execute("CREATE TABLE later (x INTEGER)")
"""


def test_the_migrations_make_todays_tables(db):
    with Archive.open(db) as archive, archive.database.reading() as connection:
        assert compare_metadata(MigrationContext.configure(connection), metadata) == []


def test_sqlite_runs_with_wal_and_full_sync(archive):
    with archive.database.reading() as connection:
        modes = [connection.exec_driver_sql(f"PRAGMA {n}").scalar() for n in ("journal_mode", "synchronous")]
    assert modes == ["wal", 2]


def test_a_newer_database_is_refused(db, cli):
    record(db)
    tamper(db, "UPDATE alembic_version SET version_num = '9999'")
    printed = cli("runs")
    assert (printed.status, "newer version" in printed.err) == (2, True)


def test_a_strangers_file_is_left_alone(cli, tmp_path):
    (tmp_path / "text").write_text("not a database " * 100)
    with closing(sqlite3.connect(tmp_path / "other")) as other:
        other.execute("CREATE TABLE theirs (x)")
    for path in (tmp_path / "text", tmp_path / "other"):
        before = path.read_bytes()
        assert "not a standrig database" in cli("runs", "--db", path).err
        assert path.read_bytes() == before


def test_a_migration_backs_up_first(db, tmp_path, monkeypatch):
    run, later = record(db), shutil.copytree(migrating.MIGRATIONS, tmp_path / "migrations")
    head = max(path.name[:4] for path in (later / "versions").glob("*.py"))
    (later / "versions" / "9999_later.py").write_text(NEXT_VERSION.format(head=head))
    with monkeypatch.context() as patch:
        patch.setattr(migrating, "MIGRATIONS", later)
        with Archive.open(db) as archive, archive.database.reading() as connection:
            assert "later" in inspect(connection).get_table_names()
            path, schemas = archive.database.location.path, inspect(connection).get_schema_names()
            if path is None:
                (backup,) = (name for name in schemas if name.startswith("backup"))
                assert connection.exec_driver_sql(f"SELECT run FROM {backup}.runs").scalar() == run
    if path:
        with Archive.open(next(path.parent.glob("*.backup_*"))) as backup:
            assert backup.run(run).status == "complete"
