"""The point table: the one input of every reduction, from a stand or from a journal."""

from typing import Literal

from pydantic import Field

from standrig.base.language import N_
from standrig.base.model import Model

Role = Literal["flow", "p1", "p2", "dp", "temperature", "stroke", "barometer"]
Direction = Literal["forward", "reverse"]


class Accuracy(Model):
    """An instrument's stated error limit, in the SI unit of the value that it goes with. The parts add up."""

    instrument: str = ""
    percent_of_reading: float = Field(0.0, ge=0, title=N_("Error, % of reading"))
    of_span: float = Field(0.0, ge=0)
    """The "% of span" part, already multiplied by the span."""
    absolute: float = Field(0.0, ge=0)
    resolution: float = Field(0.0, ge=0)
    zero: float = 0.0
    """The value at which the instrument reads zero: atmospheric for a gauge, 273.15 K for a thermometer."""

    def limit(self, value: float) -> float:
        return abs(value - self.zero) * self.percent_of_reading / 100 + self.of_span + self.absolute


class Point(Model):
    """One steady reading of the stand, in SI. None means not measured."""

    key: str
    """Unique within its run; exclusions and plots refer to a point by it."""
    sample: str = "1"
    opening: float = Field(100.0, ge=0, le=100)
    """Per cent of rated travel or angle; a safety valve's forced lift."""
    sweep: int | None = None
    """Cavitation sweep (None for its Kv points), check-valve repeat or safety-valve cycle, from 1."""
    p1: float | None = None
    """Absolute, as is p2."""
    p2: float | None = None
    dp: float | None = None
    t: float | None = None
    """Kelvin."""
    q: float | None = None
    """m³/s at inlet conditions. Give q or g."""
    g: float | None = None
    """kg/s."""
    forced_open: Direction | None = None
    """A controlled non-return valve held open, and which way the water runs."""
    threshold_search: bool = False
    """Part of the search for the turbulent threshold above DN 250."""
    leak: float | None = None
    """Seat leak, m³/s, in this safety-valve cycle."""
    popping_pressure: float | None = None
    """Gauge, as is reseat_pressure."""
    reseat_pressure: float | None = None
    settled_for: float | None = None
    """Seconds between the last change and the start of the window."""
    steady: bool | None = None
    stroke: float | None = None
    """Measured opening, per cent."""
    from_seat: bool | None = None
    fill_time: float | None = None
    """Seconds, when the flow came from filling a vessel."""
    window: tuple[float, float] | None = None
    """Unix times of the first and last raw sample."""
    accuracy: dict[Role, Accuracy] = Field(default_factory=dict)
    """Of the instruments that gave this very point; ranges change within a run."""
    stated: float | None = None
    """The ζ, Kv or α that a journal gives for this row."""
    source: str = ""
    """Where a journal's point came from, such as "test.xlsx, Sheet1, 12"."""
    excluded: str | None = None
    """Why a person took this point out. It stays in the result, marked, and counts for nothing."""
