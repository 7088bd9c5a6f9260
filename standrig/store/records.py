"""What goes into the archive and comes out of it."""

from datetime import date, datetime
from typing import Any, Literal

from pydantic import Field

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
    role: Role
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
