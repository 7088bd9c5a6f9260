"""What a reviewer does to a finished run. Each action is appended with who, when and why."""

from collections.abc import Callable
from typing import Literal

from sqlalchemy import Connection

from standrig.base.errors import InputError
from standrig.base.text import Text
from standrig.method.setup import Setup

from . import catalogue, chain, replay
from .archive import Archive, still_running
from .chain import Content
from .records import StoredRun
from .verifying import require_sound
from .writer import no_such_point


def exclude(archive: Archive, run: str, point: str, *, who: str, reason: str) -> StoredRun:
    return _mark(archive, run, point, "excluded", who, reason)


def restore(archive: Archive, run: str, point: str, *, who: str, reason: str) -> StoredRun:
    return _mark(archive, run, point, "restored", who, reason)


def revise(
    archive: Archive, run: str, *, who: str, reason: str = "", setup: Setup | None = None
) -> StoredRun:
    """Reduce today's points with today's software, as a new revision. `setup` corrects the valve's data."""
    from standrig.method.reduction import reduce

    def revision(_: Connection, stored: StoredRun) -> Content:
        used = setup or stored.setup
        if used != stored.setup:
            _require_reason(reason)
        if (used.procedure, used.medium) != (stored.setup.procedure, stored.setup.medium):
            raise InputError(Text("A revision cannot change the procedure or the medium."))
        return replay.revision_of(stored.points, used, reduce(stored.points, used), who, reason)

    return _append(archive, run, who, revision)


def approve(archive: Archive, run: str, *, who: str, reason: str = "", seen: str | None = None) -> StoredRun:
    """`seen` is the run's hash when the reviewer opened it: nobody signs what they have not seen."""

    def approval(connection: Connection, stored: StoredRun) -> Content:
        if stored.header.simulated:
            raise InputError(Text("Run {run} is simulated, so it cannot be approved.", run=stored.run))
        if stored.status != "complete":
            raise InputError(Text("Run {run} is not complete. Resume it first.", run=stored.run))
        if seen not in (None, stored.hash):
            raise InputError(
                Text("Run {run} has changed since you opened it. Open it again.", run=stored.run)
            )
        require_sound(connection, stored.run)
        if stored.current and stored.current.result.findings and not reason.strip():
            codes = list(dict.fromkeys(each.code for each in stored.current.result.findings))
            raise InputError(
                Text("There are open findings ({codes}), so approving needs a reason.", codes=codes)
            )
        return _decision(stored, "approved", who, reason)

    return _append(archive, run, who, approval)


def reject(archive: Archive, run: str, *, who: str, reason: str) -> StoredRun:
    _require_reason(reason)
    return _append(archive, run, who, lambda _, stored: _decision(stored, "rejected", who, reason))


def _decision(stored: StoredRun, kind: Literal["approved", "rejected"], who: str, reason: str) -> Content:
    if stored.current is None:
        raise InputError(
            Text("No revision covers today's points of run {run}. Reduce it again first.", run=stored.run)
        )
    if stored.current.standing == kind:
        raise InputError(Text("That has been decided already, by {who}.", who=stored.current.decided_by))
    return chain.content(kind, {"who": who, "reason": reason, "revision": stored.current.number})


def _mark(
    archive: Archive, run: str, point: str, kind: Literal["excluded", "restored"], who: str, reason: str
) -> StoredRun:
    _require_reason(reason)

    def mark(_: Connection, stored: StoredRun) -> Content:
        if all(each.key != point for each in stored.points):
            raise no_such_point(stored.run, point)
        if kind == "excluded" and point in stored.excluded:
            raise InputError(Text("Point {key} is excluded already.", key=point))
        if kind == "restored" and point not in stored.excluded:
            raise InputError(Text("Point {key} is not excluded.", key=point))
        return chain.content(kind, {"point": point, "who": who, "reason": reason})

    return _append(archive, run, who, mark)


def _require_reason(reason: str) -> None:
    if not reason.strip():
        raise InputError(Text("Give a reason; it goes into the record."))


def _append(
    archive: Archive, run: str, who: str, make: Callable[[Connection, StoredRun], Content]
) -> StoredRun:
    if not who.strip():
        raise InputError(Text("Give your name; it goes into the record."))
    run = archive.find(run)
    if archive.is_running(run):
        raise still_running(run)
    # Worked out before the write lock is taken, so that a test in progress is not kept waiting.
    with archive.database.reading() as connection:
        stored = replay.load(connection, run)
        if stored.damage:
            raise replay.damaged(run, stored.damage)
        content = make(connection, stored)
    with archive.database.writing() as connection:
        if chain.append(connection, run, [content])[0].previous != stored.hash:
            raise InputError(Text("Run {run} has changed since you opened it. Open it again.", run=run))
        catalogue.refresh(connection, run)
    return archive.run(run)
