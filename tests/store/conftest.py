import os

import pytest

from ..postgres import empty_database


@pytest.fixture
def server():
    """The address of an empty database on a real PostgreSQL."""
    address = os.environ.get("STANDRIG_TEST_POSTGRES")
    if not address:
        pytest.skip("no PostgreSQL server; put its URL in STANDRIG_TEST_POSTGRES")
    with empty_database(address) as location:
        yield location


@pytest.fixture(params=["sqlite", "postgresql"])
def db(request, monkeypatch, own_home):
    """Each kind of database in turn, as the one that commands use."""
    location = (
        request.getfixturevalue("server") if request.param == "postgresql" else str(own_home / "a.sqlite")
    )
    monkeypatch.setenv("STANDRIG_DB", location)
    return location
