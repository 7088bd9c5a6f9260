"""A result's summary tables. The terminal, the window and the report all show these."""

from collections.abc import Iterable, Sequence

from standrig.base.numbers import format_number
from standrig.base.text import tr
from standrig.base.units import Kind, display_unit
from standrig.method import formulas
from standrig.method.points import Point
from standrig.method.result import Finding, Position, Result
from standrig.method.setup import Valve
from standrig.store.comparing import Difference
from standrig.store.records import Action, RunSummary

from .document import Cell, Number, Table
from .words import name_of, yes_or_no


def number(value: float | None, digits: int = 4) -> Cell:
    return None if value is None else Number(value, digits)


def exact(value: float | None) -> Cell:
    """As it was entered."""
    return None if value is None else Number(value, 10, trim=True)


def shown(value: float | None, kind: Kind, digits: int = 4) -> Cell:
    return None if value is None else Number(display_unit(kind).from_si(value), digits)


def headed(name: str, kind: Kind) -> str:
    return f"{name}, {display_unit(kind).label}"


def table_of(title: str, columns: Sequence[str], rows: Iterable[Sequence[Cell]], sheet: str = "") -> Table:
    """Without the columns that have nothing in them."""
    listed = [tuple(row) for row in rows]
    kept = [i for i in range(len(columns)) if not listed or any(row[i] not in (None, "") for row in listed)]
    return Table(
        title, tuple(columns[i] for i in kept), tuple(tuple(row[i] for i in kept) for row in listed), sheet
    )


def summary_tables(result: Result, valve: Valve | None = None) -> list[Table]:
    tables = [
        positions_table(result),
        _cavitation(result),
        _cycles(result),
        _comparisons(result),
        *([_prediction(result, valve)] if valve else []),
    ]
    return [table for table in tables if table.rows]


def opening_of(position: Position) -> Cell:
    return name_of(position.forced_open) if position.forced_open else exact(position.opening)


def positions_table(result: Result) -> Table:
    columns = [tr("Sample"), tr("Opening, %"), "N", tr("Mean"), "σ", tr("Lower bound"), tr("Upper bound")]
    columns += [tr("Accepted"), tr("U (95 %)"), tr("Kv by IEC"), "Cv"]
    rows = [
        [
            each.sample,
            opening_of(each),
            each.n,
            number(each.mean, 5),
            number(each.sigma, 2),
            *(number(value, 5) for value in (each.lower, each.upper, each.accepted)),
            number(each.uncertainty, 2),
            number(each.kv_iec),
            number(each.cv),
        ]
        for each in result.positions
    ]
    return table_of(tr("Kv, m³/h") if result.symbol == "Kv" else result.symbol, columns, rows)


def _cavitation(result: Result) -> Table:
    def value(found: float | None, at_least: float | None) -> Cell:
        return number(found, 3) if found or not at_least else f"> {format_number(at_least, 3)}"

    def interval(ends: tuple[float, float] | None) -> Cell:
        return "–".join(format_number(end, 3) for end in ends) if ends else None

    columns = [
        tr("Opening, %"),
        "Kv/Kvy",
        "Kc",
        "Km",
        "FL",
        tr("Kc, refined"),
        tr("Kc, 95 %"),
        tr("Km, refined"),
        tr("Km, 95 %"),
    ]
    rows = [
        [
            exact(each.opening),
            number(each.relative_kv, 3),
            value(each.kc, each.kc_at_least),
            value(each.km, each.km_at_least),
            number(each.fl, 3),
            number(each.kc_refined, 3),
            interval(each.kc_interval),
            number(each.km_refined, 3),
            interval(each.km_interval),
        ]
        for each in result.cavitation
    ]
    return table_of(tr("Cavitation"), columns, rows)


def _cycles(result: Result) -> Table:
    names = (tr("Popping pressure"), tr("Full-lift pressure"), tr("Reseat pressure"))
    columns = [
        tr("Sample"),
        tr("Cycle"),
        tr("Seat leak, cm³/min"),
        *(headed(name, "pressure") for name in names),
    ]
    rows = [
        [
            each.sample,
            each.number,
            number(None if each.leak is None else each.leak * 6e7, 3),
            *(
                shown(p, "pressure")
                for p in (each.popping_pressure, each.full_lift_pressure, each.reseat_pressure)
            ),
        ]
        for each in result.cycles
    ]
    return table_of(tr("Cycles (pressures are gauge)"), columns, rows)


def _comparisons(result: Result) -> Table:
    names = {
        "zeta": tr("ζ, not more than"),
        "kvy": tr("Mean Kv at full opening, m³/h"),
        "alpha": tr("α, not less than"),
        "full_open_velocity_pressure": tr("Velocity pressure at full opening, Pa"),
    }
    rows = [
        [names[c.quantity], exact(c.documented), number(c.measured), yes_or_no(c.passed)]
        for c in result.comparisons
    ]
    columns = [tr("Quantity"), tr("Documented"), tr("Measured"), tr("Conforms")]
    return table_of(tr("Against the valve's documents"), columns, rows)


