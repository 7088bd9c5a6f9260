"""Clause 8.4: a safety valve's discharge coefficient, and how it opens and closes."""

from collections.abc import Iterator, Sequence
from statistics import fmean

from standrig.base.errors import InputError
from standrig.base.text import Amount, Text

from . import conditions, formulas
from .findings import finding, not_checked
from .positions import Measurand, by_position, means, reduce_positions, safest
from .regression import documented_curve, judge_fit
from .result import Cycle, Finding, Passport, Result, Source
from .rows import Row, about
from .setup import Setup


def _alpha(row: Row) -> float:
    seat = row.setup.valve.seat_diameter
    if seat is None:
        raise InputError(Text("α needs the seat diameter. Give it for the valve, or as --seat-diameter."))
    if row.setup.medium == "water":
        return formulas.alpha_water(row.g, row.dp, row.density, seat)
    return formulas.alpha_air(
        row.g, (row.p1 or 0.0) - min(row.atmospheric, (row.p1 or 0.0)), row.beta, row.density, seat
    )


def _other_errors(rows: Sequence[Row]) -> list[tuple[Source, float]]:
    valve = rows[0].setup.valve
    return [
        (
            "bore",
            2 * (valve.seat_diameter_error or 0.0) / (valve.seat_diameter or 1.0) * fmean(map(_alpha, rows)),
        )
    ]


ALPHA = Measurand("α", _alpha, "lower", 5, "8.4.3.6", other_errors=_other_errors)


def reduce_safety(rows: Sequence[Row], setup: Setup, quick: bool) -> Result:
    opened = [row for row in rows if row.usable or row.point.leak is None]
    positions, findings = reduce_positions(by_position(opened), ALPHA, quick)
    curve = documented_curve(means(positions), "lower")
    cycles = [row for row in rows if row.point.opening == 100 and row.point.excluded is None]
    findings += [*conditions.judge_turbulence(rows), *_judge_cycles(cycles, setup), *judge_fit(curve, "α")]
    findings += conditions.judge_stroke([row for row in rows if row.point.opening != 100])
    text = Text("α is above 1, which no valve reaches. Check the seat diameter and the unit of the flow.")
    findings += about("implausible_value", text, [row for row in rows if row.counts and _alpha(row) > 1])
    return Result(
        procedure="safety",
        positions=tuple(positions),
        passport=Passport(alpha=safest(positions, "lower"), alpha_curve=curve),
        findings=tuple(findings),
        cycles=tuple(_cycle(number, row) for number, row in enumerate(cycles, 1)),
    )


def _cycle(number: int, row: Row) -> Cycle:
    return Cycle(
        sample=row.point.sample,
        number=row.point.sweep or number,
        leak=row.point.leak,
        popping_pressure=row.point.popping_pressure,
        full_lift_pressure=row.p1 - row.atmospheric if row.usable and row.p1 else None,
        reseat_pressure=row.point.reseat_pressure,
    )


def _judge_cycles(rows: Sequence[Row], setup: Setup) -> Iterator[Finding]:
    valve = setup.valve
    if valve.leak_limit is None or any(row.point.leak is None for row in rows):
        yield not_checked("8.4", Text("the seat leak; it or its limit is not given"))
    for row in rows:
        if valve.leak_limit is not None and (leak := row.point.leak) is not None and leak > valve.leak_limit:
            text = Text(
                "The seat leaks {leak} cm³/min at working pressure, and {limit} is permitted. Repair the "
                "valve.",
                leak=leak * 6e7,
                limit=valve.leak_limit * 6e7,
            )
            yield finding("leak_exceeded", text, [row.point.key])
    if valve.set_pressure:
        allowed = formulas.greatest_full_lift_pressure(valve.set_pressure)
        reach = allowed * (1 + conditions.RELATIVE_ERRORS["p1"])
        text = Text(
            "P1 is above the {allowed} gauge that GOST 12.2.085 allows at full lift.",
            allowed=Amount(allowed, "pressure"),
        )
        yield from about(
            "full_lift_too_high", text, [row for row in rows if (row.p1 or 0) - row.atmospheric > reach]
        )
