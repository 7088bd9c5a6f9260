"""A run as it stands, worked out from its entries."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from sqlalchemy import Connection

from standrig import __version__
from standrig.base.errors import InputError
from standrig.base.text import Text
from standrig.method.points import Point
from standrig.method.result import Result
from standrig.method.setup import Setup

from . import chain, damage
from .chain import Content, Entry
from .errors import DamageError
from .records import Action, Revision, RunHeader, Status, StoredRun

UNREADABLE = (ValueError, KeyError, TypeError, IndexError, AttributeError)


def load(connection: Connection, run: str) -> StoredRun:
    """An unfinished run comes back as `running`; only its lock can tell more."""
    entries = chain.outline(connection, run)
    problems = damage.walk(run, entries, chain.end_of(connection, run), outline=True)
    return replay(run, entries, tuple(problem.text for problem in problems))


def replay(run: str, entries: Sequence[Entry], faults: tuple[Text, ...] = ()) -> StoredRun:
    state = _State()
    for entry in entries:
        try:
            state.apply(entry)
        except UNREADABLE:
            if not faults:
                raise InputError(
                    Text(
                        "Entry {number} of run {run} is of a form that this version of standrig does not "
                        "know. Update standrig to open the run.",
                        number=entry.number,
                        run=run,
                    )
                ) from None
    if state.header is None:
        raise damaged(run, faults)
    return StoredRun(
        run=run,
        header=state.header,
        status=state.status,
        points=tuple(state.points.values()),
        revisions=tuple(state.revisions),
        actions=tuple(state.actions),
        hash=str(entries[-1].hash),
        attachments=tuple(state.attachments),
        damage=faults,
    )


def damaged(run: str, faults: Sequence[Text]) -> DamageError:
    return DamageError(
        Text(
            "The record of run {run} is damaged: {faults}. Verify the records, and use a sound copy from "
            "the server or a backup.",
            run=run,
            faults=faults[:3],
        )
    )


def revision_of(points: Sequence[Point], setup: Setup, result: Result, who: str, reason: str = "") -> Content:
    """It carries no number: its place in the chain gives it one."""
    excluded = {point.key: point.excluded for point in points if point.excluded is not None}
    facts = {"who": who, "reason": reason, "software": __version__, "points": len(points)}
    return chain.content("revision", facts | {"excluded": excluded, "setup": setup, "result": result})


class _State:
    def __init__(self) -> None:
        self.header: RunHeader | None = None
        self.status: Status = "running"
        self.points: dict[str, Point] = {}
        self.revisions: list[Revision] = []
        self.actions: list[Action] = []
        self.attachments: list[str] = []

    def apply(self, entry: Entry) -> None:
        if entry.kind == "samples":
            return
        fields = entry.fields
        if entry.kind == "point":
            self.points[fields["key"]] = Point.model_validate(fields)
        elif entry.kind == "attachment":
            self.attachments.append(str(fields["name"]))
        else:
            action = {"kind": entry.kind, "at": datetime.fromisoformat(entry.at)}
            self.actions.append(Action.model_validate(action | self._change(entry, fields)))

    def _change(self, entry: Entry, fields: dict[str, Any]) -> dict[str, Any]:
        """Apply the entry, and give its line of the audit trail."""
        match entry.kind:
            case "header":
                self.header = RunHeader.model_validate(fields)
                return {"kind": "started", "who": self.header.operator}
            case "note":
                return fields
            case "resumed":
                self.status = "running"
                return fields
            case "finished":
                self.status = fields["status"]
                return {"kind": self.status}
            case "excluded" | "restored":
                reason = fields["reason"] if entry.kind == "excluded" else None
                self.points[fields["point"]] = self.points[fields["point"]].replace(excluded=reason)
                return fields
            case "revision":
                place = {"number": len(self.revisions) + 1, "at": entry.at, "hash": entry.hash}
                self.revisions.append(Revision.model_validate(fields | place))
                return {"who": fields["who"], "reason": fields["reason"], "revision": place["number"]}
            case "approved" | "rejected":
                self.revisions[fields["revision"] - 1] = self.revisions[fields["revision"] - 1].replace(
                    standing=entry.kind,
                    decided_by=fields["who"],
                    decided_at=entry.at,
                    decision_reason=fields["reason"],
                )
                return fields
            case "merged":
                self.attachments.append(str(fields["name"]))
                self.actions += [Action.model_validate(each) for each in fields["set_aside"]]
                return {"who": fields["who"], "reason": fields["reason"]}
        raise KeyError(entry.kind)
