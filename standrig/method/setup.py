"""Everything a reduction needs besides its points. A missing value is None and never guessed."""

import math
from datetime import date
from itertools import pairwise
from typing import Annotated, Literal

from pydantic import Field

from standrig.base.language import N_
from standrig.base.model import (
    AbsolutePressure,
    Angle,
    Density,
    GaugePressure,
    Length,
    Model,
    PressureDrop,
    Quantity,
    Temperature,
)
from standrig.base.text import Text

ProcedureName = Literal["zeta", "pipe", "kv", "cavitation", "safety", "check"]
Medium = Literal["water", "air"]
ValveKind = Literal["gate", "globe", "ball", "butterfly", "control", "safety", "check", "other"]
Characteristic = Literal["linear", "equal-percentage"]
Leak = Annotated[float, Quantity("volume_flow", shown_in="cm3/min")]
Purpose = Literal["documentation", "confirmation", "one-off"]


class Prediction(Model):
    """What an engineering calculation expects of a valve, to set beside the measurement."""

    source: Literal["flow-path", "ball-valve", "throttle"]
    kv: tuple[tuple[float, float], ...] = Field(min_length=1)
    """Opening in per cent and Kv in m³/h, by rising opening."""
    tolerance_percent: float | None = None
    kc: float | None = None

    def kv_at(self, opening: float) -> float | None:
        """Interpolated in ln Kv, and never beyond the openings that were calculated."""
        for (h0, kv0), (h1, kv1) in pairwise((self.kv[0], *self.kv)):
            if h0 <= opening <= h1:
                return kv1 if opening == h1 else kv0 * math.pow(kv1 / kv0, (opening - h0) / (h1 - h0))
        return None


class Valve(Model):
    """The valve under test, with the values that its documents state."""

    designation: str = Field("", title=N_("Designation"))
    drawing: str = Field("", title=N_("Drawing"))
    serial: str = Field("", title=N_("Serial number"))
    kind: ValveKind = Field("other", title=N_("Valve type"))
    dn: float = Field(ge=1, le=5000, title=N_("Nominal size DN"))
    end_bore: Length | None = Field(None, gt=0, title=N_("Bore of the valve's ends"))
    full_bore: bool = Field(False, title=N_("Full bore"))
    rated_travel: Length | None = Field(None, gt=0, title=N_("Rated travel"))
    rated_angle: Angle | None = Field(None, gt=0, title=N_("Rated angle"))
    zeta: float | None = Field(None, gt=0, title=N_("Documented ζ"))
    kvy: float | None = Field(None, gt=0, title=N_("Documented Kvy, m³/h"))
    characteristic: Characteristic | None = Field(None, title=N_("Flow characteristic"))
    phi0: float | None = Field(None, gt=0, lt=1, title=N_("Φ0 = Kv0/Kvy"))
    alpha: float | None = Field(None, gt=0, le=1, title=N_("Documented α"))
    seat_diameter: Length | None = Field(None, ge=1e-4, le=5, title=N_("Seat diameter"))
    seat_diameter_error: Length | None = Field(None, ge=0, title=N_("Error limit of the seat diameter"))
    working_pressure: GaugePressure | None = Field(None, gt=0, title=N_("Working pressure"))
    set_pressure: GaugePressure | None = Field(None, gt=0, title=N_("Set pressure"))
    full_lift_pressure: GaugePressure | None = Field(None, gt=0, title=N_("Full-lift pressure"))
    leak_limit: Leak | None = Field(None, ge=0, title=N_("Permitted seat leak"))
    full_open_velocity_pressure: PressureDrop | None = Field(
        None, gt=0, title=N_("Documented velocity pressure at full opening")
    )
    controlled: bool = Field(False, title=N_("Controlled non-return valve"))
    prediction: Prediction | None = None


class Ambient(Model):
    temperature: Temperature | None = Field(None, gt=0, title=N_("Room temperature"))
    humidity: float | None = Field(None, ge=0, le=100, title=N_("Relative humidity, %"))
    pressure: AbsolutePressure | None = Field(None, gt=0, title=N_("Atmospheric pressure"))


class PipeSet(Model):
    """The measuring pipes on both sides of the valve (4.4 to 4.8)."""

    name: str = Field("", title=N_("Pipe set"))
    bore: Length | None = Field(None, gt=0, title=N_("Pipe bore"))
    bore_error: Length | None = Field(None, ge=0, title=N_("Error limit of the bore"))
    straight_before: Length | None = Field(None, ge=0, title=N_("Straight pipe before"))
    straight_after: Length | None = Field(None, ge=0, title=N_("Straight pipe after"))
    tap_before: Length | None = Field(None, gt=0, title=N_("Tap distance before"))
    tap_after: Length | None = Field(None, gt=0, title=N_("Tap distance after"))
    tap_bore: Length | None = Field(None, gt=0, title=N_("Tap bore"))
    misalignment: Length | None = Field(None, ge=0, title=N_("Misalignment"))


class Roughness(Model):
    """What a `pipe` test found for a pipe set (8.2.6)."""

    relative: float = Field(ge=0, le=10)
    colebrook: bool = False
    """The measured λ lay outside the standard's table, so Colebrook's equation serves for this set."""
    measured_on: date | None = None
    run: str | None = None


class Verification(Model):
    """One instrument's, or the stand's own, certificate."""

    name: str
    valid_from: date | None = None
    valid_until: date | None = None


class Setup(Model):
    procedure: ProcedureName
    valve: Valve
    medium: Medium = Field("water", title=N_("Medium"))
    density: Density | None = Field(None, ge=500, le=2000, title=N_("Fixed density of water"))
    """Fixed by the user, in place of the IAPWS value."""
    purpose: Purpose = Field("documentation", title=N_("Purpose"))
    tested_on: date | None = Field(None, title=N_("Test date"))
    ambient: Ambient = Field(default_factory=Ambient, title=N_("Room"))
    pipes: PipeSet = Field(default_factory=PipeSet, title=N_("Pipe set"))
    roughness: Roughness | None = None
    verifications: tuple[Verification, ...] = ()
    skipped: tuple[Text, ...] = ()
    """A journal's rows that held readings and gave no point."""
    assumptions: tuple[Text, ...] = ()
    """What a journal left unsaid, and how it was taken."""
