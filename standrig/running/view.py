"""What a running test shows. The window and the terminal poll `Session.view`, which never blocks."""

from dataclasses import dataclass, field
from typing import Literal

from standrig.base.text import Text
from standrig.base.units import Kind, Unit
from standrig.method.points import Point, Role
from standrig.method.result import Finding, Result
from standrig.stand.scan import ActuatorRole, Scan

Phase = Literal["starting", "adjusting", "settling", "measuring", "waiting", "paused", "stopping", "ended"]


@dataclass(frozen=True)
class Target:
    """For the target-and-actual bar. Values are as the instruction words them: P1 and P2 gauge."""

    role: Role
    kind: Kind
    value: float
    tolerance: float
    actual: float | None
    actuator: ActuatorRole | None = None


@dataclass(frozen=True)
class Entry:
    """A number that the technician types in `unit`; the answer is SI."""

    name: str
    label: Text
    unit: Unit
    optional: bool = False
    """One of several dials of a role, of which any one will do."""


@dataclass(frozen=True)
class Prompt:
    """Waits for `Session.answer(id, values)`. With no entries it only needs confirming."""

    id: int
    text: Text
    entries: tuple[Entry, ...] = ()
    refusal: Text | None = None
    """Why the last answer was not taken."""


@dataclass(frozen=True)
class RunView:
    run: str | None = None
    simulated: bool = False
    phase: Phase = "starting"
    step: Text | None = None
    """Where the test is: "Opening 50 %, sweep 2"."""
    instruction: Text | None = None
    """The one thing to do or to wait for now."""
    target: Target | None = None
    prompt: Prompt | None = None
    settling_left: float | None = None
    steady: bool | None = None
    scan: Scan | None = None
    atmospheric: float | None = None
    opening: float | None = None
    points: tuple[Point, ...] = ()
    result: Result | None = None
    """The reduction so far; the stored one once the test has ended."""
    findings: tuple[Finding, ...] = field(default=())
    """Those that can be judged before the test is over."""
    counter: tuple[Text, int, int] | None = None
    """Such as positive ΔQ in a row: 3 of 5."""
    progress: float = 0.0
    seconds_left: float | None = None
    alarm: Text | None = None
    status: Literal["complete", "aborted", "interrupted"] | None = None
    """Set when the phase is "ended"."""
