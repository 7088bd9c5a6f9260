"""The standard's journal forms, in the units that it prints. The importer reads Б.1 to Б.4 back."""

from collections.abc import Iterator, Sequence

from standrig.base.text import tr
from standrig.base.units import ZERO_CELSIUS
from standrig.method.fluid import WATER_CRITICAL_PRESSURE
from standrig.method.result import PointState, PointValue, Position, Result, Transition
from standrig.method.setup import Valve

from .document import Cell, Table
from .tables import exact, number, opening_of, table_of
from .words import name_of, yes_or_no


def forms(result: Result, valve: Valve) -> list[Table]:
    return [table for table in _forms(result, valve) if table.rows]


def _forms(result: Result, valve: Valve) -> Iterator[Table]:
    if result.procedure == "safety":
        yield _discharge(result)
    elif result.procedure == "check":
        yield _check_valve(result, valve)
    else:
        yield _resistance_or_capacity(result)
    yield _sweeps(result)
    yield _transitions(result)
    yield _statistics(result)
    yield _characteristic(result)


def _lead() -> list[str]:
    return [tr("Sample"), tr("Position no."), tr("Opening, %"), tr("Point no.")]


def _numbered(result: Result) -> Iterator[tuple[list[Cell], Position, PointValue]]:
    several = len({position.sample for position in result.positions}) > 1
    for place, position in enumerate(result.positions, 1):
        for index, point in enumerate(position.points, 1):
            yield [position.sample if several else None, place, opening_of(position), index], position, point


def _celsius(point: PointState | Transition) -> Cell:
    return number(None if point.t is None else point.t - ZERO_CELSIUS, 3)


def _times(value: float | None, factor: float, digits: int = 5) -> Cell:
    return number(None if value is None else value * factor, digits)


def _pascals(point: PointState) -> list[Cell]:
    return [number(value, 5) for value in (point.p1, point.p2, point.dp)]


def _remark(point: PointState) -> str:
    if point.excluded is not None:
        return tr("excluded")
    return "3σ" if isinstance(point, PointValue) and point.rejected else ""


def _pressure_columns() -> list[str]:
    return [tr("P1, Pa abs"), tr("P2, Pa abs"), tr("ΔP, Pa")]


def _resistance_or_capacity(result: Result) -> Table:
    symbol = tr("Kv, m³/h") if result.symbol == "Kv" else result.symbol

    def readings(point: PointValue) -> list[Cell]:
        return [
            *_pascals(point),
            _celsius(point),
            number(point.q, 5),
            number(point.reynolds),
            number(point.value, 5),
        ]

    rows: list[Sequence[Cell]] = [
        [
            point.sample if len({p.sample for p in result.rising}) > 1 else None,
            None,
            100,
            index,
            *readings(point),
            None,
            _remark(point) or tr("search"),
        ]
        for index, point in enumerate(result.rising, 1)
    ]
    rows += [
        [*lead, *readings(point), number(position.mean, 5) if lead[3] == 1 else None, _remark(point)]
        for lead, position, point in _numbered(result)
    ]
    columns = [
        *_lead(),
        *_pressure_columns(),
        tr("t, °C"),
        tr("Q, m³/s"),
        "Re",
        symbol,
        tr("Mean"),
        tr("Remark"),
    ]
    return table_of(tr("Form Б.1. Journal of {symbol}", symbol=result.symbol), columns, rows, "Б.1")


def _sweeps(result: Result) -> Table:
    several = len({point.sample for each in result.cavitation for point in each.points}) > 1
    rows = [
        [
            *(point.sample if several else None, place, exact(each.opening), index, point.sweep),
            *(
                number(point.q, 5),
                _celsius(point),
                *_pascals(point),
                number(point.q_ref, 5),
                number(point.dq, 2),
            ),
            ("", "I", "II", "III")[point.zone or 0],
            _remark(point),
        ]
        for place, each in enumerate(result.cavitation, 1)
        for index, point in enumerate(each.points, 1)
    ]
    columns = [*_lead(), tr("Sweep"), tr("Q, m³/s"), tr("t, °C"), *_pressure_columns()]
    columns += [tr("Qref, m³/s"), tr("ΔQ, m³/s"), tr("Zone"), tr("Remark")]
    return table_of(tr("Form Б.2. Journal of cavitation"), columns, rows, "Б.2")


