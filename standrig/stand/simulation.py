"""What the application may ask of a simulator: its servers, and what a person at the stand could touch."""

from collections.abc import Mapping
from typing import Protocol

from standrig.base import plugins
from standrig.base.clock import Clock
from standrig.method.points import Role
from standrig.method.setup import Setup, Valve

from .scan import ActuatorRole
from .standfile import StandFile


class Simulation(Protocol):
    @property
    def stand(self) -> StandFile:
        """The stand file with its links pointed at the loopback servers."""

    def turn(self, role: ActuatorRole, position: float) -> None:
        """Turn a handwheel to this position, 0 to 1."""

    def handwheel(self, role: ActuatorRole) -> float: ...

    def gauge(self, role: Role) -> float:
        """The flow or a pressure (gauge) as someone watching the dials follows it, in SI."""

    def dial(self, sensor: str) -> float:
        """What an eye reads off this dial, in SI. For a vessel, the flow into it."""

    def seat_leak(self) -> float:
        """What a person would measure at a shut safety valve's outlet, m³/s."""

    def remount(self, *, forced_open: bool = False, reverse: bool = False) -> None:
        """Hold a disc open by the stroke actuator, or turn the valve round."""

    def close(self) -> None: ...


def sample_setup(stand: StandFile) -> Setup:
    """A control valve of the pipes' size, to mount on a simulated stand when no test names one."""
    dn = min((stand.pipes.bore or 0.05) * 1000, 5000)
    rotary = {sensor.scale.kind for sensor in stand.sensors_of("stroke").values()} == {"angle"}
    valve = Valve(
        dn=dn, kind="control", rated_travel=None if rotary else 0.025, rated_angle=90 if rotary else None
    )
    return Setup(procedure="kv", valve=valve, medium=stand.medium, pipes=stand.pipes)


def start_simulation(stand: StandFile, setup: Setup, truth: Mapping[str, float], clock: Clock) -> Simulation:
    """`truth` changes the simulated valve, unknown to whoever tests it."""
    simulation: Simulation = plugins.load("simulators", "default")(stand, setup, truth, clock)
    return simulation
