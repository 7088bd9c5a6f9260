"""Clause 8.3.6: Kv at each opening, then sweeps of ΔP through the onset of cavitation to choking."""

from collections.abc import Sequence
from typing import Literal

from pydantic import Field

from standrig.base.language import N_
from standrig.base.model import Duration, GaugePressure
from standrig.base.text import Text
from standrig.method import fluid
from standrig.method.points import Point
from standrig.method.result import Cavitation
from standrig.method.rows import ROOM_TEMPERATURE
from standrig.method.sweeps import IN_A_ROW
from standrig.running.bench import Bench, Goal
from standrig.running.procedure import Procedure
from standrig.stand.checking import Needs

from .kv import KvSettings
from .placing import Guess, guess_from, next_place
from .series import Series, drop_of, flow_of

_USUAL_SWEEP = 12
_MOST_IN_SWEEP = 120
_PLACE_TOLERANCE = 0.006
_NO_GAIN = 0.002


class CavitationSettings(KvSettings):
    sweeps: int = Field(3, ge=1, le=20, title=N_("Sweeps at each opening"))
    sweep_kind: Literal["constant-p1", "rising-p1"] = Field("constant-p1", title=N_("Kind of sweep"))
    inlet_pressure: GaugePressure = Field(1.6e6, ge=50e3, title=N_("Highest P1 in a sweep"))
    sweep_settling: Duration = Field(15.0, ge=0, le=3600, title=N_("Settling time in a sweep"))
    even_step: float | None = Field(
        None,
        ge=0.008,
        le=0.1,
        title=N_("Even step of ΔP/(P1 − Pv)"),
        description=N_("Leave empty to put the points where the curve bends."),
    )


class CavitationTest(Procedure[CavitationSettings]):
    title = Text("Kv and cavitation Kc, Km")
    reduced_as = "cavitation"
    settings_model = CavitationSettings

    def needs(self) -> Needs:
        return {"flow": None, "dp": self.settings.drops, "p1": None, "temperature": None}

    def expected_points(self) -> int:
        return len(self.settings.openings) * self.settings.points + self._sweep_points

    def expected_seconds(self) -> float:
        return super().expected_seconds() - self._sweep_points * (
            self.settings.settling - self.settings.sweep_settling
        )

    def run(self, bench: Bench) -> None:
        series = Series(bench, self.setup, self.settings)
        guess = None
        for opening in self.settings.openings:
            points = series.at_opening(opening)
            for number in range(1, self.settings.sweeps + 1):
                points += self._sweep(bench, opening, number, points, guess)
                guess = guess_from(_reduced(bench, points)) or guess

    @property
    def _sweep_points(self) -> int:
        return len(self.settings.openings) * self.settings.sweeps * _USUAL_SWEEP

    def _sweep(
        self, bench: Bench, opening: float, sweep: int, earlier: list[Point], guess: Guess | None
    ) -> list[Point]:
        points: list[Point] = []
        inlet = self._inlet_pressure(bench, earlier[0])
        top = inlet / (inlet + bench.atmospheric) - 0.005
        for number in range(1, _MOST_IN_SWEEP + 1):
            slot = f"{opening:g}/s{sweep}/{number}"
            if (point := bench.taken(slot)) is None:
                found, former = _reduced(bench, earlier + points), bench.former(slot)
                positive, choked = _tally(found, sweep, points)
                if not former and (choked >= IN_A_ROW or _is_stuck(points, found)):
                    break
                counter = (
                    (Text("Positive ΔQ in a row"), positive)
                    if positive < IN_A_ROW
                    else (Text("Choked points"), choked)
                )
                bench.show(
                    Text("Opening {opening} %, sweep {sweep}", opening=opening, sweep=sweep),
                    (*counter, IN_A_ROW),
                )
                bench.set_opening(opening)
                after = _place_of(points[-1]) if points else None
                place = (
                    _place_of(former)
                    if former
                    else next_place(after, guess, sweep, top, self.settings.even_step)
                )
                self._go_to(bench, place, inlet, (earlier + points)[-1])
                point = bench.take(slot, self.settings.sweep_settling, sweep=sweep)
            points.append(point)
        return points

    def _inlet_pressure(self, bench: Bench, kv_point: Point) -> float:
        """As high as allowed, since the atmosphere at the outlet bounds ΔP/P1 less the higher P1 is."""
        by_flow = drop_of(kv_point) * (0.85 * bench.limit("flow") / max(flow_of(kv_point), 1e-12)) ** 2 / 0.8
        limits = (0.85 * bench.limit(role) for role in ("p1", "dp", "p2"))
        return max(min(self.settings.inlet_pressure, by_flow, *limits), 50e3)

    def _go_to(self, bench: Bench, place: float, inlet: float, last: Point) -> None:
        vapour = fluid.vapour_pressure(last.t or ROOM_TEMPERATURE)
        if self.settings.sweep_kind == "constant-p1" and bench.has_back_pressure:
            head = inlet + bench.atmospheric - vapour
            outlet = max(inlet - place * head, 1e3)
            bench.steer(Goal("p1", inlet, 0.04 * inlet), Goal("p2", outlet, _PLACE_TOLERANCE * head))
            return
        # Clause 8.3.6.4.4: the outlet is open, and P2 is whatever the flow makes it.
        outlet = (last.p1 or 0.0) - drop_of(last) if last.sweep else bench.atmospheric
        low, high = (
            min(x / (1 - x) * (outlet - vapour), inlet)
            for x in (place - _PLACE_TOLERANCE, min(place + _PLACE_TOLERANCE, 0.995))
        )
        bench.steer(Goal("dp", (low + high) / 2, max((high - low) / 2, 0.02 * high)))


def _reduced(bench: Bench, points: Sequence[Point]) -> Cavitation | None:
    return next(iter(bench.reduce(points).cavitation), None)


def _place_of(point: Point) -> float:
    inlet = point.p1 or (point.p2 or 0.0) + drop_of(point)
    return min(max(drop_of(point) / (inlet - fluid.vapour_pressure(point.t or ROOM_TEMPERATURE)), 0.02), 0.98)


def _tally(found: Cavitation | None, sweep: int, points: Sequence[Point]) -> tuple[int, int]:
    """Positive ΔQ in a row, and the choked points after them that no later sweep will put in doubt."""
    tally = next((each for each in found.sweeps if each.number == sweep), None) if found else None
    if found is None or tally is None:
        return 0, 0
    surely = found.km_interval[1] if found.km_interval else 1.0
    return tally.positive_run, min(tally.choked, sum(_place_of(point) > surely for point in points))


def _is_stuck(points: Sequence[Point], found: Cavitation | None) -> bool:
    """The stand gives no more ΔP. If the flow has choked, the five points can still be taken there."""
    tries = IN_A_ROW if found and found.km_refined else 2
    if found and found.reference_slope is None:
        return True
    return len(points) > tries and _place_of(points[-1]) - _place_of(points[-1 - tries]) < _NO_GAIN * tries
