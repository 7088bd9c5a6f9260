"""The conditions of a valid test that each point must meet."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from standrig.base.text import Amount, Text
from standrig.base.units import ZERO_CELSIUS

from .findings import not_checked
from .fluid import INCOMPRESSIBLE_FROM
from .points import Role
from .positions import by_position
from .result import Finding
from .rows import Row, about

TURBULENT_FROM = 2e4
THRESHOLD_MEASURED_ABOVE_DN = 250
LEAST_OUTLET_PRESSURE = 0.2e6
LEAST_STEP = 15e3
SETTLING_TIME = 180.0
STROKE_TOLERANCE = 0.5
RELATIVE_ERRORS: dict[Role, float] = {"flow": 0.010, "dp": 0.015, "p1": 0.015, "p2": 0.015}
ABSOLUTE_ERRORS: dict[Role, float] = {"temperature": 1.0, "stroke": STROKE_TOLERANCE}
_CELSIUS = {"water": (10, 40), "air": (-10, 45)}
_ROUNDING = 1e-9


def judge_reynolds(rows: Sequence[Row], least: float, clause: str | None = None) -> Iterator[Finding]:
    low = [row for row in rows if row.counts and row.reynolds < least]
    lowest = min((row.reynolds for row in low), default=0.0)
    text = Text("Re falls to {lowest:.0f}, below {least:.0f}. Raise the flow.", lowest=lowest, least=least)
    return about("reynolds_low", text, low, clause)


def judge_turbulence(rows: Sequence[Row], threshold: float | None = None) -> Iterator[Finding]:
    if rows and rows[0].setup.valve.dn > THRESHOLD_MEASURED_ABOVE_DN and threshold is None:
        yield not_checked(
            "8.2.4", Text("the fully turbulent region; above DN 250 its threshold is to be measured")
        )
    yield from judge_reynolds(rows, threshold or TURBULENT_FROM)


def judge_steps(rows: Sequence[Row]) -> Iterator[Finding]:
    """For ζ and Kv points."""
    counted = [row for row in rows if row.counts]
    close = [
        later
        for position in by_position(counted)
        for earlier, later in pairwise(position)
        if abs(later.dp - earlier.dp) < LEAST_STEP * (1 - _ROUNDING)
    ]
    text = Text("ΔP differs from the point before by less than {step}.", step=Amount(LEAST_STEP, "pressure"))
    yield from about("step_too_small", text, close)
    hasty = [row for row in counted if (row.point.settled_for or 0) < SETTLING_TIME - 1e-3]
    text = Text("Taken less than 180 s after the flow was changed.")
    yield from about("not_settled", text, [row for row in hasty if row.point.settled_for is not None])
    if any(row.point.settled_for is None for row in hasty):
        yield not_checked("8.2.3.5", Text("the settling time; it was not recorded"))


def judge_stroke(rows: Sequence[Row]) -> Iterator[Finding]:
    """For valves that are set to an opening."""
    counted = [row for row in rows if row.counts]
    moved: list[Row] = []
    for position in by_position(counted):
        strokes = [row.point.stroke for row in position if row.point.stroke is not None]
        middle = sorted(strokes)[len(strokes) // 2] if strokes else 0.0
        moved += [
            row
            for row in position
            if (stroke := row.point.stroke) is not None
            and (
                abs(stroke - middle) > STROKE_TOLERANCE
                or abs(stroke - row.point.opening) > 2 * STROKE_TOLERANCE
            )
        ]
    yield from about("stroke_moved", Text("The travel did not stay at its position."), moved)
    text = Text("The position was not approached from the seat.")
    yield from about("stroke_moved", text, [row for row in counted if row.point.from_seat is False])
    if any(row.point.stroke is None and row.point.opening != 100 for row in counted):
        yield not_checked("8.1.5", Text("that the travel stayed put; it was not measured"))


def judge_points(rows: Sequence[Row]) -> Iterator[Finding]:
    """For every test."""
    counted = [row for row in rows if row.counts]
    if not counted:
        return
    medium = counted[0].setup.medium
    yield from about(
        "not_settled", Text("The flow was not steady."), [row for row in counted if row.point.steady is False]
    )
    text = Text(
        "P2 is not above {least} gauge, so the water may release gas or cavitate. Raise the back-pressure.",
        least=Amount(LEAST_OUTLET_PRESSURE, "pressure"),
    )
    low = [row for row in counted if row.p2 is not None and row.p2 - row.atmospheric <= LEAST_OUTLET_PRESSURE]
    yield from about(
        "outlet_pressure_low", text, [row for row in low if medium == "water" and not _in_sweep(row)]
    )
    coldest, warmest = _CELSIUS[medium]
    outside = [
        row
        for row in counted
        if row.point.t is not None and not coldest <= round(row.point.t - ZERO_CELSIUS, 6) <= warmest
    ]
    text = Text("The medium is outside {coldest} to {warmest} °C.", coldest=coldest, warmest=warmest)
    yield from about("temperature_out_of_range", text, outside)
    yield from _judge_accuracy(counted)
    if medium == "air" and counted[0].setup.procedure != "safety":
        text = Text(
            "The points lie on both sides of P2/P1 = 0.9, where B jumps by 5 %. Keep them on one side."
        )
        for position in by_position(counted):
            if len({row.beta >= INCOMPRESSIBLE_FROM for row in position}) > 1:
                yield from about("expansion_step", text, position)


def _in_sweep(row: Row) -> bool:
    return row.setup.procedure == "cavitation" and row.point.sweep is not None


def _judge_accuracy(rows: Sequence[Row]) -> Iterator[Finding]:
    coarse: dict[str, list[Row]] = {}
    for row in rows:
        for instrument in _too_coarse(row):
            coarse.setdefault(instrument, []).append(row)
    for instrument, struck in coarse.items():
        text = Text(
            "The error of {instrument} exceeds what the standard allows at these readings. "
            "Use a narrower range or a better class.",
            instrument=instrument,
        )
        yield from about("accuracy_exceeded", text, struck)
    if any("flow" not in (known := row.point.accuracy) or not {"dp", "p1"} & known.keys() for row in rows):
        yield not_checked(
            "5.2", Text("the instruments' errors; not being stated, they are not in the uncertainty")
        )


def _too_coarse(row: Row) -> Iterator[str]:
    point = row.point
    readings: dict[Role, float | None] = {
        "flow": point.q if point.q is not None else point.g,
        "dp": point.dp,
        "p1": point.p1,
        # Where the outlet is open on purpose, P2 reads next to nothing and enters no formula by itself.
        "p2": None
        if _in_sweep(row) or row.setup.medium == "air" or row.setup.procedure == "safety"
        else point.p2,
        "temperature": point.t,
        "stroke": point.stroke,
    }
    for role, value in readings.items():
        if value is not None and (accuracy := point.accuracy.get(role)):
            allowed = ABSOLUTE_ERRORS.get(role) or RELATIVE_ERRORS[role] * abs(value - accuracy.zero)
            if accuracy.limit(value) > allowed * (1 + _ROUNDING):
                yield accuracy.instrument or role
    if point.dp is None and (error := drop_error(row)) is not None and error > RELATIVE_ERRORS["dp"] * row.dp:
        yield "P1 − P2"


def drop_error(row: Row) -> float | None:
    """The error limit of ΔP, be it measured or taken as P1 − P2."""
    point, accuracy = row.point, row.point.accuracy
    if point.dp is not None:
        return accuracy["dp"].limit(point.dp) if "dp" in accuracy else None
    if point.p1 is None or point.p2 is None or not {"p1", "p2"} <= accuracy.keys():
        return None
    return accuracy["p1"].limit(point.p1) + accuracy["p2"].limit(point.p2)
