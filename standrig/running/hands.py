"""Who turns the valves for the servo: the stand's actuators, or the simulated technician."""

from standrig.base.text import Text
from standrig.method.points import Role
from standrig.stand.interlocks import Tripped, gauge_value, is_watched
from standrig.stand.scan import ActuatorRole, Scan
from standrig.stand.sensorspec import ROLE_NAMES, SensorRole
from standrig.stand.simulation import Simulation

from .asking import Asker
from .pulse import Pulse

_PATIENCE = 20.0
"""Seconds without the reading that is steered by."""


class Actuators:
    def __init__(self, pulse: Pulse, asker: Asker) -> None:
        self._pulse, self._asker, self._rig = pulse, asker, pulse.rig
        self._typed: dict[Role, float] = {}

    def position(self, actuator: ActuatorRole) -> float:
        return self._rig.positions.get(actuator, 0.0)

    def move(self, actuator: ActuatorRole, position: float, patience: float = 1.0) -> None:
        self.forget_dials()
        for each in self._rig.ramp(actuator, position):
            self._pulse.confirmed(self._rig.command(actuator, each))
            if each != position:
                self._pulse.tick()
        self._pulse.wait(patience * self._rig.stand.response_time)

    def forget_dials(self) -> None:
        self._typed.clear()

    def glance(self, role: Role) -> float | None:
        return self._pulse.recent(role) if is_watched(self._rig.stand, role) else self._typed.get(role)

    def read(self, role: Role) -> float:
        if not is_watched(self._rig.stand, role):
            if role not in self._typed:
                self._typed[role] = self._ask_for(role)
            return self._typed[role]
        pulse = self._pulse
        deadline = pulse.clock.now() + _PATIENCE
        while (value := pulse.recent(role)) is None:
            if role in pulse.scan.below_range:
                return 0.0
            if pulse.clock.now() > deadline:
                why = pulse.scan.roles[role].quality.text
                raise Tripped(
                    Text(
                        "{role} cannot be read ({why}), so the flow cannot be set.",
                        role=ROLE_NAMES[role],
                        why=why,
                    )
                )
            pulse.tick()
        return value

    def _ask_for(self, role: Role) -> float:
        rig, view = self._rig, self._pulse.display.view
        roles: set[SensorRole] = {role} if rig.stand.sensors_of(role) else {"p1", "p2", "dp"}
        for meter in rig.stand.sensors_of(role).values() if role == "flow" else ():
            roles |= set(rig.stand.conditions_of(meter))
        typed = self._asker.read_dials(roles)
        self._pulse.display.show(phase=view.phase, instruction=view.instruction)
        last = self._pulse.scan
        found, atmospheric = rig.combiner.combine({**last.sensors, **typed.readings}, typed.fill_time)
        scan = Scan(last.time, found, last.sensors, last.signals, atmospheric)
        rig.interlocks.judge_typed(scan)
        return gauge_value(scan, role) or 0.0


class SimulatedHands:
    def __init__(self, pulse: Pulse, simulation: Simulation) -> None:
        self._pulse, self._simulation = pulse, simulation

    def position(self, actuator: ActuatorRole) -> float:
        return self._simulation.handwheel(actuator)

    def move(self, actuator: ActuatorRole, position: float, patience: float = 1.0) -> None:
        self._simulation.turn(actuator, position)
        self._pulse.wait(patience * self._pulse.rig.stand.response_time)

    def read(self, role: Role) -> float:
        return self._simulation.gauge(role)

    def glance(self, role: Role) -> float | None:
        return self.read(role)
