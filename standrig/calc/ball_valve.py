"""A full-bore ball valve's characteristics and shaft torque, by RD RTM 26-07-254-83."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Literal

from pydantic import Field

from standrig.base.language import N_
from standrig.base.model import AbsolutePressure, Angle, Density, MassFlow, Model, PressureDrop, Viscosity
from standrig.base.text import Text
from standrig.method import fluid, formulas
from standrig.method.conditions import TURBULENT_FROM
from standrig.method.result import Finding
from standrig.method.setup import Prediction

from .common import Inputs, Outcome, Points, interpolate, outside_range, refuse

RATED_KV: dict[float, float] = {
    15: 16, 20: 28, 25: 45, 40: 112, 50: 180, 65: 300, 80: 450, 100: 710, 125: 1120, 150: 1600, 200: 2800,
    250: 4500, 300: 6300, 400: 11200, 500: 18000, 600: 26000, 800: 46200, 1000: 72000,
    1200: 104000, 1400: 141500,
}  # fmt: skip
ANGLES = (10.0, 20.0, 30.0, 40.0, 50.0, 60.0, 70.0, 80.0, 90.0)
_LOG_ZETA = tuple(zip(ANGLES, map(math.log, (2150, 714, 237, 79, 26.2, 8.7, 2.9, 0.96, 0.31)), strict=True))
_TORQUE_COEFFICIENTS = tuple(zip(ANGLES, (0.12, 0.095, 0.075, 0.07, 0.07, 0.085, 0.125, 0.21), strict=False))
_CAM_LIFTS = (0.01, 0.02, 0.04, 0.06, 0.08, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0)
CLOSED_SHARE = 0.007
KC = 0.6
SLOPE_TOLERANCE = 0.30


class BallValveInputs(Inputs):
    dn: float = Field(ge=1, le=5000, title=N_("Nominal size DN"))
    kvy: float | None = Field(None, ge=1e-3, le=1e7, title=N_("Kvy, m³/h, if not the table's"))
    kv: Points = Field((), title=N_("Given or measured: angle, °; Kv, m³/h"))
    run: str | None = Field(None, title=N_("Approved run that measured Kv"))
    angle: Angle | None = Field(None, ge=10, le=90, title=N_("Angle of interest"))
    duty: Literal["liquid", "gas", "system"] = Field("liquid", title=N_("Duty"))
    mass_flow: MassFlow | None = Field(None, ge=1e-6, le=1e6, title=N_("Mass flow"))
    inlet_pressure: AbsolutePressure | None = Field(None, ge=1, le=1e9, title=N_("Inlet pressure"))
    density: Density = Field(ge=1e-3, le=2e4, title=N_("Density"))
    viscosity: Viscosity | None = Field(None, ge=1e-9, le=1e3, title=N_("Kinematic viscosity"))
    viscosity_factor: float | None = Field(None, ge=1, le=1e6, title=N_("Viscosity factor a"))
    vapour_pressure: AbsolutePressure | None = Field(None, ge=0, title=N_("Vapour pressure"))
    adiabatic_index: float = Field(1.4, ge=1.01, le=2, title=N_("Adiabatic index of a gas"))
    system_pressure: PressureDrop | None = Field(None, ge=1, le=1e9, title=N_("Total pressure of a system"))
    line_zeta: float | None = Field(None, ge=0, le=1e9, title=N_("ζ of the line"))


class AtAngle(Model):
    angle: float
    given: bool
    kv_turbulent: float
    kv: float | None = None
    zeta: float | None = None
    dp: float | None = None
    limited: bool = False
    """The flow cannot pass at this angle: ΔP has reached P1, or the gas is choked."""
    cavitates: bool | None = None
    torque_coefficient: float | None = None
    torque: float | None = None


class Slope(Model):
    start: float
    end: float
    ratio: float
    """Measured over design, of ln Kv against the angle."""
    within: bool


class BallValve(Outcome):
    kvy: float
    reynolds: float | None
    angles: tuple[AtAngle, ...]
    at_angle: AtAngle | None
    greatest_torque: float | None
    greatest_torque_angle: float | None
    cam: tuple[tuple[float, float], ...]
    """Relative lift and angle."""
    slopes: tuple[Slope, ...]
    kc: float = KC
    rangeability: float = 100.0


def relative_kv(angle: float) -> float:
    """Kv/Kvy = 0.007^(1 − φ/90).

    >>> round(relative_kv(60), 3)
    0.191
    """
    return math.pow(CLOSED_SHARE, 1 - angle / 90)


def cam_angle(lift: float) -> float:
    """φ = 90 (1 − ln u/ln 0.007) makes the characteristic linear in the cam's lift u.

    >>> round(cam_angle(0.5), 2)
    77.43
    """
    return 90 * (1 - math.log(lift) / math.log(CLOSED_SHARE))


def gas_drop_share(flow_function: float, k: float) -> float:
    """1 − β at which ψ(β) has this value, and no more than at choking.

    >>> round(gas_drop_share(0.299, 1.4), 2), round(gas_drop_share(1, 1.135), 3)
    (0.1, 0.423)
    """
    from scipy.optimize import brentq

    critical = fluid.critical_ratio(k)
    if flow_function >= fluid.flow_function(critical, k):
        return 1 - critical
    return 1 - float(
        brentq(lambda beta: fluid.flow_function(beta, k) - flow_function, critical, 1.0, xtol=1e-14)
    )


def ball_valve(inputs: BallValveInputs) -> BallValve:
    _refuse_the_impossible(inputs)
    kvy = inputs.kvy or interpolate(inputs.kv, 90) or RATED_KV.get(inputs.dn)
    if kvy is None:
        raise refuse("kvy", Text("the table has no such DN, so give Kvy"))
    reynolds = _reynolds(inputs)
    viscous = reynolds is not None and reynolds < TURBULENT_FROM
    factor = inputs.viscosity_factor or (None if viscous else 1.0)
    angles = sorted({*ANGLES, *(angle for angle, _ in inputs.kv if angle >= 10), inputs.angle or 90.0})
    rows = [_at(angle, inputs, kvy, factor) for angle in angles]
    greatest = max((row for row in rows if row.torque), key=lambda row: row.torque or 0.0, default=None)
    design = -math.log(CLOSED_SHARE) / 90
    ratios = [
        (a, b, math.log(kv_b / kv_a) / (b - a) / design) for (a, kv_a), (b, kv_b) in pairwise(inputs.kv)
    ]
    slopes = [Slope(start=a, end=b, ratio=r, within=abs(r - 1) <= SLOPE_TOLERANCE) for a, b, r in ratios]
    return BallValve(
        kvy=kvy,
        reynolds=reynolds,
        angles=tuple(rows),
        at_angle=next((row for row in rows if row.angle == inputs.angle), None),
        greatest_torque=greatest.torque if greatest else None,
        greatest_torque_angle=greatest.angle if greatest else None,
        cam=tuple((lift, cam_angle(lift)) for lift in _CAM_LIFTS),
        slopes=tuple(slopes),
        findings=tuple(_judge(inputs, rows, slopes, reynolds)),
        prediction=Prediction(
            source="ball-valve",
            kv=tuple((round(row.angle / 0.9, 9), row.kv_turbulent) for row in rows),
            kc=KC,
        ),
    )


def _refuse_the_impossible(inputs: BallValveInputs) -> None:
    for key in (
        ("system_pressure", "line_zeta") if inputs.duty == "system" else ("mass_flow", "inlet_pressure")
    ):
        if getattr(inputs, key) is None:
            raise refuse(key, Text("a value is required"))
    if any(angle > 90 for angle, _ in inputs.kv):
        raise refuse("kv", Text("an angle lies between 0 and 90°"))
    if (
        inputs.duty != "gas"
        and inputs.inlet_pressure
        and (inputs.vapour_pressure or 0) >= inputs.inlet_pressure
    ):
        raise refuse("inlet_pressure", Text("is not above the vapour pressure, so the liquid would flash"))


def _reynolds(inputs: BallValveInputs) -> float | None:
    """In a system, that of the open valve."""
    if inputs.viscosity is None:
        return None
    flow = inputs.mass_flow or 0.0
    if inputs.duty == "system":
        resistance = math.exp(_LOG_ZETA[-1][1]) + (inputs.line_zeta or 0.0)
        flow = formulas.nominal_area(inputs.dn) * math.sqrt(
            2 * (inputs.system_pressure or 0.0) * inputs.density / resistance
        )
    return formulas.reynolds(flow, inputs.viscosity * inputs.density, inputs.dn)


def _at(angle: float, inputs: BallValveInputs, kvy: float, factor: float | None) -> AtAngle:
    log_given = interpolate([(a, math.log(kv)) for a, kv in inputs.kv], angle)
    turbulent = kvy * relative_kv(angle) if log_given is None else math.exp(log_given)
    coefficient = interpolate(_TORQUE_COEFFICIENTS, angle)
    row = AtAngle(
        angle=angle, given=log_given is not None, kv_turbulent=turbulent, torque_coefficient=coefficient
    )
    if factor is None:
        return row
    tabled = log_given is None and inputs.kvy is None
    zeta = factor * (
        math.exp(interpolate(_LOG_ZETA, angle) or 0.0)
        if tabled
        else formulas.zeta_of_kv(turbulent, inputs.dn)
    )
    kv, inlet = turbulent / math.sqrt(factor), inputs.inlet_pressure
    dp, limited = _drop(inputs, kv, zeta)
    known = inputs.duty != "gas" and inlet and inputs.vapour_pressure is not None
    return row.replace(
        kv=kv,
        zeta=zeta,
        dp=dp,
        limited=limited,
        cavitates=dp > KC * ((inlet or 0.0) - (inputs.vapour_pressure or 0.0)) if known else None,
        torque=coefficient and coefficient * (inputs.dn / 1000) ** 3 * dp,
    )


def _drop(inputs: BallValveInputs, kv: float, zeta: float) -> tuple[float, bool]:
    if inputs.duty == "system":
        return (inputs.system_pressure or 0.0) * zeta / (zeta + (inputs.line_zeta or 0.0)), False
    inlet, demand = inputs.inlet_pressure or 0.0, formulas.KV_CONSTANT * (inputs.mass_flow or 0.0) / kv
    if inputs.duty == "liquid":
        return min(demand**2 / inputs.density, inlet), demand**2 / inputs.density >= inlet
    psi, k = demand / math.sqrt(inlet * inputs.density), inputs.adiabatic_index
    return inlet * gas_drop_share(psi, k), psi >= fluid.flow_function(0.0, k)


def _judge(
    inputs: BallValveInputs, rows: list[AtAngle], slopes: list[Slope], reynolds: float | None
) -> Iterator[Finding]:
    if not 50 <= inputs.dn <= 1400:
        yield outside_range(Text("The method holds from DN 50 to DN 1400."))
    if reynolds is None:
        yield Finding(
            code="not_checked",
            clause="",
            text=Text("No viscosity is given, so the flow is taken as turbulent."),
        )
    elif reynolds < TURBULENT_FROM and inputs.viscosity_factor is None:
        text = Text(
            "Re is {value:.0f}, below 20000. Give the viscosity factor a for it; until then there is no "
            "torque.",
            value=reynolds,
        )
        yield Finding(code="viscosity_factor_needed", clause="", text=text)
    if cavitating := [row.angle for row in rows if row.cavitates]:
        yield Finding(
            code="cavitation",
            clause="",
            text=Text("The valve cavitates at these angles: {angles}.", angles=cavitating),
        )
    for slope in slopes:
        if not slope.within:
            text = Text(
                "From {start}° to {end}° the slope is {ratio:.2f} of the design one; ±30 % is allowed.",
                start=slope.start,
                end=slope.end,
                ratio=slope.ratio,
            )
            yield Finding(code="slope_out_of_tolerance", clause="", text=text)
