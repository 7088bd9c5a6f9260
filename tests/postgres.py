import secrets
from contextlib import contextmanager

from sqlalchemy import create_engine, make_url


@contextmanager
def empty_database(address):
    """The URL of a new database on this server, dropped afterwards."""
    url, name = make_url(address), f"standrig_test_{secrets.token_hex(6)}"
    engine = create_engine(url.set(drivername="postgresql+pg8000"), isolation_level="AUTOCOMMIT")
    with engine.connect() as connection:
        connection.exec_driver_sql(f"CREATE DATABASE {name}")
        try:
            yield url.set(database=name).render_as_string(hide_password=False)
        finally:
            connection.exec_driver_sql(f"DROP DATABASE {name} WITH (FORCE)")
    engine.dispose()
