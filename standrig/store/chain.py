"""Hash chains. Each run is one; the register, which lists the runs and the valves, is another."""

import json
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from hashlib import sha256
from typing import Any, NamedTuple

from pydantic import BaseModel
from sqlalchemy import Connection, bindparam, case, insert, null, select, update

from standrig.base.text import Text

from . import locks
from .errors import DamageError
from .tables import chains, entries

REGISTER = "register"
_PAGE = 200


class Content(NamedTuple):
    """What an entry says, before it has a place in a chain."""

    kind: str
    body: str
    """JSON."""
    data: bytes | None = None
    first_time: float | None = None
    last_time: float | None = None
    at: str | None = None
    """None is now."""


class End(NamedTuple):
    length: int
    head: str


EMPTY = End(0, "")


class Entry(NamedTuple):
    """A row of `entries`."""

    chain: str
    number: int
    kind: str
    at: str
    first_time: float | None
    last_time: float | None
    previous: str
    hash: str
    body: str
    data: bytes | None

    def digest(self) -> str:
        """Of the stored text and bytes, so that it never depends on today's models."""
        body = self.body.encode()
        digest = sha256(json.dumps([*self[:7], len(body)], separators=(",", ":")).encode())
        digest.update(body)
        digest.update(self.data or b"")
        return digest.hexdigest()

    @property
    def intact(self) -> bool:
        try:
            return self.digest() == self.hash
        except (TypeError, AttributeError, ValueError):  # SQLite lets any column hold any type.
            return False

    @property
    def fields(self) -> dict[str, Any]:
        return dict(json.loads(self.body))

    @property
    def content(self) -> Content:
        return Content(self.kind, self.body, self.data, self.first_time, self.last_time, self.at)

    @property
    def end(self) -> End:
        return End(self.number, self.hash)


def content(kind: str, fields: BaseModel | dict[str, Any], data: bytes | None = None) -> Content:
    body = json.dumps(fields, ensure_ascii=False, separators=(",", ":"), default=_dump)
    # Half a surrogate pair, as in an undecodable file name, becomes its JSON escape.
    return Content(kind, body.encode(errors="backslashreplace").decode(), data)


def _dump(model: BaseModel) -> Any:
    return model.model_dump(mode="json")


def link(chain: str, end: End, contents: Iterable[Content]) -> list[Entry]:
    now = datetime.now().astimezone().isoformat(timespec="milliseconds")
    linked = []
    for kind, body, data, first, last, at in contents:
        entry = Entry(chain, end.length + 1, kind, at or now, first, last, end.head, "", body, data)
        linked.append(entry._replace(hash=entry.digest()))
        end = linked[-1].end
    return linked


_END = select(chains.c.length, chains.c.head).where(chains.c.chain == bindparam("name"))
_MOVE_END = update(chains).where(chains.c.chain == bindparam("name"))
_INSERT = insert(entries)


def end_of(connection: Connection, chain: str) -> End | None:
    row = connection.execute(_END, {"name": chain}).first()
    return End(*row) if row else None


def start(connection: Connection, chain: str) -> None:
    connection.execute(insert(chains), {"chain": chain, **EMPTY._asdict()})


def extend(connection: Connection, linked: Sequence[Entry]) -> None:
    if linked:
        connection.execute(_INSERT, [entry._asdict() for entry in linked])
        connection.execute(_MOVE_END, {"name": linked[-1].chain, **linked[-1].end._asdict()})


def append(connection: Connection, chain: str, contents: Iterable[Content]) -> list[Entry]:
    locks.hold_until_commit(connection, chain)
    end = end_of(connection, chain)
    if end is None or not isinstance(end.length, int) or not isinstance(end.head, str):
        raise DamageError(Text("The end of the chain “{chain}” is damaged. Verify the records.", chain=chain))
    linked = link(chain, end, contents)
    extend(connection, linked)
    return linked


def outline(connection: Connection, chain: str) -> list[Entry]:
    """Every entry, but without raw samples and attached files."""
    data = case((entries.c.kind.in_(BULKY), null()), else_=entries.c.data)
    query = (
        select(entries)
        .with_only_columns(*list(entries.c)[:-1], data)
        .where(entries.c.chain == chain)
        .order_by(entries.c.number)
    )
    return [Entry._make(row) for row in connection.execute(query)]


BULKY = ("samples", "attachment", "merged")


def whole(connection: Connection, chain: str, after: int | None = None) -> Iterator[Entry]:
    """A page at a time, since a long run need not fit in memory."""
    query = select(entries).where(entries.c.chain == chain).order_by(entries.c.number).limit(_PAGE)
    while True:
        rows = connection.execute(query if after is None else query.where(entries.c.number > after)).all()
        yield from (Entry(*row) for row in rows)
        if len(rows) < _PAGE or not isinstance(after := rows[-1].number, int):
            return


def hash_at(connection: Connection, chain: str, number: int) -> str | None:
    query = select(entries.c.hash).where(entries.c.chain == chain, entries.c.number == number)
    found: str | None = connection.scalar(query)
    return found