def _prediction(result: Result, valve: Valve) -> Table:
    prediction, rows = valve.prediction, []
    for each in result.positions if prediction and result.symbol in ("Kv", "ζ") else ():
        if prediction and each.mean and (expected := prediction.kv_at(each.opening)):
            measured = each.mean if result.symbol == "Kv" else formulas.kv_of_zeta(each.mean, valve.dn)
            deviation, allowed = 100 * (measured / expected - 1), prediction.tolerance_percent
            within = yes_or_no(abs(deviation) <= allowed) if allowed else None
            rows.append(
                [
                    each.sample,
                    exact(each.opening),
                    number(expected),
                    number(measured),
                    number(deviation, 2),
                    within,
                ]
            )
    columns = [
        tr("Sample"),
        tr("Opening, %"),
        tr("Predicted Kv"),
        tr("Measured Kv"),
        tr("Deviation, %"),
        tr("Within tolerance"),
    ]
    return table_of(tr("Against the calculation, m³/h"), columns, rows)


def budget_table(result: Result) -> Table:
    """One row a position; one column a source, as its share of the variance."""

    def source(name: str, instrument: str) -> str:
        label = tr("Pipe correction") if name == "pipe" else name_of(name)
        return f"{label} ({instrument})" if instrument and instrument != label else label

    budgets = [(each, each.budget) for each in result.positions if each.budget]
    shares = [
        {source(c.source, c.instrument): 100 * c.share for c in budget.contributions} for _, budget in budgets
    ]
    sources = [
        name
        for name in dict.fromkeys(n for each in shares for n in each)
        if any(s.get(name, 0) >= 0.05 for s in shares)
    ]
    rows = [
        [
            each.sample,
            opening_of(each),
            *(exact(round(own[name], 1)) if name in own else None for name in sources),
            number(budget.combined, 2),
            number(budget.coverage_factor, 3),
            number(each.uncertainty and each.mean and 100 * each.uncertainty / each.mean, 2),
        ]
        for (each, budget), own in zip(budgets, shares, strict=True)
    ]
    columns = [tr("Sample"), tr("Opening, %"), *sources, "u", "k", "U, %"]
    return table_of(tr("Uncertainty budget: shares of the variance, %"), columns, rows)


def findings_table(findings: Iterable[Finding]) -> Table:
    rows = [[each.clause or "—", each.code, each.message] for each in findings]
    return table_of(tr("Findings"), [tr("Clause"), tr("Code"), tr("Finding")], rows)


def trail_table(actions: Iterable[Action]) -> Table:
    def subject(action: Action) -> str:
        revision = tr("revision {number}", number=action.revision) if action.revision else ""
        return action.point or revision

    rows = [
        [
            f"{each.at:%Y-%m-%d %H:%M:%S}",
            name_of(each.kind),
            subject(each),
            each.who,
            str(each.text or each.reason),
        ]
        for each in actions
    ]
    return table_of(tr("Audit trail"), [tr("When"), tr("What"), tr("Subject"), tr("Who"), tr("Why")], rows)


def differences_table(differences: Iterable[Difference], first: str, second: str) -> Table:
    rows = [[str(d.what), number(d.first, 5), number(d.second, 5), number(d.percent, 2)] for d in differences]
    return Table(tr("Comparison"), (tr("Quantity"), first, second, tr("Change, %")), tuple(map(tuple, rows)))


def points_table(points: Sequence[Point], result: Result | None = None, *, brief: bool = False) -> Table:
    """The points as they were taken, with what `result` makes of each."""
    found = [*result.rising, *(p for each in result.positions for p in each.points)] if result else []
    values, dropped = {p.key: p.value for p in found}, {p.key for p in found if p.rejected}
    shortfalls = {p.key: p.dq for each in result.cavitation for p in each.points} if result else {}

    def cells(p: Point) -> dict[str, Cell]:
        name = f"✖ {p.key}" if p.excluded is not None or p.key in dropped else p.key
        drop = p.p1 - p.p2 if p.dp is None and p.p1 is not None and p.p2 is not None else p.dp
        return {
            tr("Point"): name,
            tr("Source"): None if brief else p.source,
            "h, %": exact(round(p.opening, 3)),
            headed("ΔP", "pressure"): shown(drop, "pressure"),
            headed("Q", "volume_flow"): shown(p.q, "volume_flow"),
            headed("G", "mass_flow"): shown(p.g, "mass_flow"),
            result.symbol if result else "": number(values.get(p.key)),
            headed("ΔQ", "volume_flow"): shown(shortfalls.get(p.key), "volume_flow", 2),
            headed(tr("P1 abs"), "pressure"): shown(p.p1, "pressure"),
            headed(tr("P2 abs"), "pressure"): shown(p.p2, "pressure"),
            headed("t", "temperature"): shown(p.t, "temperature", 3),
            tr("Instruments"): None if brief else " ".join(each.instrument for each in p.accuracy.values()),
            tr("Excluded"): p.excluded,
        }

    rows = [cells(point) for point in points]
    return table_of(
        tr("Points"), list(rows[0]) if rows else [tr("Point")], (list(row.values()) for row in rows)
    )


def runs_table(runs: Iterable[RunSummary]) -> Table:
    columns = [
        tr("Run"),
        tr("When"),
        tr("Procedure"),
        tr("Valve"),
        "DN",
        tr("Operator"),
        tr("Points"),
        tr("State"),
        tr("Decision"),
    ]
    rows = [
        (
            *(each.run, f"{each.started:%Y-%m-%d %H:%M}", name_of(each.procedure)),
            " ".join(filter(None, (each.designation or each.drawing, each.serial))),
            *(exact(each.dn), each.operator, each.points, name_of(each.status)),
            tr("simulated") if each.simulated else name_of(each.standing),
        )
        for each in runs
    ]
    return Table("", tuple(columns), tuple(rows))
