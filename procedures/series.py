"""The points of one position for ζ or Kv: steps of ΔP in turbulent flow, clear of cavitation."""

import math
from collections.abc import Callable, Sequence
from typing import Annotated, Any

from pydantic import AfterValidator, Field

from standrig.base.errors import InputError
from standrig.base.language import N_
from standrig.base.model import PressureDrop
from standrig.base.text import Text
from standrig.method import conditions
from standrig.method.points import Point
from standrig.method.rows import ROOM_TEMPERATURE, resolve
from standrig.method.setup import Setup
from standrig.running.bench import Bench, Goal
from standrig.running.procedure import Settings

LEAST_OUTLET = 1.4 * conditions.LEAST_OUTLET_PRESSURE
OUTLET = Goal("p2", LEAST_OUTLET + 40e3, 70e3)
"""Keeps P2 above the 0.2 MPa of clause 8.1.2, where ΔP is too small for cavitation to matter."""
_OUTLET_RATIOS = (5.0, 2.5, 0.0)
"""P2 over ΔP. The first keeps even a ball valve from cavitating; the others are for weaker pumps."""
_MARGIN = 1.1


def _distinct(openings: tuple[float, ...]) -> tuple[float, ...]:
    if len(set(openings)) < len(openings) or not all(0 < each <= 100 for each in openings):
        raise InputError(Text("give each opening once, above 0 and up to 100 %"))
    return openings


Openings = Annotated[tuple[float, ...], AfterValidator(_distinct)]
ALL_OPENINGS = (5.0, 10.0, 20.0, 30.0, 40.0, 50.0, 60.0, 70.0, 80.0, 90.0, 100.0)


class SeriesSettings(Settings):
    points: int = Field(7, ge=1, le=50, title=N_("Points at each opening"))
    first_drop: PressureDrop = Field(50e3, ge=100, title=N_("ΔP of the first point"))
    step: PressureDrop = Field(22e3, ge=100, title=N_("Step of ΔP"))

    @property
    def drops(self) -> tuple[float, float]:
        return self.first_drop, self.first_drop + (self.points - 1) * self.step


def flow_of(point: Point) -> float:
    return point.q or point.g or 0.0


def drop_of(point: Point) -> float:
    return point.dp if point.dp is not None else (point.p1 or 0.0) - (point.p2 or 0.0)


def flow_at_reynolds(bench: Bench, setup: Setup, reynolds: float) -> float:
    """In the stand's kind of flow, at room temperature; callers add a margin."""
    p1 = bench.atmospheric + (0.0 if setup.medium == "air" else LEAST_OUTLET)
    row = resolve(Point(key="", p1=p1, dp=1e3, t=ROOM_TEMPERATURE, g=1.0), setup)
    return reynolds / row.reynolds * (row.g if bench.by_mass else row.q)


class Series:
    def __init__(self, bench: Bench, setup: Setup, settings: SeriesSettings) -> None:
        self._bench, self._setup, self._settings = bench, setup, settings
        self._ratios = list(_OUTLET_RATIOS)

    def at_opening(self, opening: float, reynolds: float = conditions.TURBULENT_FROM) -> list[Point]:
        def prepare() -> None:
            self._bench.set_opening(opening)
            self._bench.zero_transducers()

        return self.take(f"{opening:g}", Text("Opening {opening} %", opening=opening), prepare, reynolds)

    def take(
        self, name: str, title: Text, prepare: Callable[[], None], reynolds: float, **fields: Any
    ) -> list[Point]:
        bench, count = self._bench, self._settings.points
        self._ratios = list(_OUTLET_RATIOS)
        points: list[Point] = []
        for number in range(1, count + 1):
            slot = f"{name}/{number}"
            if (point := bench.taken(slot)) is None:
                bench.show(
                    Text("{title}, point {number} of {count}", title=title, number=number, count=count)
                )
                prepare()
                if former := bench.former(slot):
                    self._set_drop(max(drop_of(former), 100.0), 0.1 * self._settings.step)
                elif points:
                    self._step_from(points)
                else:
                    self._find_first(reynolds)
                point = bench.take(slot, self._settings.settling, **fields)
            points.append(point)
        return points

    def _find_first(self, reynolds: float) -> None:
        bench, settings = self._bench, self._settings
        tolerance = min(0.25 * settings.step, 0.2 * settings.first_drop)
        if not self._set_drop(settings.first_drop, tolerance):
            return
        drop, flow = bench.read("dp"), bench.read("flow")
        needed = _MARGIN * max(flow_at_reynolds(bench, self._setup, reynolds), bench.least("flow"))
        if 0 < flow < needed:
            room = self._ceiling(drop, flow) - (settings.points - 1) * settings.step * _MARGIN
            if (wanted := min(drop * (needed / flow) ** 2, room)) > drop + tolerance:
                self._set_drop(wanted, 0.03 * wanted)

    def _step_from(self, points: Sequence[Point]) -> None:
        """Upward while the stand allows, then back down: the standard asks only that neighbours differ."""
        last, step = max(drop_of(points[-1]), 100.0), self._settings.step
        step = max(step, 0.08 * last)
        least = min(conditions.LEAST_STEP * _MARGIN, 0.75 * step)
        rising = len(points) < 2 or last - drop_of(points[-2]) > least / 2
        allowed = rising and last + step <= self._ceiling(last, flow_of(points[-1]))
        if allowed and (self._set_drop(last + step, step - least) or self._bench.read("dp") >= last + least):
            return
        if last - step >= 0.4 * last:
            self._set_drop(last - step, step - least)
        else:
            self._set_drop(0.75 * last, 0.05 * last)

    def _ceiling(self, drop: float, flow: float) -> float:
        bench = self._bench
        by_flow = drop * (0.9 * bench.limit("flow") / flow) ** 2 if flow > 0 else math.inf
        by_inlet = 0.85 * bench.limit("p1") / (1 if self._setup.medium == "air" else 4)
        return min(by_flow, by_inlet, 0.9 * bench.limit("dp"))

    def _set_drop(self, drop: float, tolerance: float) -> bool:
        bench, goal = self._bench, Goal("dp", drop, tolerance)
        if self._setup.medium == "air" or not bench.has_back_pressure:
            # Air leaves freely, which puts every point from 15 kPa on below the step in B at P2/P1 = 0.9.
            return bench.steer(goal)
        while True:
            highest = min(0.75 * bench.limit("p1") - drop, 0.75 * bench.limit("p2"))
            outlet = max(min(self._ratios[0] * drop, highest), LEAST_OUTLET + 20e3)
            if bench.steer(goal, Goal("p2", outlet, 0.18 * outlet)):
                return True
            if len(self._ratios) == 1 or outlet <= LEAST_OUTLET + 20e3:
                return False
            self._ratios.pop(0)
