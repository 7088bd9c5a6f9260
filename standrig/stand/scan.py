"""One reading of the whole stand."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from standrig.base.quality import Quality
from standrig.base.units import Kind
from standrig.method.points import Accuracy, Role

from .instrument import Reading

ActuatorRole = Literal["pump", "supply", "back_pressure", "stroke"]
"""Each is set from 0 (shut or stopped) to 1 (fully open or full speed)."""


@dataclass(frozen=True, slots=True)
class Measured:
    """A role's value from its best sensor: SI, P1 and P2 absolute, stroke in per cent."""

    value: float | None
    quality: Quality
    sensor: str
    kind: Kind
    """For flow, "volume_flow" (at inlet conditions) or "mass_flow"; other meters are converted."""
    accuracy: Accuracy | None = None
    """In the unit of `value`; None when the stand file states no error for the sensor."""
    fresh: bool = True
    """False when an earlier scan already held this very reading: show it, but do not average it."""
    derived: bool = False
    """One of P1, P2 and ΔP, worked out from the other two."""


@dataclass(frozen=True, slots=True)
class Scan:
    time: float
    roles: Mapping[Role, Measured]
    sensors: Mapping[str, Reading]
    """Each sensor after scaling, calibration and corrections, in SI."""
    signals: Mapping[str, Reading]
    """Each sensor's signal as its device gave it."""
    atmospheric: float | None = None
    """The pressure that was added to the gauge readings."""
    below_range: frozenset[str] = frozenset()
    """The roles whose sensor is sound but reads under its range, as a flowmeter may at no flow."""
