"""Writing a run while it is measured."""

import threading
from collections.abc import Callable
from typing import Self

from numpy.typing import ArrayLike
from sqlalchemy import Connection, case, update

from standrig.base.errors import InputError
from standrig.base.text import Text
from standrig.method.points import Point
from standrig.method.result import Result
from standrig.method.setup import Setup

from . import blocks, catalogue, chain, replay
from .chain import Content, Entry
from .database import Database
from .locks import Lock
from .records import Action, Status, StoredRun
from .tables import runs


class RunWriter:
    """Each call is on disk when it returns, or raises StorageError and may be made again.

    The run is `running` until `finish`, and `interrupted` if the writer is closed, or dies, before that.
    """

    def __init__(self, database: Database, stored: StoredRun, lock: Lock) -> None:
        self.run = stored.run
        self.header = stored.header
        self._database = database
        self._lock: Lock | None = lock
        self._points = {point.key: point for point in stored.points}
        self._turn = threading.RLock()
        self._finished = False
        self._in_doubt: dict[tuple[Content, ...], Entry] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def add_samples(self, times: ArrayLike, values: ArrayLike, qualities: ArrayLike) -> None:
        """n Unix times, and n rows of values and of qualities, in the order of the header's columns."""
        if block := blocks.pack(times, values, qualities, len(self.header.columns)):
            self._write(block)

    def add_point(self, point: Point) -> None:
        def count(connection: Connection) -> None:
            day = catalogue.day_of(point, self.header)
            last_day = case((runs.c.last_day < day, day), else_=runs.c.last_day)
            row = update(runs).where(runs.c.run == self.run)
            connection.execute(row.values(points=runs.c.points + 1, last_day=last_day))

        with self._turn:
            if self._points.get(point.key) == point:
                return
            if point.key in self._points:
                raise doubled_point(point.key)
            self._write(chain.content("point", point), also=count)
            self._points[point.key] = point

    def exclude(self, key: str, reason: str, who: str = "") -> None:
        with self._turn:
            if key not in self._points:
                raise no_such_point(self.run, key)
            self._write(chain.content("excluded", {"point": key, "reason": reason, "who": who}))
            self._points[key] = self._points[key].replace(excluded=reason)

    def note(self, kind: str, text: Text | str) -> None:
        """A line of the audit trail: an alarm, a pause, a zeroing."""
        words = Text("{text}", text=text) if isinstance(text, str) else text
        line = Action(kind=kind, at=self.header.started, text=words)
        self._write(chain.content("note", line.model_dump(mode="json", include={"kind", "text"})))

    def finish(self, status: Status, result: Result | None = None, setup: Setup | None = None) -> None:
        """`result` becomes a revision. Give `setup` if it was not reduced with the header's."""
        if status == "running":
            raise ValueError("a run cannot end as running")
        with self._turn:
            contents = [chain.content("finished", {"status": status})]
            if result is not None:
                points, setup = list(self._points.values()), setup or self.header.setup
                contents.insert(0, replay.revision_of(points, setup, result, self.header.operator))
            self._write(*contents, also=lambda connection: catalogue.refresh(connection, self.run))
            self._finished = True

    def close(self) -> None:
        with self._turn:
            if self._lock:
                self._lock.close()
            self._lock = None

    def _write(self, *contents: Content, also: Callable[[Connection], object] | None = None) -> None:
        with self._turn:
            if self._lock is None or (self._finished and contents[0].kind != "note"):
                raise InputError(Text("Run {run} has ended, so nothing can be added to it.", run=self.run))
            with self._database.writing() as connection:
                # A commit can land and still be reported as failed, as when a server's answer is lost.
                tried = self._in_doubt.get(contents) if self._in_doubt else None
                if not tried or chain.hash_at(connection, self.run, tried.number) != tried.hash:
                    tried = chain.append(connection, self.run, contents)[-1]
                    if also:
                        also(connection)
                    self._in_doubt[contents] = tried
            del self._in_doubt[contents]


def no_such_point(run: str, key: str) -> InputError:
    return InputError(
        Text("Run {run} has no point “{key}”. “standrig points {run}” lists them.", run=run, key=key)
    )


def doubled_point(key: str) -> InputError:
    return InputError(Text("Two points of one run cannot share the key “{key}”.", key=key))
