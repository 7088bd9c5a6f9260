"""What `select` is given: a liquid, a pipe, the duty points and the candidate valves."""

from typing import Self

from pydantic import Field, model_validator

from standrig.base.language import N_
from standrig.base.model import (
    AbsolutePressure,
    Angle,
    Density,
    GaugePressure,
    Length,
    MassFlow,
    Model,
    PressureDrop,
    Temperature,
    Viscosity,
    VolumeFlow,
)
from standrig.base.text import Text
from standrig.base.units import STANDARD_ATMOSPHERE
from standrig.method.setup import Characteristic

from .common import Inputs, Points, refuse


class Liquid(Model):
    density: Density = Field(ge=100, le=2e4, title=N_("Density"))
    viscosity: Viscosity = Field(ge=1e-9, le=10, title=N_("Kinematic viscosity"))
    vapour_pressure: AbsolutePressure = Field(ge=0, title=N_("Vapour pressure"))
    critical_pressure: AbsolutePressure = Field(gt=0, title=N_("Critical pressure"))
    gas_pressure: AbsolutePressure = Field(
        STANDARD_ATMOSPHERE, ge=0, title=N_("Pressure at which gas comes out")
    )


class Pipe(Model):
    bore: Length = Field(ge=1e-3, le=10, title=N_("Pipe bore"))
    roughness: Length = Field(1e-4, ge=1e-8, title=N_("Roughness"))
    reducer_angle: Angle = Field(30.0, ge=1, le=180, title=N_("Full angle of the reducer"))
    expander_angle: Angle = Field(15.0, ge=1, le=180, title=N_("Full angle of the expander"))


class Duty(Model):
    mass_flow: MassFlow | None = Field(None, ge=1e-6, le=1e6, title=N_("Mass flow"))
    flow: VolumeFlow | None = Field(None, ge=1e-9, le=1e3, title=N_("Volume flow"))
    p1: AbsolutePressure = Field(gt=0, le=1e9, title=N_("Inlet pressure"))
    p2: AbsolutePressure = Field(gt=0, title=N_("Outlet pressure"))
    temperature: Temperature = Field(gt=0, le=2000, title=N_("Temperature"))

    @property
    def dp(self) -> float:
        return self.p1 - self.p2

    def mass_flow_of(self, liquid: Liquid) -> float:
        return self.mass_flow or (self.flow or 0.0) * liquid.density


class Candidate(Model):
    name: str = Field(min_length=1, title=N_("Name"))
    dn: float = Field(ge=1, le=5000, title=N_("Nominal size DN"))
    kvy: float = Field(ge=1e-4, le=1e7, title=N_("Kvy, m³/h"))
    characteristic: Characteristic = Field(title=N_("Flow characteristic"))
    rangeability: float = Field(ge=1, le=1e4, title=N_("Rangeability"))
    phi0: float | None = Field(None, gt=0, lt=1, title=N_("Φ0 = Kv0/Kvy"))
    butterfly: bool = Field(False, title=N_("Butterfly valve"))
    kc: float | None = Field(None, gt=0, le=1, title=N_("Kc"))
    km: float | None = Field(None, ge=0.001, le=1, title=N_("Km"))
    kc_curve: Points = Field((), title=N_("Curve: Kv/Kvy; Kc"))
    km_curve: Points = Field((), title=N_("Curve: Kv/Kvy; Km"))
    kv_curve: Points = Field((), title=N_("Measured: opening, %; Kv, m³/h"))
    highest_pressure: GaugePressure | None = Field(None, gt=0, title=N_("Highest P1"))
    highest_drop: PressureDrop | None = Field(None, gt=0, title=N_("Highest ΔP of the actuator"))
    lowest_temperature: Temperature | None = Field(None, gt=0, title=N_("Lowest temperature"))
    highest_temperature: Temperature | None = Field(None, gt=0, title=N_("Highest temperature"))

    @model_validator(mode="after")
    def _check(self) -> Self:
        for name in ("kc", "km"):
            curve = getattr(self, f"{name}_curve")
            if (getattr(self, name) is not None and curve) or any(value > 1 for _, value in curve):
                raise refuse(name, Text("give either a number or a curve, and nothing above 1"))
        if self.kc and self.km and self.kc > self.km:
            raise refuse("kc", Text("must not be above Km, since a valve cavitates before it chokes"))
        return self


class SelectInputs(Inputs):
    liquid: Liquid = Field(title=N_("Liquid"))
    pipe: Pipe = Field(title=N_("Pipe"))
    duties: tuple[Duty, ...] = Field(min_length=1, title=N_("Duty points"))
    candidates: tuple[Candidate, ...] = Field((), title=N_("Candidate valves"))
    runs: tuple[str, ...] = Field((), title=N_("Approved runs, as further candidates"))
    orifice_kc: float = Field(0.3, ge=0.05, lt=1, title=N_("Kc allowed for an orifice"))

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.liquid.vapour_pressure >= self.liquid.critical_pressure:
            raise refuse("liquid.vapour_pressure", Text("must be below the critical pressure"))
        if self.pipe.roughness > 0.1 * self.pipe.bore:
            raise refuse("pipe.roughness", Text("cannot exceed a tenth of the bore"))
        for number, duty in enumerate(self.duties, 1):
            if (duty.mass_flow is None) == (duty.flow is None):
                raise refuse(
                    f"duties[{number}].mass_flow", Text("give either the mass flow or the volume flow")
                )
            if duty.p2 >= duty.p1 - 1:
                raise refuse(f"duties[{number}].p2", Text("must be below the inlet pressure"))
            if duty.p2 <= self.liquid.vapour_pressure:
                raise refuse(
                    f"duties[{number}].p2",
                    Text("is not above the vapour pressure, so the liquid would flash"),
                )
        return self
