"""Clause 8.3.6: the cavitation coefficients Kc and Km."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from statistics import fmean
from typing import Any

import numpy as np

from standrig.base.text import Text

from . import conditions, fluid, formulas
from .curve import Curve
from .findings import finding, not_checked
from .kv import reduce_kv
from .positions import grouped, place
from .regression import documented_curve, fit, judge_fit
from .result import Cavitation, Finding, Position, Result, SweepPoint, Transition
from .rows import Row
from .setup import Setup
from .sweeps import IN_A_ROW, Scaled, Sweeps

FEWEST_SWEEPS = 3
_DISAGREEMENT = 0.07
_ON_LINE = 0.9995
_SAME_PLACE = 0.004
"""In s. Points closer than this tell a fit nothing about its slope."""


def reduce_cavitation(rows: Sequence[Row], setup: Setup, quick: bool) -> Result:
    result = reduce_kv([row for row in rows if row.point.sweep is None], setup, quick)
    findings = [*result.findings, *conditions.judge_stroke(rows)]
    kvy = result.passport.kvy or setup.valve.kvy
    openings = []
    for opening, own in sorted(grouped(rows, lambda row: row.point.opening).items()):
        kv = {each.sample: each for each in result.positions if each.opening == opening and each.accepted}
        found, remarks = _reduce_opening(opening, own, kv, kvy)
        openings.append(found)
        findings += remarks
    curves = {}
    for name, symbol in (("kc", "Kc"), ("km", "Km")):
        pairs = [
            (each.relative_kv, value)
            for each in openings
            if each.relative_kv and (value := getattr(each, name))
        ]
        curves[f"{name}_curve"] = curve = documented_curve(pairs, "lower")
        findings += judge_fit(curve, symbol)
    return result.model_copy(
        update={
            "procedure": "cavitation",
            "cavitation": tuple(openings),
            "passport": result.passport.model_copy(update=curves),
            "findings": tuple(findings),
        }
    )


def _reduce_opening(
    opening: float, rows: Sequence[Row], kv: dict[str, Position], kvy: float | None
) -> tuple[Cavitation, list[Finding]]:
    swept = [row for row in rows if row.point.sweep is not None]
    findings = list(_judge_coverage(opening, rows, kv))
    if not kv:
        return Cavitation(opening=opening, points=tuple(SweepPoint(**row.state) for row in swept)), findings
    sweeps = Sweeps([row for row in rows if row.point.sweep is None], swept, kv)
    fields: dict[str, Any] = {}
    if sweeps.points:
        fields = _refined(sweeps)
        fields |= _by_the_standard(opening, sweeps, findings)
    found = Cavitation(
        opening=opening,
        relative_kv=min(each.accepted or 0.0 for each in kv.values()) / kvy if kvy else None,
        reference_slope=sweeps.reference_slope,
        sweeps=sweeps.tallies(),
        points=sweeps.journal(),
        **fields,
    )
    return found, findings + list(_judge(found))


def _refined(sweeps: Sweeps) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    bend, last = sweeps.bend, sweeps.points[-1]
    if bend and sweeps.cavitates:
        fields |= {"kc_refined": bend.onset.value**2, "kc_interval": (bend.onset.low**2, bend.onset.high**2)}
    else:
        # A flow below even the mean line may be the start of cavitation, so it proves nothing.
        clean = [
            each.s
            for each in sweeps.points
            if each.y / each.s > sweeps.mean_kv / formulas.KV_CONSTANT * _ON_LINE
        ]
        fields["kc_at_least"] = max(clean) ** 2 if clean else None
    if bend and sweeps.chokes:
        km, low, high = (
            _km(_state_at(s, 0.0, sweeps.points)) for s in (bend.choke.value, bend.choke.low, bend.choke.high)
        )
        fl = fmean(_pressure_recovery(each, sweeps.mean_kv) for each in sweeps.zone_3)
        fields |= {"km_refined": km, "km_interval": (low, high), "fl": fl}
    else:
        shown = (
            min(bend.choke.low, last.s)
            if bend and sweeps.cavitates
            else math.sqrt(fields["kc_at_least"] or 0)
        )
        fields["km_at_least"] = _km(_state_at(shown, 0.0, sweeps.points)) or None
    return fields


def _by_the_standard(opening: float, sweeps: Sweeps, findings: list[Finding]) -> dict[str, Any]:
    """Formulas (30) to (33), then (26) and (27)."""
    parabola, line = _fit_zone(sweeps.zone_2, 2), _fit_zone(sweeps.zone_3, 1)
    if parabola is None:
        if sweeps.cavitates:
            text = Text(
                "too few points lie between onset and choking to fit zone II. Take smaller steps there."
            )
            findings.append(finding("too_few_points", _at(opening, text), clause="8.3.6"))
        return {"zone_3": line}
    fields: dict[str, Any] = {"zone_2": parabola, "zone_3": line}
    meetings = [("onset", "Kc", (0.0, sweeps.reference_slope), parabola.x_min)]
    if line:
        meetings.append(("choke", "Km", line.coefficients[:2], parabola.x_max))
    for name, symbol, straight, edge in meetings:
        s, crosses = _meeting(parabola, straight, edge)
        if s is None or not sweeps.points[0].s <= s <= sweeps.points[-1].s:
            text = Text(
                "the fits meet outside the measured range, so there is no {symbol}. Widen the sweep.",
                symbol=symbol,
            )
            findings.append(finding("no_intersection", _at(opening, text)))
            continue
        if not crosses:
            text = Text(
                "the fits for {symbol} do not cross, so their closest approach is taken.", symbol=symbol
            )
            findings.append(finding("no_intersection", _at(opening, text)))
        state = _state_at(s, straight[0] + straight[1] * s, sweeps.points)
        fields |= {name: state, symbol.lower(): s**2 if name == "onset" else _km(state)}
    return fields


def _fit_zone(points: Sequence[Scaled], degree: int) -> Curve | None:
    places = sorted(each.s for each in points)
    clusters = 1 + sum(later - earlier > _SAME_PLACE for earlier, later in pairwise(places))
    spread = (
        int((places[-1] - places[0]) / (3 * _SAME_PLACE))
        if len(places) > 2 * IN_A_ROW and clusters == 1
        else 0
    )
    possible = min(degree, max(clusters - 1, spread))
    return fit([(each.s, each.y) for each in points], possible) if possible else None


def _meeting(parabola: Curve, line: Sequence[float], edge: float) -> tuple[float | None, bool]:
    """The root next to the zone's edge, or else the closest approach; and whether it is a root."""
    a0, a1, a = parabola.coefficients
    c, b = a0 - line[0], a1 - line[1]
    discriminant = b * b - 4 * a * c
    if discriminant < 0:
        return -b / (2 * a), False
    half = -(b + math.copysign(math.sqrt(discriminant), b)) / 2
    roots = [top / bottom for top, bottom in ((c, half), (half, a)) if bottom]
    return min(roots, key=lambda root: abs(root - edge), default=None), True


