import os
import secrets

import pytest
from sqlalchemy import create_engine, make_url


@pytest.fixture
def server():
    """The address of an empty database on a real PostgreSQL."""
    address = os.environ.get("STANDRIG_TEST_POSTGRES")
    if not address:
        pytest.skip("no PostgreSQL server; put its URL in STANDRIG_TEST_POSTGRES")
    url, name = make_url(address), f"standrig_test_{secrets.token_hex(6)}"
    engine = create_engine(url.set(drivername="postgresql+pg8000"), isolation_level="AUTOCOMMIT")
    with engine.connect() as connection:
        connection.exec_driver_sql(f"CREATE DATABASE {name}")
        yield url.set(database=name).render_as_string(hide_password=False)
        connection.exec_driver_sql(f"DROP DATABASE {name} WITH (FORCE)")
    engine.dispose()


@pytest.fixture(params=["sqlite", "postgresql"])
def db(request, monkeypatch, own_home):
    """Each kind of database in turn, as the one that commands use."""
    location = (
        request.getfixturevalue("server") if request.param == "postgresql" else str(own_home / "a.sqlite")
    )
    monkeypatch.setenv("STANDRIG_DB", location)
    return location
