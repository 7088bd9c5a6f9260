"""Clause 8.5: the resistance of a check valve, and the flow that opens it fully."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from standrig.base.text import Text

from . import plateau
from .findings import finding
from .positions import grouped, judge_stated, reduce_positions, safest
from .regression import judge_fit, zeta_curves
from .result import Finding, Passport, PointValue, Result
from .rows import Row
from .setup import Setup
from .zeta import ZETA, judge_correction

FEWEST_REPEATS = 3
_ON_PLATEAU = replace(ZETA, fewest=plateau.FEWEST, clause="8.5")
_FORCED_OPEN = replace(ZETA, fewest=5, clause="8.5.2.12")


def reduce_check(rows: Sequence[Row], setup: Setup, quick: bool) -> Result:
    free = [row for row in rows if row.point.forced_open is None]
    repeats = {
        key: plateau.mark_plateau(own, ZETA)
        for key, own in grouped(free, lambda row: (row.point.sample, row.point.sweep or 1)).items()
    }
    marked = [pair for pairs in repeats.values() for pair in pairs]
    level = grouped((row for row, point in marked if point.on_plateau), lambda row: row.point.sample)
    positions, findings = reduce_positions(level.values(), _ON_PLATEAU, quick)
    tolerances = {point.key: point.tolerance for _, point in marked}
    for index, position in enumerate(positions):
        points = (each.replace(tolerance=tolerances[each.key], on_plateau=True) for each in position.points)
        positions[index] = position.model_copy(update={"opening": 100.0, "points": tuple(points)})
    findings += judge_stated([pair for pair in marked if not pair[1].on_plateau], "ζ")
    firsts = _first_on_plateau(repeats, findings)
    # A sample that never opened fully leaves the valve's values unknown.
    all_opened = bool(level) and level.keys() == {row.point.sample for row in free if row.counts}
    forced = grouped(
        (row for row in rows if row.point.forced_open), lambda row: (row.point.sample, row.point.forced_open)
    )
    held, remarks = reduce_positions(forced.values(), _FORCED_OPEN, quick)
    pairs = [
        (p.velocity_pressure, p.value)
        for _, p in marked
        if p.value and p.velocity_pressure and not p.rejected
    ]
    curve, log_curve = zeta_curves(pairs)
    return Result(
        procedure="check",
        positions=(*positions, *held),
        passport=Passport(
            zeta=safest(positions, "upper") if all_opened else None,
            full_open_velocity_pressure=max(each.velocity_pressure or 0.0 for each in firsts)
            if all_opened
            else None,
            full_open_velocity=max(each.velocity or 0.0 for each in firsts) if all_opened else None,
            zeta_forced_open=safest(held, "upper"),
            zeta_curve=curve,
            zeta_log_curve=log_curve,
        ),
        findings=(*findings, *remarks, *judge_fit(curve, "ζ"), *judge_correction(rows)),
        rising=tuple(point for _, point in marked if not point.on_plateau),
        roughness=setup.roughness,
    )


def _first_on_plateau(
    repeats: dict[tuple[str, int], list[tuple[Row, PointValue]]], findings: list[Finding]
) -> list[PointValue]:
    firsts = []
    counted = {key: pairs for key, pairs in repeats.items() if any(row.counts for row, _ in pairs)}
    for (sample, number), pairs in counted.items():
        if first := next((point for _, point in pairs if point.on_plateau), None):
            firsts.append(first)
        else:
            text = Text(
                "Sample {sample}, repeat {number}: ζ did not level off, so the valve was not shown to open "
                "fully.",
                sample=sample,
                number=number,
            )
            findings.append(finding("plateau_not_reached", text))
    for sample, count in Counter(sample for sample, _ in counted).items():
        if count < FEWEST_REPEATS:
            text = Text(
                "Sample {sample}: the number of repeats is {n}, and 3 are required.", sample=sample, n=count
            )
            findings.append(finding("too_few_sweeps", text, clause="8.5"))
    return firsts
