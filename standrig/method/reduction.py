"""The one reduction behind the live display, stored runs, journals and reports."""

from collections.abc import Callable, Sequence

from standrig.base.errors import InputError
from standrig.base.text import Text

from . import conditions, verdict
from .cavitation import reduce_cavitation
from .check import reduce_check
from .findings import finding, not_checked, some
from .kv import reduce_kv
from .pipe import reduce_pipe
from .points import Point
from .result import Finding, Passport, Result
from .rows import Row, judge_rows, resolve
from .safety import reduce_safety
from .setup import ProcedureName, Setup
from .surroundings import judge_setup
from .zeta import reduce_zeta


def _reduce_kv_alone(rows: Sequence[Row], setup: Setup, quick: bool) -> Result:
    """A cavitation journal gives its Kv points; its sweeps would drag the mean down."""
    plain = [row for row in rows if row.point.sweep is None]
    return reduce_kv(plain or rows, setup, quick)


_REDUCTIONS: dict[ProcedureName, Callable[[Sequence[Row], Setup, bool], Result]] = {
    "zeta": reduce_zeta,
    "pipe": reduce_pipe,
    "kv": _reduce_kv_alone,
    "cavitation": reduce_cavitation,
    "safety": reduce_safety,
    "check": reduce_check,
}


def reduce(points: Sequence[Point], setup: Setup, *, quick: bool = False) -> Result:
    """Reduce a test's points by the standard. `quick` leaves out the uncertainty."""
    check_setup(setup)
    rows = [resolve(point, setup) for point in points]
    return _reduce(rows, [setup], len({row.point.sample for row in rows if row.counts}), quick)


def reduce_together(runs: Sequence[tuple[Sequence[Point], Setup]]) -> Result:
    """Reduce several runs as samples of one drawing. Samples are numbered anew, and keys get that number."""
    setups = [setup for _, setup in runs]
    _check_alike(setups)
    numbers: dict[tuple[int, str], str] = {}
    valves, rows = set(), []
    for index, (points, setup) in enumerate(runs):
        for point in points:
            sample = numbers.setdefault((index, point.sample), str(len(numbers) + 1))
            rows.append(
                resolve(point.model_copy(update={"sample": sample, "key": f"{sample}:{point.key}"}), setup)
            )
            # The same valve tested twice is still one sample.
            valves.add((setup.valve.serial or index, point.sample))
    return _reduce(rows, setups, len(valves), quick=False)


def check_setup(setup: Setup) -> None:
    if setup.medium == "air" and setup.procedure in ("cavitation", "check"):
        raise InputError(Text("The test “{procedure}” runs on water only.", procedure=setup.procedure))
    if setup.medium == "air" and setup.density is not None:
        raise InputError(Text("A fixed density applies to water only: that of air follows from P1 and t."))


def _check_alike(setups: Sequence[Setup]) -> None:
    traits: dict[Text, set[object]] = {
        Text("Procedure"): {setup.procedure for setup in setups},
        Text("Medium"): {setup.medium for setup in setups},
        Text("Nominal size DN"): {setup.valve.dn for setup in setups},
        Text("Drawing"): {setup.valve.drawing for setup in setups if setup.valve.drawing},
    }
    for trait, values in traits.items():
        if len(values) > 1:
            text = Text(
                "These runs are not samples of one test. They differ in “{trait}”: {values}.",
                trait=trait,
                values=sorted(values, key=str),
            )
            raise InputError(text)


def _reduce(rows: Sequence[Row], setups: Sequence[Setup], samples: int, quick: bool) -> Result:
    setup = setups[0]
    if rows:
        result = _REDUCTIONS[setup.procedure](rows, setup, quick)
    else:
        nothing = finding("too_few_points", Text("There are no points."))
        result = Result(procedure=setup.procedure, passport=Passport(), findings=(nothing,))
    findings = [*judge_rows(rows), *result.findings, *conditions.judge_points(rows)]
    for each in setups:
        findings += judge_setup(each)
        findings += [finding("not_checked", text) for text in each.assumptions]
        if each.skipped:
            findings.append(finding("rows_skipped", Text("Rows left out: {rows}.", rows=some(each.skipped))))
    if samples == 1 and setup.purpose == "documentation" and setup.procedure != "pipe":
        text = Text("Values for the documentation need two samples of one drawing, and there is one.")
        findings.append(finding("too_few_samples", text))
    result = result.model_copy(
        update={"medium": setup.medium, "comparisons": tuple(verdict.comparisons(result, setup.valve))}
    )
    if setup.purpose == "confirmation" and not result.comparisons:
        findings.append(
            not_checked("6.3", Text("the valve against its documents; no documented value is given"))
        )
    outcome = verdict.verdict(result) if setup.purpose == "confirmation" else None
    return result.model_copy(update={"findings": _in_order(findings), "verdict": outcome})


def _in_order(findings: Sequence[Finding]) -> tuple[Finding, ...]:
    """Each once, and breaches before what could not be checked."""
    return tuple(sorted(dict.fromkeys(findings), key=lambda each: each.code == "not_checked"))
