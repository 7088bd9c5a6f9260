"""The `runs` table: what lists and searches read, so that they need not open each run."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime
from typing import Any

from sqlalchemy import ColumnElement, Connection, Row, insert, select, update

from standrig.base.errors import InputError
from standrig.base.text import Text
from standrig.method.points import Point
from standrig.method.setup import ProcedureName

from . import replay
from .records import RunHeader, RunSummary, Standing, Status, StoredRun
from .tables import chains, runs

ID_LETTERS = "abcdefghjkmnpqrstvwxyz"
ID_SYMBOLS = ID_LETTERS + "0123456789"
ID_LENGTH = 10
ID_PATTERN = re.compile(f"[{ID_LETTERS}][{ID_SYMBOLS}]{{{ID_LENGTH - 1}}}")


@dataclass(frozen=True)
class Query:
    """Every field that is given must match. Text matches any part, in either case."""

    valve: str = ""
    """Designation, drawing or serial number."""
    procedure: ProcedureName | None = None
    since: date | None = None
    until: date | None = None
    operator: str = ""
    """Or anyone else who took part."""
    status: Status | None = None
    standing: Standing | None = None
    instrument: str = ""
    """Its name, model, serial number or certificate: the whole of it, if any instrument has that."""
    simulated: bool | None = None
    limit: int | None = None


def storable(text: str) -> str:
    """PostgreSQL takes no NUL. The entries keep the text itself."""
    return re.sub("[\0\ud800-\udfff]", "\ufffd", text)


def fold(text: str) -> str:
    # Done here because SQLite knows the cases of Latin letters only.
    return " ".join(unicodedata.normalize("NFKC", storable(text)).casefold().replace("ё", "е").split())


def _words(texts: Iterable[str]) -> str:
    return "\n".join(["", *dict.fromkeys(filter(None, map(fold, texts))), ""])


def day_of(point: Point, header: RunHeader) -> str:
    """By the stand's own clock; empty if the point has no time."""
    try:
        moment = (
            datetime.fromtimestamp(point.window[1], header.started.tzinfo or UTC) if point.window else None
        )
    except (OverflowError, ValueError, OSError):
        moment = None
    return moment.date().isoformat() if moment and header.origin == "stand" else ""


def row_of(run: StoredRun) -> dict[str, Any]:
    """`verify` holds stored rows to this, so a change here needs a migration."""
    header, setup, valve = run.header, run.setup, run.setup.valve
    first_day = (setup.tested_on or header.started.date()).isoformat()
    valves = (valve, header.setup.valve)
    instruments = [
        *(word for one in header.instruments for word in (one.name, one.model, one.serial, one.certificate)),
        *(each.name for each in header.setup.verifications),
    ]
    return {
        "run": run.run,
        "procedure": setup.procedure,
        "status": run.status,
        "standing": run.standing,
        "points": len(run.points),
        "started": header.started.isoformat(),
        "started_utc": header.started.replace(tzinfo=header.started.tzinfo or UTC).timestamp(),
        "first_day": first_day,
        "last_day": max([first_day, *(day_of(point, header) for point in run.points)]),
        "designation": storable(valve.designation),
        "drawing": storable(valve.drawing),
        "serial": storable(valve.serial),
        "dn": valve.dn,
        "operator": storable(header.operator),
        "stand": storable(header.stand),
        "simulated": int(header.simulated),
        "pipe_set": fold(setup.pipes.name),
        "valve_words": _words(word for one in valves for word in (one.designation, one.drawing, one.serial)),
        "people_words": _words((header.operator, *header.participants)),
        "instrument_words": _words(instruments),
    }


def refresh(connection: Connection, run: str) -> StoredRun:
    """Write the run's row anew from its entries."""
    stored = replay.load(connection, run)
    row = row_of(stored)
    if not connection.execute(update(runs).where(runs.c.run == run), row).rowcount:
        connection.execute(insert(runs), row)
    return stored


def find(connection: Connection, typed: str) -> str:
    """The one run whose id starts with this."""
    start = typed.strip().lower()
    # Whatever else was typed is not repeated: it may be an address with a password.
    if not re.fullmatch(r"[\w-]{1,40}", start):
        raise InputError(Text("That is not a run's id. “standrig runs” lists them."))
    ids = chains.c.chain
    query = select(ids).where(ids.between(start, start.ljust(ID_LENGTH, "z")))
    found = connection.scalars(query).all()
    if not (ours := sorted(run for run in found if ID_PATTERN.fullmatch(run) and run.startswith(start))):
        raise InputError(Text("There is no run “{run}”. “standrig runs” lists them.", run=typed))
    if len(ours) > 1:
        raise InputError(
            Text("“{run}” fits several runs: {runs}. Type more of it.", run=typed, runs=ours[:8])
        )
    return str(ours[0])


def search(connection: Connection, query: Query) -> list[RunSummary]:
    """Newest first. Asking for `running` or `interrupted` gives both, without a limit."""
    unfinished = query.status in ("running", "interrupted")
    rows = connection.execute(
        select(*(runs.c[name] for name in RunSummary.model_fields))
        .where(*_conditions(connection, query))
        .order_by(runs.c.started_utc.desc(), runs.c.run)
        .limit(None if unfinished else query.limit)
    )
    return [_summary(row) for row in rows.all()]


def _summary(row: Row[Any]) -> RunSummary:
    try:
        return RunSummary.model_validate(row._asdict())
    except ValueError:
        raise replay.damaged(row.run, [Text("its line in the list of runs cannot be read")]) from None


def _conditions(connection: Connection, query: Query) -> Iterator[ColumnElement[bool]]:
    for words, text in ((runs.c.valve_words, query.valve), (runs.c.people_words, query.operator)):
        yield from (words.contains(word, autoescape=True) for word in fold(text).split())
    if name := fold(query.instrument):
        exact = runs.c.instrument_words.contains(f"\n{name}\n", autoescape=True)
        known = connection.scalar(select(runs.c.run).where(exact).limit(1))
        yield exact if known else runs.c.instrument_words.contains(name, autoescape=True)
    if query.procedure:
        yield runs.c.procedure == query.procedure
    if query.since:
        yield runs.c.last_day >= query.since.isoformat()[:10]
    if query.until:
        yield runs.c.first_day <= query.until.isoformat()[:10]
    if query.status:
        yield runs.c.status.in_({query.status, "running" if query.status == "interrupted" else query.status})
    if query.standing:
        yield runs.c.standing == query.standing
    if query.simulated is not None:
        yield runs.c.simulated == int(query.simulated)
