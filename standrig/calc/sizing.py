"""One candidate valve at one duty point: the Kv that it needs, its opening, and how the liquid flows."""

import math
from typing import Literal

from standrig.base.model import Model
from standrig.method import fluid, formulas

from . import pipeline
from .common import Pairs, interpolate
from .duty import Candidate, Duty, SelectInputs

Regime = Literal["clean", "gas-release", "cavitating", "choked"]


class Sizing(Model):
    mass_flow: float
    dp: float
    reynolds: float
    friction: float
    speed: float
    required_kc: float
    c0: float
    c: float
    solved_implicitly: bool
    fittings: float
    """ΣCK + η ΣCL/G."""
    kv_without_fittings: float
    kv: float | None
    """None where the fittings alone take the whole drop."""
    relative_kv: float | None = None
    opening: float | None = None
    kc: float | None = None
    km: float | None = None
    dp_gas: float | None = None
    dp_cavitation: float | None = None
    dp_choked: float | None = None
    regime: Regime | None = None


def size(inputs: SelectInputs, valve: Candidate, duty: Duty) -> Sizing:
    liquid = inputs.liquid
    ratio = fluid.critical_pressure_ratio(liquid.vapour_pressure, liquid.critical_pressure)
    choking_head = duty.p1 - ratio * liquid.vapour_pressure
    sizing = _for_drop(inputs, valve, duty, duty.dp)
    # Km is read at the Kv that it helps to find. Off its curve the nearest end serves, for this search only.
    for _ in range(40 if valve.km or valve.km_curve else 0):
        share = (sizing.kv or math.inf) / valve.kvy
        km = valve.km or interpolate(valve.km_curve, _clamped(share, valve.km_curve)) or 1.0
        sizing, before = _for_drop(inputs, valve, duty, min(duty.dp, km * choking_head)), sizing
        if sizing == before:
            break
    if sizing.kv is None:
        return sizing
    share = sizing.kv / valve.kvy
    kc, known_km = (
        valve.kc or interpolate(valve.kc_curve, share),
        valve.km or interpolate(valve.km_curve, share),
    )
    limits = {
        "dp_gas": known_km and 0.5 * known_km * max(duty.p1 - liquid.gas_pressure, 0.0),
        "dp_cavitation": kc and kc * (duty.p1 - liquid.vapour_pressure),
        "dp_choked": known_km and known_km * choking_head,
    }
    regime = _regime(duty.dp, *limits.values())
    return sizing.replace(
        relative_kv=share, opening=_opening(valve, sizing.kv), kc=kc, km=known_km, regime=regime, **limits
    )


def _clamped(x: float, curve: Pairs) -> float:
    return min(max(x, curve[0][0]), curve[-1][0])


def _regime(dp: float, gas: float | None, cavitation: float | None, choked: float | None) -> Regime | None:
    if choked is not None and dp >= choked:
        return "choked"
    if cavitation is not None and dp > cavitation:
        return "cavitating"
    if cavitation is None or gas is None:
        return None
    return "gas-release" if dp > gas else "clean"


def _for_drop(inputs: SelectInputs, valve: Candidate, duty: Duty, dp: float) -> Sizing:
    liquid, pipe = inputs.liquid, inputs.pipe
    flow, viscosity = duty.mass_flow_of(liquid), liquid.viscosity * liquid.density
    d, area = valve.dn / 1000, formulas.nominal_area(valve.dn)
    reynolds = formulas.reynolds(flow, viscosity, pipe.bore * 1000)
    friction = pipeline.friction_factor(reynolds, pipe.roughness / pipe.bore)
    c0 = dp * liquid.density / flow**2
    factor, power = pipeline.viscous_term(d, valve.butterfly, viscosity / flow)
    c, implicit = (
        pipeline.viscous_resistance(c0, factor, power) if reynolds < pipeline.VISCOUS_BELOW else (c0, False)
    )
    fittings, left = 0.0, c
    if d < pipe.bore * (1 - 1e-9):
        m = (d / pipe.bore) ** 2
        # The reducer's 1 − m² and the expander's m² − 1 cancel.
        zeta = pipeline.reducer_zeta(m, pipe.reducer_angle, friction) + pipeline.expander_zeta(
            m, pipe.expander_angle, friction
        )
        length = pipeline.laminar_length(m, pipe.reducer_angle) + pipeline.laminar_length(
            m, pipe.expander_angle
        )
        fittings = zeta / (2 * area**2) + viscosity * length / (area * d) / flow
        left = (c0 - fittings) / (1 + factor * math.pow(c, power - 1))
    return Sizing(
        mass_flow=flow,
        dp=duty.dp,
        reynolds=reynolds,
        friction=friction,
        speed=flow / liquid.density / area,
        required_kc=duty.dp / (duty.p1 - liquid.vapour_pressure),
        c0=c0,
        c=c,
        solved_implicitly=implicit,
        fittings=fittings,
        kv_without_fittings=pipeline.kv_of(c),
        kv=pipeline.kv_of(left) if left > 0 else None,
    )


def _opening(valve: Candidate, kv: float) -> float | None:
    if valve.kv_curve:
        return interpolate([(capacity, opening) for opening, capacity in valve.kv_curve], kv)
    share, phi0 = kv / valve.kvy, valve.phi0 or formulas.USUAL_PHI0[valve.characteristic]
    if not phi0 <= share <= 1:
        return None
    return 100 * (
        (share - phi0) / (1 - phi0)
        if valve.characteristic == "linear"
        else 1 - math.log(share) / math.log(phi0)
    )
