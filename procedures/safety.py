"""Clause 8.4: a safety valve's seat leak, popping, discharge at full lift, and reseating."""

import math

from pydantic import Field

from standrig.base.errors import InputError
from standrig.base.language import N_
from standrig.base.model import Duration
from standrig.base.text import Text
from standrig.method import fluid
from standrig.method.formulas import greatest_full_lift_pressure
from standrig.method.points import Point
from standrig.method.rows import ROOM_TEMPERATURE
from standrig.method.setup import Setup
from standrig.running.bench import Bench, Goal
from standrig.running.procedure import Procedure, Settings
from standrig.stand.checking import Needs

from .series import OUTLET, Openings

_OPEN_FROM = 0.03
"""The share of the seat's ideal flow that tells an open valve from a leaking one."""
_CYCLE_TIME = 300.0


class SafetySettings(Settings):
    settling: Duration = Field(15.0, ge=0, le=3600, title=N_("Settling time"))
    cycles: int = Field(5, ge=1, le=50, title=N_("Cycles"))
    lifts: Openings = Field((), title=N_("Forced lifts, %"))


class SafetyValveTest(Procedure[SafetySettings]):
    title = Text("Safety valve α")
    reduced_as = "safety"
    settings_model = SafetySettings

    def __init__(self, settings: SafetySettings, setup: Setup) -> None:
        super().__init__(settings, setup)
        valve = setup.valve
        if valve.set_pressure is None or valve.seat_diameter is None:
            raise InputError(Text("A safety valve's test needs its set pressure and its seat diameter."))
        self._seat, self._set = valve.seat_diameter, valve.set_pressure
        self._full_lift = valve.full_lift_pressure or greatest_full_lift_pressure(self._set)
        self._working = valve.working_pressure or 0.9 * self._set
        if not self._working <= self._set < self._full_lift:
            raise InputError(Text("The working, set and full-lift pressures must rise in that order."))
        if 100 in settings.lifts:
            raise InputError(Text("Leave 100 % out of the forced lifts: the cycles measure full lift."))

    def needs(self) -> Needs:
        return {**super().needs(), "p1": (self._working, self._full_lift)}

    def expected_points(self) -> int:
        return self.settings.cycles * (1 + len(self.settings.lifts))

    def expected_seconds(self) -> float:
        return super().expected_seconds() + self.settings.cycles * _CYCLE_TIME

    def run(self, bench: Bench) -> None:
        numbers = range(1, self.settings.cycles + 1)
        for number in numbers:
            slot = f"cycle/{number}"
            if self._leaks((bench.taken(slot) or self._cycle(bench, slot, number)).leak):
                bench.abort(Text("The seat leaks more than is permitted, so the test stops here."))
        for lift in self.settings.lifts:
            for number in numbers:
                if bench.taken(slot := f"{lift:g}/{number}") is None:
                    self._show(bench, Text("Lift {lift} %", lift=lift), number)
                    bench.mount(
                        Text("Take the spring off, and fit the device that sets the lift."), "forward"
                    )
                    bench.set_opening(lift)
                    self._hold_full_lift(bench)
                    bench.take(slot, self.settings.settling, sweep=number)

    def _cycle(self, bench: Bench, slot: str, number: int) -> Point:
        self._show(bench, Text("Seat leak"), number)
        bench.mount(Text("Put the spring back, so that the valve opens by itself."))
        bench.shut_off()
        bench.steer(Goal("p1", 0.99 * self._working, 0.01 * self._working))
        leak = None if self.setup.valve.leak_limit is None else bench.ask_leak()
        if self._leaks(leak):
            return bench.keep(Point(key=slot, sweep=number, leak=leak))
        self._show(bench, Text("Popping"), number)
        flow = _OPEN_FROM * self._ideal_flow(bench)
        popping = bench.pressure_at_change(
            Goal("p1", self._full_lift, 0.01 * self._full_lift), flow, opens=True
        )
        self._show(bench, Text("Full lift"), number)
        self._hold_full_lift(bench)
        point = bench.measure(slot, self.settings.settling, sweep=number, leak=leak, popping_pressure=popping)
        self._show(bench, Text("Reseating"), number)
        reseat = bench.pressure_at_change(Goal("p1", 0.4 * self._set, 0.02 * self._set), flow, opens=False)
        return bench.keep(point.replace(reseat_pressure=reseat))

    def _hold_full_lift(self, bench: Bench) -> None:
        backed = self.setup.medium == "water" and self._full_lift > 2 * OUTLET.value
        bench.steer(Goal("p1", self._full_lift, 0.008 * self._full_lift), OUTLET if backed else None)

    def _leaks(self, leak: float | None) -> bool:
        limit = self.setup.valve.leak_limit
        return leak is not None and limit is not None and leak > limit

    def _ideal_flow(self, bench: Bench) -> float:
        area, inlet = math.pi / 4 * self._seat**2, self._set + bench.atmospheric
        if self.setup.medium == "water":
            density, flux = 1000.0, math.sqrt(2 * 1000.0 * self._set)
        else:
            density = fluid.air_density(ROOM_TEMPERATURE, inlet)
            flux = fluid.flow_function(bench.atmospheric / inlet) * math.sqrt(2 * density * inlet)
        return area * flux / (1 if bench.by_mass else density)

    def _show(self, bench: Bench, title: Text, number: int) -> None:
        bench.show(
            Text("{title}, cycle {number} of {count}", title=title, number=number, count=self.settings.cycles)
        )
