"""Where an archive is. No message made here repeats an address as typed: it may hold a password."""

import os
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from urllib.parse import quote

from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from standrig.base.errors import InputError
from standrig.base.places import data_folder
from standrig.base.text import Text

# A mistyped URL must not become a file name. A Windows drive is one letter, a scheme is more.
_LIKE_A_URL = re.compile(r"^\s*[\w+]{2,}:|://|..:.*@|password\s*=|^postgres\w*/.*@", re.IGNORECASE)
_SSL_MODES = ("disable", "prefer", "require", "verify-full")
_UNREADABLE = Text(
    "The database address cannot be read. Give a file, or postgresql://USER:PASSWORD@HOST:PORT/DATABASE "
    "with any @ in the password written as %40. It may end in ?sslmode= and one of {modes}.",
    modes=_SSL_MODES,
)


@dataclass(frozen=True)
class Location:
    name: str
    """Safe to show."""
    url: URL = field(repr=False)
    path: Path | None = None
    """None for a server."""
    sslmode: str = "prefer"

    def without_password(self, message: str) -> str:
        if secret := self.url.password:
            return message.replace(secret, "***").replace(quote(secret, safe=""), "***")
        return message

    def tls(self) -> Any:
        """pg8000's `ssl_context`."""
        if self.sslmode == "verify-full":
            import ssl

            return ssl.create_default_context()
        return {"disable": False, "prefer": None, "require": True}[self.sslmode]


def locate(given: str | Path | None) -> Location:
    if given is None:
        return _file(data_folder() / "standrig.sqlite")
    if isinstance(given, Path) or not _LIKE_A_URL.search(given):
        return _file(Path(given))
    try:
        url = make_url(given.strip())
    except (ArgumentError, ValueError):
        raise InputError(_UNREADABLE) from None
    backend = url.get_backend_name()
    if backend == "sqlite" and url.database not in (None, "", ":memory:") and not (url.host or url.query):
        return _file(Path(str(url.database)))
    if backend in ("postgresql", "postgres") and given.count("@") <= 1:
        return _server(url)
    raise InputError(_UNREADABLE)


def _file(path: Path) -> Location:
    # Resolved, so that every name of one file leads to the same locks.
    path = Path(os.path.realpath(os.path.expanduser(path)))
    return Location(str(path), URL.create("sqlite", database=str(path)), path)


def _server(url: URL) -> Location:
    options = {name: str(value) for name, value in url.query.items()}
    password = options.pop("password", None) or url.password or os.environ.get("PGPASSWORD")
    sslmode = options.pop("sslmode", "prefer")
    user = url.username or os.environ.get("PGUSER")
    port = url.port or 5432
    plain = re.fullmatch(r"[\w.:-]+", url.host or "") and not re.search("[:@=]", url.database or ":")
    if options or sslmode not in _SSL_MODES or not (plain and user and 0 < port < 65536):
        raise InputError(_UNREADABLE)
    ours = URL.create("postgresql+pg8000", user, password, url.host, port, url.database)
    return Location(f"postgresql://{url.host}:{port}/{url.database}", ours, sslmode=sslmode)


def server_url(server: str, database: str, user: str, password: str) -> str:
    """`server` is a host, with its port if that is not the usual one."""
    return (
        f"postgresql://{quote(user, safe='')}:{quote(password, safe='')}@{server.strip()}/{database.strip()}"
    )
