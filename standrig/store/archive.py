"""The archive: every run of a stand, or of a whole laboratory."""

import secrets
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from sqlalchemy import Connection, select

from standrig import __version__
from standrig.base.errors import InputError
from standrig.base.text import Text
from standrig.method.points import Point
from standrig.method.result import Result
from standrig.method.setup import Prediction, Roughness, Valve

from . import blocks, catalogue, chain, damage, locks, migrating, register, replay
from .catalogue import ID_LENGTH, ID_LETTERS, ID_SYMBOLS, Query
from .chain import Content, Entry
from .combined import result_of
from .database import Database
from .errors import DamageError, StorageError
from .location import locate
from .records import RunHeader, RunSummary, Status, StoredRun
from .tables import entries, runs
from .writer import RunWriter, doubled_point

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["Archive", "DamageError", "Query", "RunWriter", "StorageError"]

_LOCK_PATIENCE = 1.0


class Archive:
    """May be shared between threads. A run is named by its id, or by any start of it that is unique."""

    def __init__(self, database: Database) -> None:
        self.database = database

    @classmethod
    def open(cls, location: str | Path | None = None, *, create: bool = True) -> Self:
        """A SQLite path, a URL, or None for the user's own archive, which is made whenever it is missing."""
        database = Database(locate(location))
        with ExitStack() as on_failure:
            on_failure.callback(database.close)
            migrating.prepare(database, create or location is None)
            on_failure.pop_all()
        return cls(database)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self.database.close()

    @property
    def name(self) -> str:
        """The path or the address, without a password."""
        return self.database.location.name

    def start_run(self, header: RunHeader) -> RunWriter:
        run = _new_id()
        with ExitStack() as on_failure:
            lock = self._claim(run)
            on_failure.callback(lock.close)
            writer = RunWriter(self.database, self._create(run, header, []), lock)
            on_failure.pop_all()
        return writer

    def reopen_run(self, run: str) -> RunWriter:
        """Go on with an interrupted or aborted run."""
        run = self.find(run)
        with ExitStack() as on_failure:
            lock = self._claim(run)
            on_failure.callback(lock.close)
            with self.database.writing() as connection:
                chain.append(connection, run, [])
                stored = replay.load(connection, run)
                if stored.damage:
                    raise replay.damaged(run, stored.damage)
                if stored.status == "complete":
                    raise InputError(Text("Run {run} has ended, so nothing can be added to it.", run=run))
                chain.append(connection, run, [chain.content("resumed", {})])
                writer = RunWriter(self.database, catalogue.refresh(connection, run), lock)
            on_failure.pop_all()
        return writer

    def save_journal(
        self,
        header: RunHeader,
        points: Sequence[Point],
        originals: Mapping[str, bytes],
        result: Result | None = None,
    ) -> str:
        """Store a finished run at once, with the files that it came from.

        Reduces it unless given `result`.
        """
        if doubled := [key for key, count in Counter(point.key for point in points).items() if count > 1]:
            raise doubled_point(doubled[0])
        if result is None:
            from standrig.method.reduction import reduce

            result = reduce(points, header.setup)
        contents = [
            *(chain.content("attachment", {"name": name}, data) for name, data in originals.items()),
            *(chain.content("point", point) for point in points),
            replay.revision_of(points, header.setup, result, header.operator),
            chain.content("finished", {"status": "complete"}),
        ]
        return self._create(_new_id(), header, contents).run

    def find(self, run: str) -> str:
        """The whole id."""
        with self.database.reading() as connection:
            return catalogue.find(connection, run)

    def runs(self, **conditions: Any) -> list[RunSummary]:
        """Newest first. The keywords are the fields of `Query`."""
        query = Query(**conditions)
        with self.database.reading() as connection:
            listed = catalogue.search(connection, query)
        found = [
            each.replace(status=self._status_now(each.run)) if each.status == "running" else each
            for each in listed
        ]
        return [each for each in found if query.status in (None, each.status)][: query.limit]

    def run(self, run: str) -> StoredRun:
        with self.database.reading() as connection:
            stored = replay.load(connection, catalogue.find(connection, run))
        if stored.status == "running" and not self.is_running(stored.run):
            # It may have ended properly between the reading and the look at its lock.
            with self.database.reading() as connection:
                if (end := chain.end_of(connection, stored.run)) and end.head != stored.hash:
                    stored = replay.load(connection, stored.run)
            if stored.status == "running":
                return stored.model_copy(update={"status": "interrupted"})
        return stored

    def is_running(self, run: str) -> bool:
        return locks.is_held(self.database, run)

    def samples(self, run: str, start: float | None = None, end: float | None = None) -> "pd.DataFrame":
        """`time` in Unix seconds, a column for each of the header's, then "<name> quality" for each.

        A bad sample is NaN. Both ends of the period are included.
        """
        within = [
            *([] if start is None else [entries.c.last_time >= start]),
            *([] if end is None else [entries.c.first_time <= end]),
        ]
        with self.database.reading() as connection:
            run = catalogue.find(connection, run)
            header = replay.replay(run, _checked(connection, run, entries.c.number == 1)).header
            found = _checked(connection, run, entries.c.kind == "samples", *within)
        frame = blocks.unpack(found, header.columns)
        if not within:
            return frame
        inside = frame[blocks.TIME].between(-1e300 if start is None else start, 1e300 if end is None else end)
        return frame[inside].reset_index(drop=True)

    def attachments(self, run: str) -> dict[str, bytes]:
        """A journal's original files, byte for byte, and whatever a conflict has set aside."""
        with self.database.reading() as connection:
            kinds = entries.c.kind.in_(("attachment", "merged"))
            found = _checked(connection, catalogue.find(connection, run), kinds)
        return {entry.fields["name"]: entry.data or b"" for entry in found}

    def valves(self) -> list[Valve]:
        """Those saved or really tested, the latest first."""
        with self.database.reading() as connection:
            return register.valves(connection)

    def save_valve(self, valve: Valve) -> None:
        """Takes the place of one with the same designation, drawing, serial number and DN."""
        with self.database.writing() as connection:
            register.add_valve(connection, valve)

    def attach(self, prediction: Prediction, designation: str, dn: float) -> None:
        """To every valve of this designation and size, in the tests that follow."""
        if not designation.strip():
            raise InputError(Text("Give the valve's designation."))
        known = (each for each in self.valves() if (each.designation, each.dn) == (designation, dn))
        self.save_valve(next(known, Valve(designation=designation, dn=dn)).replace(prediction=prediction))

    def with_prediction(self, valve: Valve) -> Valve:
        """The valve with the prediction last attached to its designation, unless it has its own."""
        if valve.prediction or not valve.designation:
            return valve
        with self.database.reading() as connection:
            for each in register.valve_history(connection):
                if each["prediction"] and (each["designation"], each["dn"]) == (valve.designation, valve.dn):
                    return valve.replace(prediction=each["prediction"])
        return valve

    def roughness_of(self, pipe_set_name: str, simulated: bool) -> Roughness | None:
        """From the latest complete `pipe` test of this pipe set that is sound and not rejected."""
        name = catalogue.fold(pipe_set_name)
        query = select(runs.c.run).filter_by(
            procedure="pipe", pipe_set=name, status="complete", simulated=int(simulated)
        )
        with self.database.reading() as connection:
            found = connection.scalars(
                query.order_by(runs.c.first_day.desc(), runs.c.started_utc.desc())
            ).all()
        # Pipes with no name may be any pipes.
        for stored in map(self.run, found if name else ()):
            rejected = stored.revisions and stored.revisions[-1].standing == "rejected"
            if not (stored.damage or rejected) and (roughness := result_of([stored]).roughness):
                day = roughness.measured_on or stored.setup.tested_on or stored.header.started.date()
                return roughness.replace(run=stored.run, measured_on=day)
        return None

    def _claim(self, run: str) -> locks.Lock:
        if lock := locks.take(self.database, run, _LOCK_PATIENCE):
            return lock
        raise still_running(run)

    def _create(self, run: str, header: RunHeader, contents: Sequence[Content]) -> StoredRun:
        header = header.model_copy(update={"software": header.software or __version__})
        with self.database.writing() as connection:
            chain.start(connection, run)
            written = chain.append(connection, run, [chain.content("header", header), *contents])
            stored = catalogue.refresh(connection, run)
            register.add_run(connection, written[0], header)
        return stored

    def _status_now(self, run: str) -> Status:
        if self.is_running(run):
            return "running"
        with self.database.reading() as connection:
            status: Status = connection.execute(select(runs.c.status).filter_by(run=run)).scalar_one()
        return "interrupted" if status == "running" else status


def still_running(run: str) -> InputError:
    return InputError(Text("Run {run} is being recorded now. Wait until it ends.", run=run))


def _new_id() -> str:
    # Random, since stands number their runs without a network. A letter first keeps it text in a spreadsheet.
    return secrets.choice(ID_LETTERS) + "".join(secrets.choice(ID_SYMBOLS) for _ in range(ID_LENGTH - 1))


def _checked(connection: Connection, run: str, *conditions: Any) -> list[Entry]:
    query = select(entries).where(entries.c.chain == run, *conditions).order_by(entries.c.number)
    found = [Entry(*row) for row in connection.execute(query).all()]
    if faults := [damage.changed(run, entry).text for entry in found if not entry.intact]:
        raise replay.damaged(run, faults)
    return found
