"""Builds the simulated valve from the valve's documents and the `--set` values."""

import math
import random
from collections.abc import Mapping

import numpy as np
from pydantic import Field

from standrig.base.errors import InputError
from standrig.base.model import Model
from standrig.base.text import Text
from standrig.base.validation import validate
from standrig.method.setup import Prediction, Setup, Valve

from .media import KV_PER_AREA
from .valves import ByOpening, CavitatingValve, CheckValve, LargeValve, SafetyValve, SimulatedValve


class Truth(Model):
    """What `--set` may change. The procedure never sees it."""

    kvy: float | None = Field(None, gt=0, le=1e6)
    kc: float | None = Field(None, gt=0, lt=1)
    km: float | None = Field(None, gt=0, le=1)
    kink: float = Field(0.0, ge=0, lt=0.5)
    zeta: float | None = Field(None, gt=0, le=1e6)
    alpha: float | None = Field(None, gt=0, le=1)
    leak: float = Field(0.3, ge=0)
    """A safety valve's seat leak, as a share of the permitted one."""
    seed: int = Field(1, ge=0)


def read_truth(values: Mapping[str, float]) -> Truth:
    if unknown := sorted(set(values) - set(Truth.model_fields)):
        raise InputError(
            Text(
                "--set does not know {names}; choose from {known}",
                names=unknown,
                known=list(Truth.model_fields),
            )
        )
    truth = validate(Truth, values, "--set")
    if truth.kc is not None and truth.km is not None and truth.kc >= truth.km:
        raise InputError(Text("--set: kc must be below km, since a valve cavitates before it chokes"))
    return truth


def mount(setup: Setup, truth: Truth, atmospheric: float) -> SimulatedValve:
    valve = setup.valve
    if setup.procedure == "safety":
        return _safety_valve(valve, truth, atmospheric)
    if setup.procedure == "check":
        return _check_valve(valve, truth)
    if valve.prediction and truth.kvy is None and truth.zeta is None:
        return _predicted_valve(valve.prediction)
    if setup.procedure in ("kv", "cavitation"):
        return _control_valve(valve, truth)
    return _shut_off_valve(valve, truth)


def joined_pipes(valve: Valve) -> SimulatedValve:
    return SimulatedValve(lambda _: 1e4 * _bore_area(valve))


def _bore_area(valve: Valve) -> float:
    return math.pi / 4 * (valve.dn / 1000) ** 2


def _zeta(valve: Valve, truth: Truth, usual: float) -> float:
    return truth.zeta or (0.95 * valve.zeta if valve.zeta else usual)


def _control_valve(valve: Valve, truth: Truth) -> SimulatedValve:
    full_area = (truth.kvy or valve.kvy or 40 * (valve.dn / 50) ** 2) / KV_PER_AREA
    equal_percentage = valve.characteristic == "equal-percentage"
    least = valve.phi0 or (0.04 if equal_percentage else 0.02)

    def share(opening: float) -> float:
        designed = math.pow(least, 1 - opening) if equal_percentage else least + (1 - least) * opening
        return designed * min(opening / 0.02, 1.0)  # The plug seals over the first 2 % of its travel.

    def km(opening: float) -> float:
        usual = 0.84 - 0.16 * share(opening) + 0.04 * share(opening) ** 2
        return truth.km or max(usual, (1 + (truth.kc or 0)) / 2)

    def kc(opening: float) -> float:
        usual = 0.60 - 0.20 * share(opening) + 0.06 * share(opening) ** 2
        return truth.kc or min(usual, 0.72 * km(opening))

    return CavitatingValve(lambda h: full_area * share(h), includes_pipes=True, kc=kc, km=km, kink=truth.kink)


def _shut_off_valve(valve: Valve, truth: Truth) -> SimulatedValve:
    zeta = _zeta(valve, truth, usual=0.35 if valve.full_bore else 4.5)
    rotary = valve.rated_angle is not None or valve.kind in ("ball", "butterfly")

    def area(opening: float) -> float:
        if opening <= 0:
            return 0.0
        # A turning plug closes its passage exponentially; a gate or disc adds the loss of a sudden expansion.
        loss = zeta * math.exp(9.95 * (1 - opening)) if rotary else zeta + 2.5 * (1 / opening - 1) ** 2
        return _bore_area(valve) / math.sqrt(loss) * min(opening / 0.02, 1.0)

    if valve.dn > 250:
        return LargeValve(area, kc=lambda _: 0.6, km=lambda _: 0.85, bore=valve.dn / 1000)
    return CavitatingValve(area, kc=lambda _: 0.6, km=lambda _: 0.85)


def _predicted_valve(prediction: Prediction) -> SimulatedValve:
    openings = [opening / 100 for opening, _ in prediction.kv]
    log_areas = [math.log(kv / KV_PER_AREA) for _, kv in prediction.kv]

    def area(opening: float) -> float:
        closing = min(opening / openings[0], 1.0) if openings[0] > 0 else float(opening > 0)
        return math.exp(np.interp(opening, openings, log_areas)) * closing

    onset = prediction.kc
    if onset is None:
        return SimulatedValve(area)
    return CavitatingValve(area, kc=_constant(onset), km=_constant((1 + onset) / 2))


def _constant(value: float) -> ByOpening:
    return lambda _: value


def _check_valve(valve: Valve, truth: Truth) -> SimulatedValve:
    zeta = _zeta(valve, truth, usual=2.5)
    velocity_pressure = 0.8 * valve.full_open_velocity_pressure if valve.full_open_velocity_pressure else 3000
    full_area = _bore_area(valve) / math.sqrt(zeta)
    return CheckValve(lambda lift: full_area * lift, full_open_drop=zeta * velocity_pressure)


def _safety_valve(valve: Valve, truth: Truth, atmospheric: float) -> SimulatedValve:
    alpha = truth.alpha or (min(1.05 * valve.alpha, 1.0) if valve.alpha else 0.62)
    seat = math.pi / 4 * (valve.seat_diameter or 0.6 * valve.dn / 1000) ** 2
    set_pressure = valve.set_pressure or (valve.full_lift_pressure or 0.69e6) / 1.15
    return SafetyValve(
        lambda lift: alpha * seat * lift * (1.7 - 0.7 * lift),
        includes_pipes=True,
        set_pressure=set_pressure,
        full_lift_pressure=valve.full_lift_pressure or 1.1 * set_pressure,
        leak_at_set_pressure=truth.leak * (valve.leak_limit or 0.0),
        atmospheric=atmospheric,
        chance=random.Random(truth.seed),
    )
