"""The sheet of a valve selection."""

from collections.abc import Iterator

from standrig.base.language import N_, translate
from standrig.base.text import tr
from standrig.base.units import Kind, display_unit
from standrig.calc.duty import SelectInputs
from standrig.calc.selection import Criterion, Judged, Selection
from standrig.charts.model import MARKERS, Chart, series_of

from ..document import Block, Cell, Heading, Table
from ..tables import exact, headed, number, shown, table_of
from ..words import name_of, yes_or_no
from .content import Content

_CRITERIA: dict[str, tuple[str, Kind | None]] = {
    "temperature": (N_("Temperature"), "temperature"),
    "pressure": (N_("P1, gauge"), "pressure"),
    "drop": (N_("ΔP against the actuator"), "pressure"),
    "cavitation": (N_("ΔP against cavitation"), "pressure"),
    "speed": (N_("Speed ahead of the trim"), "speed"),
    "fittings": (N_("Share of the drop in the cones"), None),
    "kv_range": (N_("Kv inside the valve's range"), None),
    "capacity": (N_("Greatest Kv over Kvy"), None),
    "rangeability": (N_("Greatest Kv over the least"), None),
    "size": (N_("DN over the pipe bore"), None),
}
_PLOTTED = 5


def content(inputs: SelectInputs, found: Selection) -> Content:
    def unmet(judged: Judged) -> str:
        return "; ".join(
            dict.fromkeys(translate(_CRITERIA[c.name][0]) for c in judged.criteria if c.passed is False)
        )

    rows = [
        [n, c.name, exact(c.dn), number(c.kvy), yes_or_no(c.passed), unmet(c)]
        for n, c in enumerate(found.candidates, 1)
    ]
    ranking = table_of(
        tr("Ranking"), ["№", tr("Name"), "DN", tr("Kvy, m³/h"), tr("Passes"), tr("Fails on")], rows
    )
    best = found.candidates[0]
    verdict = [
        tr("Choose {name}.", name=found.chosen)
        if found.chosen
        else tr("No candidate passes. The nearest is {name}.", name=best.name)
    ]
    if needed := [point.kv for point in best.points if point.kv]:
        verdict.append(tr("The greatest Kv that it needs is {kv} m³/h.", kv=max(needed)))
    return Content(
        formulas=(
            "Re = 4G/(π·Dp·ρ·ν);  C0 = ΔP·ρ/G²;  Kv = 3.564·10⁴/√C",
            "Re ≥ 10⁴: C = C0;  Re < 10⁴: C = C0 − η·a·d^b·C0^c/G",
            "A = C0 − ΣCK − η·ΣCL/G;  C* = A/(1 + η·a·d^b·C^(c − 1)/G);  Kv* = 3.564·10⁴/√C*",
            tr("Gas comes out above ΔP = 0.5·Km·(P1 − Pg), and cavitation starts above Kc·(P1 − Pv)."),
            tr("The flow chokes at Km·(P1 − r·Pv), which then stands in for ΔP; r = 0.96 − 0.28·√(Pv/P*)."),
        ),
        steps=[ranking, *(block for judged in found.candidates for block in _candidate(judged))],
        charts=[_chart(found)],
        verdict=verdict,
    )


def _candidate(judged: Judged) -> Iterator[Block]:
    yield Heading(judged.name, 2)
    points = list(enumerate(judged.points, 1))
    columns = [
        tr("Duty"),
        headed("G", "mass_flow"),
        "Re",
        "λ",
        "C0",
        "C",
        "C0 − A",
        "Kv",
        "Kv*",
        "Kv*/Kvy",
        tr("Opening, %"),
    ]
    rows = [
        [
            n,
            shown(p.mass_flow, "mass_flow"),
            *map(
                number, (p.reynolds, p.friction, p.c0, p.c, p.fittings or None, p.kv_without_fittings, p.kv)
            ),
            number(p.relative_kv, 3),
            number(p.opening, 3),
        ]
        for n, p in points
    ]
    yield table_of(tr("Capacity needed"), columns, rows)
    drops = ("ΔP", tr("Gas from"), tr("Cavitation from"), tr("Choking from"))
    columns = [
        tr("Duty"),
        tr("Kc needed"),
        "Kc",
        "Km",
        *(headed(name, "pressure") for name in drops),
        tr("Regime"),
    ]
    rows = [
        [
            n,
            *(number(v, 3) for v in (p.required_kc, p.kc, p.km)),
            *(shown(v, "pressure") for v in (p.dp, p.dp_gas, p.dp_cavitation, p.dp_choked)),
            name_of(p.regime or "—"),
        ]
        for n, p in points
    ]
    yield table_of(tr("Flow regime"), columns, rows)
    columns = [tr("Criterion"), tr("Duty"), tr("Value"), tr("At least"), tr("At most"), tr("Passes")]
    yield table_of(tr("Criteria"), columns, map(_criterion, judged.criteria))
    if judged.remedies:
        yield _remedies(judged)


def _criterion(criterion: Criterion) -> list[Cell]:
    template, kind = _CRITERIA[criterion.name]
    values = [
        shown(v, kind) if kind else number(v, 3) for v in (criterion.value, criterion.least, criterion.most)
    ]
    return [
        headed(translate(template), kind) if kind else translate(template),
        criterion.duty,
        *values,
        yes_or_no(criterion.passed),
    ]


def _remedies(judged: Judged) -> Table:
    columns = [
        tr("Remedy"),
        tr("Duty"),
        tr("Element"),
        headed("ΔP", "pressure"),
        tr("Kc needed"),
        "Kv",
        headed(tr("Bore"), "length"),
        tr("Suffices"),
    ]
    rows = [
        [
            *((name_of(f"remedy-{remedy.kind}"), remedy.duty) if index == 0 else (None, None)),
            *(
                name_of(e.kind),
                shown(e.dp, "pressure"),
                number(e.required_kc, 3),
                number(e.kv),
                shown(e.bore, "length", 3),
            ),
            yes_or_no(remedy.suffices) if index == 0 else None,
        ]
        for remedy in judged.remedies
        for index, e in enumerate(remedy.elements)
    ]
    return table_of(tr("Remedies for cavitation"), columns, rows)


def _chart(found: Selection) -> Chart:
    flow, pressure = display_unit("mass_flow"), display_unit("pressure")

    def along(judged: Judged, name: str) -> list[tuple[float, float]]:
        pairs = ((point.mass_flow, getattr(point, name)) for point in judged.points)
        return sorted((flow.from_si(g), pressure.from_si(dp)) for g, dp in pairs if dp is not None)

    series = [
        series_of(tr("Duty points"), along(found.candidates[0], "dp"), marker="star", line="solid", colour=1)
    ]
    for index, judged in enumerate(found.candidates[:_PLOTTED]):
        label = tr("{name}: cavitation starts", name=judged.name)
        series.append(
            series_of(
                label,
                along(judged, "dp_cavitation"),
                marker=MARKERS[index],
                hollow=True,
                line="dashed",
                colour=2 + index,
            )
        )
    return Chart(
        tr("The duty against cavitation"),
        headed("G", "mass_flow"),
        headed("ΔP", "pressure"),
        tuple(each for each in series if each.x),
    )
