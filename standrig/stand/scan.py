"""One reading of the whole stand."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from standrig.base.quality import Quality
from standrig.base.units import Kind
from standrig.method.points import Role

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


@dataclass(frozen=True, slots=True)
class Scan:
    time: float
    roles: Mapping[Role, Measured]
    sensors: Mapping[str, Reading]
    """Each sensor after scaling, calibration and corrections, in SI."""
    signals: Mapping[str, Reading]
    """Each sensor's signal as its device gave it."""
