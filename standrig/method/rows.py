"""A point with its fluid properties, and the pressures and flows that follow from those given."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from standrig.base.errors import InputError
from standrig.base.text import Amount, Text
from standrig.base.units import STANDARD_ATMOSPHERE, ZERO_CELSIUS

from . import fluid, formulas
from .findings import finding, not_checked, some
from .points import Point
from .result import Finding
from .setup import Setup

ROOM_TEMPERATURE = ZERO_CELSIUS + 20
_HIGHEST_PRESSURE = 100e6
_TEMPERATURES = {"water": (ZERO_CELSIUS, ZERO_CELSIUS + 350), "air": (150.0, 1000.0)}
_PLAUSIBLE = (1e-12, 1e9)
"""No flow or drop in SI lies outside these, and inside them no formula overflows."""


@dataclass(frozen=True, slots=True)
class Row:
    """`dp`, `q` and `g` mean something only if the row is usable."""

    point: Point
    setup: Setup
    p1: float | None
    p2: float | None
    dp: float
    q: float
    g: float
    density: float
    viscosity: float
    usable: bool

    @property
    def name(self) -> str:
        return name_of(self.point)

    @property
    def counts(self) -> bool:
        return self.usable and self.point.excluded is None

    @property
    def beta(self) -> float:
        return 1 - self.dp / self.p1 if self.p1 else 1.0

    @property
    def expansion(self) -> float:
        return fluid.expansion_factor(self.beta) if self.setup.medium == "air" else 1.0

    @property
    def reynolds(self) -> float:
        return formulas.reynolds(self.g, self.viscosity, self.setup.valve.dn)

    @property
    def atmospheric(self) -> float:
        return self.setup.ambient.pressure or STANDARD_ATMOSPHERE

    @property
    def state(self) -> dict[str, Any]:
        """The fields of a `PointState`."""
        point = self.point
        measured = (self.dp, self.q, self.g) if self.usable else (point.dp, point.q, point.g)
        return dict(zip(("dp", "q", "g"), measured, strict=True)) | {
            "key": point.key,
            "sample": point.sample,
            "sweep": point.sweep,
            "p1": self.p1,
            "p2": self.p2,
            "t": point.t,
            "density": self.density or None,
            "excluded": point.excluded,
        }


def name_of(point: Point) -> str:
    return point.source or point.key


def resolve(point: Point, setup: Setup) -> Row:
    p1, p2, dp = point.p1, point.p2, point.dp
    if dp is None and p1 is not None and p2 is not None:
        dp = p1 - p2
    elif dp is not None and p1 is None and p2 is not None:
        p1 = p2 + dp
    elif dp is not None and p2 is None and p1 is not None:
        p2 = p1 - dp
    flow = point.q if point.q is not None else point.g
    low, high = _PLAUSIBLE
    if (
        dp is None
        or flow is None
        or not (low < dp < high and low < flow < high)
        or (p1 is not None and dp >= p1)
    ):
        return Row(point, setup, p1, p2, 0.0, 0.0, 0.0, 0.0, 0.0, usable=False)
    density, viscosity = _properties(point, setup, p1)
    q, g = (flow, flow * density) if point.q is not None else (flow / density, flow)
    return Row(point, setup, p1, p2, dp, q, g, density, viscosity, usable=True)


def _properties(point: Point, setup: Setup, p1: float | None) -> tuple[float, float]:
    if setup.medium == "air" or (setup.procedure == "cavitation" and point.sweep is not None):
        for symbol, value in (("p1", p1), ("t", point.t)):
            if value is None:
                text = Text(
                    "{place}: {symbol} is missing, and this result depends on it. Add it.",
                    place=name_of(point),
                    symbol=symbol,
                )
                raise InputError(text)
    t, p = ROOM_TEMPERATURE if point.t is None else point.t, p1 or STANDARD_ATMOSPHERE
    coldest, hottest = _TEMPERATURES[setup.medium]
    possible = coldest <= t <= hottest and p <= _HIGHEST_PRESSURE
    if not possible or (setup.medium == "water" and p <= fluid.vapour_pressure(t)):
        text = Text(
            "{place}: the medium cannot be tested at {t} and {p} absolute. Check the values and their units.",
            place=name_of(point),
            t=Amount(t, "temperature"),
            p=Amount(p, "pressure"),
        )
        raise InputError(text)
    if setup.medium == "water":
        return setup.density or fluid.water_density(t, p), fluid.water_viscosity(t, p)
    density = fluid.safety_air_density if setup.procedure == "safety" else fluid.air_density
    return density(t, p), fluid.air_viscosity(t, p)


def keys_of(rows: Iterable[Row]) -> list[str]:
    return [row.point.key for row in rows]


def about(code: str, problem: Text, rows: Sequence[Row], clause: str | None = None) -> Iterator[Finding]:
    """One finding that names these rows, if there are any."""
    if rows:
        text = Text("{problem} Points: {points}.", problem=problem, points=some(row.name for row in rows))
        yield finding(code, text, keys_of(rows), clause)


def judge_rows(rows: Sequence[Row]) -> Iterator[Finding]:
    """What is wrong with the numbers themselves."""
    present = [row for row in rows if row.point.excluded is None]
    # A safety valve that fails its leak check is never opened, so that cycle has no flow.
    unusable = [row for row in present if not row.usable and row.point.leak is None]
    yield from about(
        "unusable_point",
        Text(
            "No value can be worked out: the flow or ΔP is missing or not above zero, or ΔP is not below P1."
        ),
        unusable,
    )
    usable = [row for row in present if row.usable]
    yield from about(
        "dp_mismatch",
        Text("The measured ΔP, which is the one used, disagrees with P1 − P2. Check the taps and the zeros."),
        [row for row in usable if _pressures_disagree(row.point)],
    )
    if any(row.p1 is None for row in usable):
        yield not_checked(
            "8.1.2", Text("the outlet pressure; P1 and P2 are missing, so atmospheric is assumed")
        )
    if any(row.point.t is None for row in usable):
        yield not_checked("4.12", Text("the temperature; it is missing, so 20 °C is assumed"))
    highest = fluid.COMPRESSIBILITY_PRESSURES[-1]
    yield from about(
        "outside_table",
        Text("P1 is above the 20 MPa at which the table of air's compressibility ends."),
        [row for row in usable if row.setup.medium == "air" and (row.p1 or 0) > highest],
        "A.3",
    )


def _pressures_disagree(point: Point) -> bool:
    if point.p1 is None or point.p2 is None or point.dp is None:
        return False
    allowed = 0.015 * point.dp + 0.0025 * point.p1
    accuracy = point.accuracy
    if {"p1", "p2", "dp"} <= accuracy.keys():
        readings = ((accuracy["p1"], point.p1), (accuracy["p2"], point.p2), (accuracy["dp"], point.dp))
        allowed = max(sum(each.limit(value) + each.resolution for each, value in readings), 0.005 * point.dp)
    return abs(point.p1 - point.p2 - point.dp) > allowed
