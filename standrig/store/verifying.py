"""Checking a whole archive against its hashes."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from hashlib import sha256

from sqlalchemy import Connection, select, union

from standrig.base.errors import StandrigError
from standrig.base.text import Text

from . import catalogue, chain, damage, replay
from .chain import REGISTER
from .damage import Problem
from .database import Database
from .tables import chains, entries, runs


@dataclass(frozen=True)
class Verdict:
    runs: int
    problems: tuple[Problem, ...]
    head: str
    """Of every chain's end. Kept elsewhere, it shows later that a copy holds the very same records."""

    @property
    def summary(self) -> Text:
        return Text(
            "All records match their hashes. Runs: {count}. Archive hash: {head}",
            count=self.runs,
            head=self.head,
        )


def chain_problems(connection: Connection, name: str) -> list[Problem]:
    run = None if name == REGISTER else name
    return list(
        damage.walk(run, chain.whole(connection, name), chain.end_of(connection, name), outline=False)
    )


def require_sound(connection: Connection, run: str) -> None:
    if problems := chain_problems(connection, run):
        raise replay.damaged(run, [problem.text for problem in problems])


def verify(database: Database, progress: Callable[[int, int], None] = lambda done, total: None) -> Verdict:
    with database.reading() as connection:
        problems = chain_problems(connection, REGISTER)
        listed: dict[str, str] = {}
        for entry in chain.whole(connection, REGISTER):
            with suppress(*replay.UNREADABLE):
                listed |= {entry.fields["run"]: entry.fields["header"]} if entry.kind == "run" else {}
        named = union(select(chains.c.chain), select(entries.c.chain), select(runs.c.run))
        names = sorted(({str(name) for name in connection.scalars(named)} | set(listed)) - {REGISTER})
        for done, run in enumerate(names):
            progress(done, len(names))
            problems += _run_problems(connection, run, listed.get(run))
        ends = sorted(f"{row.chain} {row.head}\n" for row in connection.execute(select(chains)))
    return Verdict(len(names), tuple(problems), sha256("".join(ends).encode()).hexdigest())


def _run_problems(connection: Connection, run: str, listed_header: str | None) -> Iterator[Problem]:
    if listed_header is None:
        yield Problem(
            run=run, fault="inserted", text=Text("the run is not in the register, so it was inserted")
        )
    if connection.scalar(select(entries.c.number).where(entries.c.chain == run).limit(1)) is None:
        yield Problem(run=run, fault="removed", text=Text("the whole run was removed"))
        return
    if problems := chain_problems(connection, run):
        yield from problems
        return
    if listed_header not in (None, chain.hash_at(connection, run, 1)):
        yield Problem(
            run=run, fault="changed", entry=1, text=Text("the header is not the one that was registered")
        )
    try:
        expected = catalogue.row_of(replay.load(connection, run))
    except StandrigError as error:
        yield Problem(run=run, fault="changed", text=error.text)
        return
    row = connection.execute(select(runs).where(runs.c.run == run)).first()
    if row is None:
        yield Problem(run=run, fault="removed", text=Text("its line in the list of runs was removed"))
    elif wrong := [name for name, value in expected.items() if getattr(row, name) != value]:
        yield Problem(
            run=run,
            fault="changed",
            text=Text("its line in the list of runs was changed: {names}", names=wrong),
        )
