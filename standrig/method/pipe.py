"""Clause 8.2.6: the friction and roughness of the measuring pipes, joined without a valve."""

from collections.abc import Sequence
from statistics import fmean

from standrig.base.text import Text

from .conditions import judge_reynolds
from .findings import finding
from .friction import colebrook_roughness, table_roughness
from .positions import Measurand, by_position, reduce_positions
from .result import Passport, Result, Source
from .rows import Row
from .setup import Roughness, Setup
from .zeta import bore_error, lengths_between_taps, measured_zeta

LEAST_REYNOLDS = 1e5


def _friction(row: Row) -> float:
    """Formula (12)."""
    return measured_zeta(row) / lengths_between_taps(row.setup)


def _other_errors(rows: Sequence[Row]) -> list[tuple[Source, float]]:
    return [("bore", bore_error(rows, 5) * fmean(map(_friction, rows)))]


FRICTION = Measurand("λ", _friction, None, 7, "8.2.6", other_errors=_other_errors)


def reduce_pipe(rows: Sequence[Row], setup: Setup, quick: bool) -> Result:
    positions, findings = reduce_positions(by_position(rows), FRICTION, quick)
    findings += judge_reynolds(rows, LEAST_REYNOLDS, "8.2.6")
    kept = [
        (point.value, point.reynolds)
        for position in positions
        for point in position.points
        if point.value and point.reynolds and not point.rejected
    ]
    found = [value for pair in kept if (value := table_roughness(*pair)) is not None]
    outside = len(found) < len(kept)
    if outside:
        found = [colebrook_roughness(*pair) for pair in kept]
        text = Text(
            "A measured λ lies outside the standard's table, so Colebrook's equation serves for these pipes."
        )
        findings.append(finding("outside_table", text))
    return Result(
        procedure="pipe",
        positions=tuple(positions),
        passport=Passport(),
        findings=tuple(findings),
        roughness=Roughness(relative=fmean(found), colebrook=outside, measured_on=setup.tested_on)
        if found
        else None,
    )