def _transitions(result: Result) -> Table:
    def state(at: Transition | None) -> list[Cell]:
        return [number(at.dp), number(at.p1), _celsius(at), number(at.pv)] if at else [None] * 4

    rows = [
        [
            exact(each.opening),
            *state(each.onset),
            *state(each.choke),
            number(WATER_CRITICAL_PRESSURE / 1e6, 5),
            number(each.choke.r if each.choke else None, 3),
            number(each.kc, 3),
            number(each.km, 3),
        ]
        for each in result.cavitation
        if each.onset or each.choke
    ]
    names = (tr("ΔP, Pa"), tr("P1, Pa abs"), tr("t, °C"), tr("Pv, Pa"))
    columns = [f"{when}: {name}" for when in (tr("Onset"), tr("Choking")) for name in names]
    columns = [tr("Opening, %"), *columns, tr("P*, MPa"), "r", "Kc", "Km"]
    return table_of(tr("Form Б.2, continued. Onset and choking"), columns, rows)


def _discharge(result: Result) -> Table:
    rows = [
        [
            *lead,
            *(_times(value, 1e-6) for value in (point.p1, point.p2, point.dp)),
            *(
                _times(point.g, 3600),
                _celsius(point),
                number(point.density),
                number(point.value),
                _remark(point),
            ),
        ]
        for lead, _, point in _numbered(result)
    ]
    columns = [*_lead(), tr("P1, MPa abs"), tr("P2, MPa abs"), tr("ΔP, MPa"), tr("G, kg/h"), tr("t, °C")]
    return table_of(tr("Form Б.3. Journal of α"), [*columns, tr("ρ, kg/m³"), "α", tr("Remark")], rows, "Б.3")


def _check_valve(result: Result, valve: Valve) -> Table:
    owners = {point.key: position for position in result.positions for point in position.points}
    points = [*result.rising, *(point for position in result.positions for point in position.points)]
    held = {key: position.forced_open for key, position in owners.items()}
    points.sort(
        key=lambda p: (p.sample, held.get(p.key) or "", p.sweep or 0, 0 if held.get(p.key) else p.q or 0)
    )
    several = len({point.sample for point in points}) > 1
    rows = [
        [
            *(point.sample if several else None, point.sweep, index),
            *(
                _times(point.q, 3600),
                number(point.p1, 5),
                number(point.dp, 5),
                _celsius(point),
                number(point.density),
            ),
            *(
                number(0.81 / (valve.dn / 1000) ** 4),
                number(point.velocity, 3),
                number(point.velocity_pressure),
            ),
            *(number(point.tolerance, 2), number(point.value)),
            number(owners[point.key].mean) if point.key in owners else None,
            _remark(point) or name_of(held.get(point.key) or ""),
        ]
        for index, point in enumerate(points, 1)
    ]
    columns = [
        tr("Sample"),
        tr("Repeat"),
        tr("Point no."),
        tr("Q, m³/h"),
        tr("P1, Pa abs"),
        tr("ΔP, Pa"),
        tr("t, °C"),
        tr("ρ, kg/m³"),
    ]
    columns += [tr("S, m⁻⁴"), tr("v, m/s"), tr("ρv²/2, Pa"), "Δζ", "ζ", tr("Mean"), tr("Remark")]
    return table_of(tr("Form Б.4. Journal of a check valve"), columns, rows, "Б.4")


def _statistics(result: Result) -> Table:
    rows = [
        [
            *lead,
            number(point.value, 5),
            *(
                number(value, digits) if lead[3] == 1 else None
                for value, digits in ((each.mean, 5), (each.sigma, 2), (each.lower, 5), (each.upper, 5))
            ),
            _remark(point),
        ]
        for lead, each, point in _numbered(result)
    ]
    columns = [*_lead(), result.symbol, tr("Mean"), "σ", tr("Lower bound"), tr("Upper bound"), tr("Remark")]
    return table_of(tr("Form А.1. Statistics"), columns, rows, "А.1")


def _characteristic(result: Result) -> Table:
    found = result.characteristic
    rows = [
        [
            *(
                row.sample,
                exact(row.opening),
                number(row.design_kv),
                number(row.phi, 3),
                number(row.deviation_percent, 3),
            ),
            *(number(row.least), number(row.greatest), number(row.measured), yes_or_no(row.in_band)),
        ]
        for row in (found.rows if found else ())
    ]
    columns = [tr("Sample"), "h, %", tr("Design Kv"), "Φ", tr("Permitted deviation, %"), tr("Least Kv")]
    columns += [tr("Greatest Kv"), tr("Measured Kv"), tr("In band")]
    form = "Г.1" if found and found.kind == "linear" else "Г.2"
    return table_of(tr("Form {form}. Flow characteristic, m³/h", form=form), columns, rows, form)
