"""Asking for a flow: an actuator moves if the stand has one, and the technician is told if not."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from standrig.base.text import Text
from standrig.base.units import Kind
from standrig.method.points import Role
from standrig.stand.interlocks import is_watched, limits_of
from standrig.stand.scan import ActuatorRole, Scan

from . import instructions
from .asking import Asker
from .hands import Actuators, SimulatedHands
from .pulse import Pulse
from .servo import Aim, Read, Servo
from .view import Target

_MOST_ROUNDS = 10
_NO_PRESSURE = 10e3


@dataclass(frozen=True)
class Goal:
    """P1 and P2 are gauge, and a flow is of the stand's `flow_kind`."""

    role: Role
    value: float
    tolerance: float


class Steering:
    def __init__(self, pulse: Pulse, asker: Asker) -> None:
        self._pulse, self._asker, self._stand = pulse, asker, pulse.rig.stand
        self.actuators = Actuators(pulse, asker)
        limits = limits_of(self._stand)
        self._servo = Servo(self.actuators, limits)
        self._stand_in = Servo(SimulatedHands(pulse, asker.simulation), limits) if asker.simulation else None
        by_speed = self._stand.is_automatic("pump") and "supply" not in self._stand.actuators
        self._source: ActuatorRole = "pump" if by_speed else "supply"
        self.forget()

    def forget(self) -> None:
        """After the safe state nothing is where it was left."""
        self._flowing: bool | None = None
        self._pumping = self._outlet_open = False

    def steer(self, level: Goal, outlet: Goal | None) -> bool:
        """The supply sets the level. The back-pressure valve sets P2 in proportion to it, which the supply
        then hardly disturbs. With no `outlet` that valve is opened fully."""
        self._prepare(open_outlet=outlet is None)
        supply = Aim(self._source, level.role, level.value - level.tolerance, level.value + level.tolerance)
        back = _proportion(level, outlet) if outlet and self._stand.has_actuator("back_pressure") else None
        was_flowing, self._flowing = bool(self._flowing), True
        self._outlet_open &= back is None
        if back and outlet and self._all_by_eye(supply, back):
            text = instructions.both_by_hand(self._shown(level), self._shown(outlet))
            if stand_in := self._technician:
                self._pulse.display.show(phase="adjusting", instruction=text)
                return self._alternate(supply, back, was_flowing, stand_in.seek, stand_in.hands.read)
            self._asker.ask(text)
            self.actuators.forget_dials()
            return True
        return self._alternate(supply, back, was_flowing, self._seek, self.actuators.read)

    def creep(self, goal: Goal, until: Callable[[], bool]) -> None:
        aim = Aim(self._source, goal.role, goal.value - goal.tolerance, goal.value + goal.tolerance)
        with self._showing(aim, slowly=True):
            if servo := self._servo_for(aim.actuator):
                servo.creep(aim, until)
            else:
                self._follow_person(lambda: until() or aim.is_met(self.actuators.read), hold=0)

    def shut_off(self) -> None:
        if self._flowing is not False:
            self.put(self._source, 0.0, Text("Shut the supply valve."))
            self._flowing = False

    def put(self, actuator: ActuatorRole, position: float, by_hand: Text) -> None:
        """To a position that needs no reading."""
        if self._stand.is_automatic(actuator):
            self._pulse.display.show(
                phase="adjusting", instruction=Text("The stand is moving its valves."), target=None
            )
            self.actuators.move(actuator, position)
            return
        self._asker.ask(by_hand)
        self.actuators.forget_dials()
        if simulation := self._asker.simulation:
            simulation.turn(actuator, position)
            self._pulse.wait(2 * self._stand.response_time)

    def follow_stroke(self, opening: float, tolerance: float) -> None:
        """Show the bar until the technician has set this opening."""
        aim = Aim("stroke", "stroke", opening - tolerance, opening + tolerance)
        with self._showing(aim):
            self._follow_person(lambda: self._technician is not None or aim.is_met(self.actuators.read))
            if stand_in := self._technician:
                stand_in.hands.move("stroke", opening / 100, patience=2)

    @property
    def _technician(self) -> Servo | None:
        return self._stand_in if self._asker.technician else None

    def _servo_for(self, actuator: ActuatorRole) -> Servo | None:
        return self._servo if self._stand.is_automatic(actuator) else self._technician

    def _prepare(self, open_outlet: bool) -> None:
        starting = self._flowing is None or not self._pumping
        if self._stand.has_actuator("back_pressure") and (open_outlet or starting) and not self._outlet_open:
            self.put("back_pressure", 1.0, Text("Open the back-pressure valve fully."))
            self._outlet_open = True
        if starting:
            self.shut_off()
            if self._source == "supply" and "pump" in self._stand.actuators:
                self.put("pump", 1.0, Text("Start the pump."))
            self._pumping = True

    def _all_by_eye(self, supply: Aim, back: Aim) -> bool:
        by_hand = not any(self._stand.is_automatic(aim.actuator) for aim in (supply, back))
        return by_hand and not all(is_watched(self._stand, aim.role) for aim in (supply, back))

    def _alternate(
        self, supply: Aim, back: Aim | None, flowing: bool, seek: Callable[[Aim], bool], read: Read
    ) -> bool:
        if back is None:
            return seek(supply)
        if not flowing:
            seek(supply)
        for _ in range(_MOST_ROUNDS):
            if _is_dry(supply, read) and not seek(supply) and _is_dry(supply, read):
                return False
            before = self._positions()
            proportioned = back.is_met(read) or seek(back)
            level = seek(supply)
            if back.is_met(read):
                return level
            if self._positions() == before and (not proportioned or any(before)):
                return level and proportioned
        return False

    def _positions(self) -> list[float | None]:
        servos = {role: self._servo_for(role) for role in (self._source, "back_pressure")}
        return [servo.hands.position(role) if servo else None for role, servo in servos.items()]

    def _seek(self, aim: Aim) -> bool:
        if not (self._servo_for(aim.actuator) or is_watched(self._stand, aim.role)):
            scale = aim.per(self.actuators.read)
            self._asker.ask(
                instructions.by_hand(self._shown(Goal(aim.role, aim.middle * scale, 0), aim.actuator))
            )
            self.actuators.forget_dials()
            return True
        with self._showing(aim):
            if self._servo_for(aim.actuator) is None and not aim.is_met(self.actuators.read):
                self._follow_person(lambda: self._technician is not None or aim.is_met(self.actuators.read))
            servo = self._servo_for(aim.actuator)
            return servo.seek(aim) if servo else aim.is_met(self.actuators.read)

    def _follow_person(self, done: Callable[[], bool], hold: float = 0.5) -> None:
        """Until `done` has held for this share of the response time, or the technician says to go on."""
        pulse, since = self._pulse, None
        pulse.controls.go_on = False
        while not pulse.controls.go_on:
            pulse.idle()
            since = (since or pulse.clock.now()) if done() else None
            if since and pulse.clock.now() - since >= hold * self._stand.response_time:
                break
        pulse.controls.go_on = False

    def _shown(self, goal: Goal, actuator: ActuatorRole | None = None, actual: float | None = None) -> Target:
        kinds: dict[Role, Kind] = {"flow": self._stand.flow_kind, "stroke": "percent"}
        kind = kinds.get(goal.role, "pressure")
        return Target(goal.role, kind, goal.value, goal.tolerance, actual, actuator)

    @contextmanager
    def _showing(self, aim: Aim, slowly: bool = False) -> Iterator[None]:
        pulse, automatic = self._pulse, self._stand.is_automatic(aim.actuator)

        def show(_: Scan) -> None:
            scale = aim.per(lambda role: self.actuators.glance(role) or 0.0)
            goal = Goal(aim.role, aim.middle * scale, (aim.high - aim.low) / 2 * scale)
            target = self._shown(goal, aim.actuator, self.actuators.glance(aim.role))
            text = instructions.setting(target) if automatic else instructions.by_hand(target, slowly=slowly)
            if pulse.display.view.prompt is None:
                pulse.display.show(
                    phase="adjusting", instruction=text, target=target, settling_left=None, steady=None
                )

        show(pulse.scan)
        try:
            with pulse.watching(show):
                yield
        finally:
            pulse.display.show(target=None)


def _is_dry(supply: Aim, read: Read) -> bool:
    """With the supply shut, no turn of the back-pressure valve could raise P2."""
    return read("p2") < _NO_PRESSURE and supply.measure(read) < 0.02 * supply.middle


def _proportion(level: Goal, outlet: Goal) -> Aim:
    """P2 over the valve's ΔP, or over the square of the flow."""

    def ratio(p2: float) -> float:
        divisors = {"flow": level.value**2, "dp": level.value, "p1": max(level.value - p2, 1.0)}
        return max(p2, 1.0) / divisors[level.role]

    def divisor(read: Read) -> float:
        return read("flow") ** 2 if level.role == "flow" else read("dp")

    low, high = ratio(outlet.value - outlet.tolerance), ratio(outlet.value + outlet.tolerance)
    return Aim("back_pressure", "p2", low, high, divisor)
