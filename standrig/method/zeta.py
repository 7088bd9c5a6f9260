"""Clause 8.2: the resistance coefficient of a shut-off valve."""

from collections.abc import Iterator, Sequence
from statistics import fmean

from standrig.base.errors import InputError
from standrig.base.text import Text

from . import conditions, formulas
from .findings import finding
from .friction import friction_factor
from .plateau import mark_plateau
from .positions import Measurand, by_position, grouped, means, reduce_positions, safest
from .regression import judge_fit, zeta_curves
from .result import Finding, Passport, PointValue, Result, Source
from .rows import Row
from .setup import Setup, Valve

_CORRECTION_ERROR = 0.10
"""Relative: the table's λ and Colebrook's differ by about this much."""
_ROUGHNESS_YEARS = 5


def measured_zeta(row: Row) -> float:
    return formulas.zeta(row.q, row.dp, row.density, row.setup.valve.dn, row.expansion)


def lengths_between_taps(setup: Setup) -> float:
    """(l1 + l2)/D."""
    if setup.pipes.tap_before is None or setup.pipes.tap_after is None:
        raise InputError(
            Text(
                "Pipe friction needs both tap distances. Give them in the stand, or as --tap-before and "
                "--tap-after."
            )
        )
    return (setup.pipes.tap_before + setup.pipes.tap_after) / (setup.valve.dn / 1000)


def pipe_loss(row: Row) -> float:
    """λ (l1 + l2)/D of formula (13); nothing while the pipes' roughness is unknown."""
    roughness = row.setup.roughness
    return friction_factor(roughness, row.reynolds) * lengths_between_taps(row.setup) if roughness else 0.0


def bore_error(rows: Sequence[Row], power: int) -> float:
    """Relative, for a value that goes with this power of the bore."""
    setup = rows[0].setup
    return power * (setup.pipes.bore_error or 0.0) / (setup.valve.dn / 1000)


def _other_errors(rows: Sequence[Row]) -> list[tuple[Source, float]]:
    return [
        ("bore", bore_error(rows, 4) * fmean(map(measured_zeta, rows))),
        ("pipe", _CORRECTION_ERROR * fmean(map(pipe_loss, rows))),
    ]


ZETA = Measurand(
    "ζ", lambda row: measured_zeta(row) - pipe_loss(row), "upper", 6, "8.2.3.7", measured_zeta, _other_errors
)


def needs_pipe_correction(valve: Valve) -> bool:
    return valve.dn <= 32 or (valve.full_bore and valve.kind in ("gate", "ball"))


def reduce_zeta(rows: Sequence[Row], setup: Setup, quick: bool) -> Result:
    measured = [row for row in rows if not row.point.threshold_search]
    positions, findings = reduce_positions(by_position(measured), ZETA, quick)
    rising: list[PointValue] = []
    thresholds = []
    for sample, own in grouped(rows, lambda row: row.point.sample).items():
        search = [
            point for _, point in mark_plateau([row for row in own if row.point.threshold_search], ZETA)
        ]
        threshold = min((each.reynolds for each in search if each.on_plateau and each.reynolds), default=None)
        if search and threshold is None:
            text = Text(
                "Sample {sample}: ζ did not level off, so the turbulent threshold is unknown.", sample=sample
            )
            findings.append(finding("plateau_not_reached", text, clause="8.2.4"))
        findings += conditions.judge_turbulence(
            [row for row in own if not row.point.threshold_search], threshold
        )
        findings += judge_correction(own)
        rising += search
        thresholds += [threshold] if threshold else []
    curve, log_curve = zeta_curves(means(positions))
    findings += [
        *conditions.judge_steps(measured),
        *conditions.judge_stroke(measured),
        *judge_fit(curve, "ζ"),
    ]
    return Result(
        procedure="zeta",
        positions=tuple(positions),
        passport=Passport(zeta=safest(positions, "upper"), zeta_curve=curve, zeta_log_curve=log_curve),
        findings=tuple(findings),
        rising=tuple(rising),
        reynolds_threshold=max(thresholds, default=None),
        roughness=setup.roughness,
    )


def judge_correction(rows: Sequence[Row]) -> Iterator[Finding]:
    setup = rows[0].setup
    if setup.roughness is None:
        if needs_pipe_correction(setup.valve) and any(row.point.opening == 100 for row in rows):
            text = Text(
                "The pipes' own loss must be taken off this valve's ζ, and is not. Run the pipe test first."
            )
            yield finding("pipe_correction_missing", text)
    elif (measured := setup.roughness.measured_on) and (day := setup.tested_on):
        oldest = (day.year - _ROUGHNESS_YEARS, day.month, day.day)
        if oldest > (measured.year, measured.month, measured.day):
            text = Text(
                "The pipes' roughness dates from {day}, over five years ago. Measure it again.", day=measured
            )
            yield finding("roughness_expired", text)
