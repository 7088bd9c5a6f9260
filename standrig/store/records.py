"""What goes into the archive and comes out of it."""

from datetime import date, datetime
from typing import Any, Literal

from pydantic import Field

from standrig.base.errors import InputError
from standrig.base.model import Model
from standrig.base.text import Text
from standrig.method.points import Point, Role
from standrig.method.result import Result
from standrig.method.setup import ProcedureName, Setup

Status = Literal["running", "complete", "aborted", "interrupted"]
Standing = Literal["draft", "approved", "rejected"]


class InstrumentRecord(Model):
    """An instrument as a report lists it. Its whole calibration is in the snapshot."""

    name: str
    role: str
    model: str = ""
    serial: str = ""
    range: Text | None = None
    error: Text | None = None
    certificate: str = ""
    verified_on: date | None = None
    verified_until: date | None = None


class SampleColumn(Model):
    """One column of a run's raw samples."""

    name: str
    unit: str
    """A symbol of `standrig.base.units`, or empty."""
    role: Role | None = None
    instrument: str = ""
    raw: bool = False
    """The signal as the device gave it, before scaling and calibration."""


class RunHeader(Model):
    """Written once, when a run starts."""

    setup: Setup
    started: datetime
    origin: Literal["stand", "journal"] = "stand"
    simulated: bool = False
    stand: str = ""
    operator: str = ""
    participants: tuple[str, ...] = ()
    laboratory: str = ""
    note: str = ""
    instruments: tuple[InstrumentRecord, ...] = ()
    columns: tuple[SampleColumn, ...] = ()
    snapshot: dict[str, Any] = Field(default_factory=dict)
    """The stand and plan as they stood, with calibrations and zeros: all that `resume` needs."""
    software: str = ""


class Action(Model):
    """A line of the audit trail."""

    kind: str
    at: datetime
    who: str = ""
    reason: str = ""
    point: str | None = None
    revision: int | None = None
    text: Text | None = None


class Revision(Model):
    number: int
    at: datetime
    who: str
    software: str
    setup: Setup
    result: Result
    standing: Standing = "draft"
    decided_by: str = ""
    decided_at: datetime | None = None
    hash: str = ""
    reason: str = ""
    decision_reason: str = ""
    points: int = 0
    """How many of the run's points there were when it was reduced."""
    excluded: dict[str, str] = Field(default_factory=dict)
    """The points that it leaves out, with the reasons."""


class RunSummary(Model):
    run: str
    procedure: ProcedureName
    status: Status
    points: int
    started: datetime
    designation: str
    drawing: str
    serial: str
    dn: float
    operator: str
    stand: str
    simulated: bool
    standing: Standing


class StoredRun(Model):
    run: str
    header: RunHeader
    status: Status
    points: tuple[Point, ...]
    """In the order taken, with today's exclusions marked."""
    revisions: tuple[Revision, ...]
    actions: tuple[Action, ...]
    hash: str
    attachments: tuple[str, ...] = ()
    damage: tuple[Text, ...] = ()
    """What does not match its hash. Raw samples and attached files are checked when they are read."""

    @property
    def excluded(self) -> dict[str, str]:
        return {point.key: point.excluded for point in self.points if point.excluded is not None}

    @property
    def setup(self) -> Setup:
        """The header's, unless a review has corrected it."""
        return self.revisions[-1].setup if self.revisions else self.header.setup

    @property
    def current(self) -> Revision | None:
        """The last revision, unless points were added, excluded or restored after it."""
        last = self.revisions[-1] if self.revisions else None
        if last and last.points == len(self.points) and last.excluded.keys() == self.excluded.keys():
            return last
        return None

    @property
    def standing(self) -> Standing:
        """An approval holds for the points that were approved, and for no others."""
        return self.current.standing if self.current and not self.damage else "draft"

    def revision(self, number: int) -> Revision:
        if not 1 <= number <= len(self.revisions):
            raise InputError(
                Text(
                    "Run {run} has no revision {number}; it has {count} in all.",
                    run=self.run,
                    number=number,
                    count=len(self.revisions),
                )
            )
        return self.revisions[number - 1]

    def at_revision(self, number: int) -> "StoredRun":
        """The run with the points, exclusions and setup of an earlier revision."""
        revision = self.revision(number)
        points = tuple(
            point.model_copy(update={"excluded": revision.excluded.get(point.key)})
            for point in self.points[: revision.points]
        )
        return self.model_copy(update={"points": points, "revisions": self.revisions[:number]})