def _state_at(s: float, y: float, points: Sequence[Scaled]) -> Transition:
    places = [each.s for each in points]
    columns = zip(*((each.p1, each.t, each.row.density) for each in points), strict=True)
    p1, t, density = (float(np.interp(s, places, column)) for column in columns)
    pv = fluid.vapour_pressure(t)
    q = y * math.sqrt((p1 - pv) / density)
    return Transition(
        dp=s**2 * (p1 - pv), p1=p1, t=t, pv=pv, r=fluid.critical_pressure_ratio(pv), q=q, s=s, y=y
    )


def _km(state: Transition) -> float:
    return state.dp / (state.p1 - state.r * state.pv)


def _pressure_recovery(point: Scaled, mean_kv: float) -> float:
    """FL of IEC 60534."""
    choking_drop = point.p1 - fluid.critical_pressure_ratio(point.pv) * point.pv
    return point.y * formulas.KV_CONSTANT / mean_kv * math.sqrt((point.p1 - point.pv) / choking_drop)


def _at(opening: float, problem: Text) -> Text:
    return Text("{source}: {problems}", source=Text("Opening {opening} %", opening=opening), problems=problem)


def _judge_coverage(opening: float, rows: Sequence[Row], kv: dict[str, Position]) -> Iterator[Finding]:
    swept = {
        (row.point.sample, row.point.sweep) for row in rows if row.counts and row.point.sweep is not None
    }
    counts = Counter(sample for sample, _ in swept)
    for sample in dict.fromkeys(row.point.sample for row in rows):
        where = place(sample, opening)
        if counts[sample] < FEWEST_SWEEPS:
            text = Text(
                "{place}: the number of sweeps is {n}, and 3 are required.", place=where, n=counts[sample]
            )
            yield finding("too_few_sweeps", text)
        if counts[sample] and sample not in kv:
            yield not_checked(
                "8.3.6", Text("cavitation ({place}); there is no accepted Kv to compare with", place=where)
            )


def _judge(found: Cavitation) -> Iterator[Finding]:
    if not found.sweeps:
        return
    if found.kc_refined is None:
        text = Text(
            "five positive ΔQ in a row that leave the line were not reached, so there is no Kc. "
            "It was shown to be at least {limit}.",
            limit=found.kc_at_least,
        )
        yield finding("onset_not_reached", _at(found.opening, text))
    if found.km_refined is None:
        text = Text(
            "the flow did not choke, so there is no Km. It was shown to be at least {limit}.",
            limit=found.km_at_least,
        )
        yield finding("choke_not_reached", _at(found.opening, text))
    short = [
        sweep.number
        for sweep in found.sweeps
        if (found.kc_refined and sweep.positive_run < IN_A_ROW)
        or (found.km_refined and sweep.choked < IN_A_ROW)
    ]
    if short:
        text = Text(
            "sweep {numbers} ended before five positive ΔQ in a row and five more choked.", numbers=short
        )
        yield finding("sweep_incomplete", _at(found.opening, text))
    for symbol, standard, refined in (("Kc", found.kc, found.kc_refined), ("Km", found.km, found.km_refined)):
        if standard and refined and standard - refined > _DISAGREEMENT:
            text = Text(
                "the standard's {symbol} = {standard:.3f} is well above the refined {refined:.3f}, which is"
                " the "
                "unsafe side. Reduce the scatter of the Kv points.",
                symbol=symbol,
                standard=standard,
                refined=refined,
            )
            yield finding("refined_disagrees", _at(found.opening, text))
