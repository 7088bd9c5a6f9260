"""What the application may ask of a simulator: its servers, and what a person at the stand could touch."""

from typing import Any, Protocol

from standrig.method.points import Role

from .scan import ActuatorRole


class Simulation(Protocol):
    @property
    def stand(self) -> Any:
        """The stand file with its links pointed at the loopback servers."""

    def turn(self, role: ActuatorRole, position: float) -> None:
        """Turn a handwheel to this position, 0 to 1."""

    def handwheel(self, role: ActuatorRole) -> float: ...

    def gauge(self, role: Role) -> float:
        """What an eye reads off this role's dial, in SI, gauge or absolute as the dial is."""

    def seat_leak(self) -> float:
        """What a person would measure at a shut safety valve's outlet, m³/s."""

    def remount(self, *, forced_open: bool = False, reverse: bool = False) -> None:
        """Hold a check or safety valve's disc by the stroke actuator, or turn the valve round."""

    def close(self) -> None: ...
