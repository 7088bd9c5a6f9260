"""Choosing a control valve for an oil pipeline, by GOST R 59126-2020."""

from collections.abc import Iterator, Sequence
from typing import Literal

from standrig.base.model import Model
from standrig.base.text import Text
from standrig.base.units import STANDARD_ATMOSPHERE
from standrig.method.result import Finding

from . import pipeline
from .common import Outcome, outside_range, refuse
from .duty import Candidate, SelectInputs
from .remedies import Remedy, remedies
from .sizing import Sizing, size

CriterionName = Literal[
    "temperature", "pressure", "drop", "cavitation", "speed", "fittings",
    "kv_range", "capacity", "rangeability", "size"
]  # fmt: skip
CAPACITY_SHARES = {"linear": (0.60, 0.92), "equal-percentage": (0.22, 0.75)}
HIGHEST_SPEED = 12.0
_WIDEST_FITTED_CONE = 60.0
_MAY_BE_UNSTATED = ("temperature", "pressure", "drop")


class Criterion(Model):
    name: CriterionName
    duty: int | None = None
    value: float | None
    least: float | None = None
    most: float | None = None
    passed: bool | None
    """None where the value or its limits are unknown."""


class Judged(Model):
    name: str
    dn: float
    kvy: float
    points: tuple[Sizing, ...]
    criteria: tuple[Criterion, ...]
    passed: bool
    remedies: tuple[Remedy, ...]


class Selection(Outcome):
    candidates: tuple[Judged, ...]
    """The best first: those that pass, then by fewest failures, smallest DN and most room to cavitation."""
    chosen: str | None


def select(inputs: SelectInputs) -> Selection:
    if not inputs.candidates:
        raise refuse("candidates", Text("needs at least {count} entries", count=1))
    ranked = sorted((_judge(inputs, valve) for valve in inputs.candidates), key=_rank)
    findings = [finding for each in ranked for finding in _findings(inputs, each)]
    return Selection(
        candidates=tuple(ranked),
        chosen=ranked[0].name if ranked[0].passed else None,
        findings=tuple(dict.fromkeys(findings)),
    )


def _judge(inputs: SelectInputs, valve: Candidate) -> Judged:
    points = [size(inputs, valve, duty) for duty in inputs.duties]
    criteria = list(_criteria(inputs, valve, points))
    return Judged(
        name=valve.name,
        dn=valve.dn,
        kvy=valve.kvy,
        points=tuple(points),
        criteria=tuple(criteria),
        passed=all(
            each.passed or (each.passed is None and each.name in _MAY_BE_UNSTATED) for each in criteria
        ),
        remedies=tuple(remedies(inputs, valve, points)),
    )


def _criterion(
    name: CriterionName, duty: int | None, value: float | None, least: float | None, most: float | None
) -> Criterion:
    passed = None
    if value is not None and (least, most) != (None, None):
        passed = (least is None or value >= least * (1 - 1e-9)) and (
            most is None or value <= most * (1 + 1e-9)
        )
    return Criterion(name=name, duty=duty, value=value, least=least, most=most, passed=passed)


def _criteria(inputs: SelectInputs, valve: Candidate, points: Sequence[Sizing]) -> Iterator[Criterion]:
    """Clause 5.2."""
    for number, (duty, point) in enumerate(zip(inputs.duties, points, strict=True), 1):
        yield _criterion(
            "temperature", number, duty.temperature, valve.lowest_temperature, valve.highest_temperature
        )
        yield _criterion("pressure", number, duty.p1 - STANDARD_ATMOSPHERE, None, valve.highest_pressure)
        yield _criterion("drop", number, duty.dp, None, valve.highest_drop)
        yield _criterion("cavitation", number, duty.dp, None, point.dp_cavitation)
        yield _criterion("speed", number, point.speed, None, HIGHEST_SPEED)
        if point.fittings:
            yield Criterion(
                name="fittings",
                duty=number,
                value=point.fittings / point.c0,
                most=1,
                passed=point.kv is not None,
            )
        yield _criterion("kv_range", number, point.kv, valve.kvy / valve.rangeability, valve.kvy)
    needed = [point.kv for point in points if point.kv] if all(point.kv for point in points) else []
    yield _criterion(
        "capacity", None, max(needed) / valve.kvy if needed else None, *CAPACITY_SHARES[valve.characteristic]
    )
    yield _criterion(
        "rangeability", None, max(needed) / min(needed) if needed else None, None, valve.rangeability
    )
    yield _criterion("size", None, valve.dn / 1000 / inputs.pipe.bore, 0.25, 1.0)


def _rank(judged: Judged) -> tuple[bool, int, float, float]:
    unmet = {
        c.name
        for c in judged.criteria
        if c.passed is False or (c.passed is None and c.name not in _MAY_BE_UNSTATED)
    }
    return (
        not judged.passed,
        len(unmet),
        judged.dn,
        max(p.required_kc / (p.kc or 1e-9) for p in judged.points),
    )


def _findings(inputs: SelectInputs, judged: Judged) -> Iterator[Finding]:
    def about(code: str, text: Text) -> Finding:
        return Finding(
            code=code, clause="5.2", text=Text("{source}: {problems}", source=judged.name, problems=text)
        )

    points, pipe = judged.points, inputs.pipe
    if any(point.solved_implicitly for point in points):
        yield about(
            "outside_range",
            Text(
                "the flow is so viscous that the printed formula fails, so C + η a d^b C^c/G = C0 is solved."
            ),
        )
    if any(point.kv and (point.kc is None or point.km is None) for point in points):
        yield about(
            "not_checked",
            Text("Kc or Km is not known at this Kv/Kvy, so cavitation or choking is not judged."),
        )
    if any(each.passed is None and each.name in _MAY_BE_UNSTATED for each in judged.criteria):
        yield about(
            "not_checked", Text("some limits of temperature, pressure or the actuator are not given.")
        )
    if judged.remedies and any(point.reynolds < pipeline.VISCOUS_BELOW for point in points):
        yield about(
            "outside_range", Text("the remedies are sized for turbulent flow, and this flow is viscous.")
        )
    if any(point.fittings for point in points):
        if max(pipe.reducer_angle, pipe.expander_angle) > _WIDEST_FITTED_CONE:
            yield outside_range(Text("The formulas for cones are not to be trusted above 60°."))
        if not 1e-4 <= pipe.roughness / pipe.bore <= 0.07:
            yield outside_range(
                Text("The friction factor is checked for a relative roughness from 0.0001 to 0.07.")
            )
