"""The stand as a procedure sees it: roles and goals, never devices."""

from collections.abc import Callable, Sequence
from statistics import median
from typing import Any, NoReturn

from standrig.base.errors import InputError
from standrig.base.text import Text
from standrig.base.units import STANDARD_ATMOSPHERE, unit
from standrig.method.conditions import RELATIVE_ERRORS, STROKE_TOLERANCE
from standrig.method.points import Direction, Point, Role
from standrig.method.result import Result
from standrig.stand import zeroing
from standrig.stand.interlocks import gauge_value, is_watched, limits_of
from standrig.stand.scan import Scan

from .asking import Asker
from .controls import Stopped
from .ledger import Ledger
from .measuring import Measurer
from .pulse import Pulse
from .steering import Goal, Steering
from .view import Entry

__all__ = ["Bench", "Goal"]


class Bench:
    """Every method may raise to stop or restart the procedure, which must let that pass."""

    def __init__(
        self,
        pulse: Pulse,
        asker: Asker,
        measurer: Measurer,
        ledger: Ledger,
        note: Callable[[str, Text], None],
    ) -> None:
        self._pulse, self._asker, self._measurer, self._ledger, self._note = (
            pulse,
            asker,
            measurer,
            ledger,
            note,
        )
        self._steering, self._stand = Steering(pulse, asker), pulse.rig.stand
        self._opening: float | None = None
        self._mounting: tuple[Direction | None] | None = None
        self._zeroed = False

    @property
    def by_mass(self) -> bool:
        """Whether flows are in kg/s, and not in m³/s."""
        return self._stand.flow_kind == "mass_flow"

    @property
    def atmospheric(self) -> float:
        return self._pulse.scan.atmospheric or STANDARD_ATMOSPHERE

    @property
    def has_back_pressure(self) -> bool:
        return self._stand.has_actuator("back_pressure")

    def limit(self, role: Role) -> float:
        """The most that the stand allows and its sensors read. P1 and P2 are gauge."""
        tops = [
            m.covered[1] for m in self._pulse.rig.meters.values() if m.role == role and self._is_plain(m.name)
        ]
        allowed = [each.value for each in limits_of(self._stand) if each.role == role and each.upper]
        return min(*allowed, max(tops, default=float("inf")), float("inf"))

    def least(self, role: Role) -> float:
        """The smallest flow or ΔP that the stand's sensors read as accurately as the standard asks."""
        lows = []
        for name, meter in self._pulse.rig.meters.items():
            spare = RELATIVE_ERRORS[role] - meter.accuracy.percent_of_reading / 100
            if meter.role == role and self._is_plain(name) and spare > 0:
                lows.append(max(meter.accuracy.limit(0.0) / spare, meter.covered[0]))
        return min(lows, default=0.0)

    def show(self, step: Text, counter: tuple[Text, int, int] | None = None) -> None:
        self._pulse.display.show(step=step, counter=counter)

    def taken(self, slot: str) -> Point | None:
        """The point that fills this slot, unless it is to be measured (again)."""
        point = self._ledger.latest(slot)
        return point if point and point.excluded is None else None

    def former(self, slot: str) -> Point | None:
        """The point that was here before someone asked for it to be measured again."""
        return None if self.taken(slot) else self._ledger.latest(slot)

    def reduce(self, points: Sequence[Point]) -> Result:
        """Of points at one opening, without the uncertainty."""
        return self._ledger.reduce(points)

    def read(self, role: Role) -> float:
        return self._steering.actuators.read(role)

    def steer(self, level: Goal, outlet: Goal | None = None) -> bool:
        """False if the stand cannot get there. With no `outlet`, the back-pressure valve is fully open."""
        return self._steering.steer(level, outlet)

    def shut_off(self) -> None:
        self._steering.shut_off()

    def set_opening(self, opening: float) -> None:
        """From the seat (8.1.5), with the flow off so that the shut valve takes no surge."""
        if opening == self._opening:
            return
        self._opening = None
        self._pulse.display.show(opening=opening)
        self.shut_off()
        self._steering.put("stroke", 0.0, Text("Shut the valve under test down to its seat."))
        if self._stand.is_automatic("stroke"):
            self._drive_stroke(opening)
        elif self._pulse.recent("stroke") is not None:
            self._steering.follow_stroke(opening, 0.8 * STROKE_TOLERANCE)
        else:
            text = Text("Open the valve under test to {value} %, without going past it.", value=opening)
            self._steering.put("stroke", opening / 100, text)
        self._opening = opening

    def mount(self, instruction: Text, forced_open: Direction | None = None) -> None:
        """Have the valve held open, turned round or set free, with the flow off."""
        if self._mounting == (forced_open,) or (self._mounting is None and forced_open is None):
            return
        self.shut_off()
        self._asker.ask(instruction)
        if simulation := self._asker.simulation:
            simulation.remount(forced_open=forced_open is not None, reverse=forced_open == "reverse")
        self._mounting, self._opening = (forced_open,), None

    def zero_transducers(self) -> None:
        """Once a sitting, with the flow off and the valve open, so that ΔP is truly nothing."""
        pulse = self._pulse
        if self._zeroed or not self._stand.is_wired("dp"):
            return
        self.shut_off()
        pulse.display.show(phase="measuring", instruction=Text("Zeroing the ΔP transducers. Touch nothing."))
        pulse.wait(3 * self._stand.response_time)
        try:
            zeros = zeroing.find_zeros(
                pulse.rig, [pulse.tick() for _ in range(zeroing.SCANS)], gauges_too=False
            )
        except InputError as error:
            self._note("alarm", error.text)
        else:
            self._note("zeroed", zeroing.describe_zeros(zeros))
            pulse.rig.set_zeros(zeros)
        self._zeroed = True

    def ask_leak(self) -> float:
        """The seat leak in m³/s, which no stand's flowmeter is fine enough to read."""
        entry = Entry("leak", Text("Seat leak"), unit("cm3/min"))
        return self._asker.ask(
            Text("Measure the seat leak and enter it."),
            [entry],
            simulated=lambda simulation: {"leak": simulation.seat_leak()},
            objection=lambda values: Text("A leak cannot be negative.") if values["leak"] < 0 else None,
        ).values["leak"]

    def pressure_at_change(self, toward: Goal, flow: float, opens: bool) -> float | None:
        """Creep toward the goal. Gives P1, gauge, just before the flow crossed `flow`."""
        watched = is_watched(self._stand, "flow") and is_watched(self._stand, "p1")
        technician = self._asker.technician
        if not watched and (technician is None or self._stand.is_automatic("supply")):
            return self._ask_pressure_at_change(toward, opens)
        before: list[float] = []
        changed = False

        def watch(scan: Scan) -> None:
            nonlocal changed
            if technician and not watched:
                p1, now = technician.gauge("p1"), technician.gauge("flow")
            else:
                p1, now = gauge_value(scan, "p1") or 0.0, gauge_value(scan, "flow") or 0.0
                if not p1 or (scan.roles["flow"].value is None and "flow" not in scan.below_range):
                    return
            changed |= (now > flow) == opens
            if not changed:
                before.append(p1)

        with self._pulse.watching(watch):
            self._steering.creep(toward, lambda: changed)
        return median(before[-3:]) if changed and before else None

    def measure(self, slot: str, settling: float, **fields: Any) -> Point:
        """Settle and average, without storing. `fields` are those of a `Point`."""
        if positioned := self._opening is not None:
            fields = {"opening": self._opening, "from_seat": True} | fields
        return self._measurer.measure(slot, settling, positioned, **fields)

    def keep(self, point: Point) -> Point:
        return self._ledger.keep(point)

    def take(self, slot: str, settling: float, **fields: Any) -> Point:
        return self.keep(self.measure(slot, settling, **fields))

    def abort(self, why: Text) -> NoReturn:
        raise Stopped(why)

    def forget_settings(self) -> None:
        """The safe state has moved the valves."""
        self._steering.forget()
        self._opening = None

    def _is_plain(self, sensor: str) -> bool:
        meter = self._pulse.rig.meters[sensor]
        return meter.kind in ("pressure", self._stand.flow_kind) and meter.reference != "absolute"

    def _drive_stroke(self, opening: float) -> None:
        """It stops short and closes the gap by the stroke sensor, so that it never has to come back."""
        actuators = self._steering.actuators
        measured = opening < 100 and self._pulse.recent("stroke") is not None
        position = max(opening - 1, opening / 2) / 100 if measured else opening / 100
        actuators.move("stroke", position, patience=2)
        for _ in range(5 if measured else 0):
            if (gap := opening - actuators.read("stroke")) < 0.3 * STROKE_TOLERANCE:
                break
            position = min(position + gap / 100, 1.0)
            actuators.move("stroke", position)

    def _ask_pressure_at_change(self, toward: Goal, opens: bool) -> float | None:
        if self._stand.is_automatic("supply"):
            self._asker.ask(
                Text("The pressure will now change. Watch P1 for the moment when the valve moves.")
            )
            self.steer(toward)
        text = (
            Text("Raise the pressure slowly, and enter P1 at which the valve pops.")
            if opens
            else Text("Lower the pressure slowly, and enter P1 at which the valve closes.")
        )
        dial = next(iter(self._stand.sensors_of("p1").values()), None)
        entry = Entry("p1", Text("P1, gauge"), dial.scale if dial else unit("kPa"), optional=True)
        return self._asker.ask(text, [entry]).values.get("p1")
