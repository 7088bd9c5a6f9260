"""The simulated stand in time: actuators that lag, and the loop that follows them."""

import math
import threading
from collections.abc import Mapping

from standrig.base.clock import Clock
from standrig.method.setup import Setup
from standrig.stand.scan import ActuatorRole

from .loop import Loop, LoopSpec, State
from .mounting import joined_pipes, mount, read_truth


class Plant:
    """Safe to call from the servers' threads. It starts with the supply shut and all else open or running."""

    def __init__(self, spec: LoopSpec, setup: Setup, truth: Mapping[str, float], clock: Clock) -> None:
        self.spec = spec
        self.truth = read_truth(truth)
        self.valve = mount(setup, self.truth, spec.atmospheric)
        self.loop = Loop(spec, setup)
        self._spool = joined_pipes(setup.valve)
        self._joined = setup.procedure == "pipe"
        self._clock = clock
        self._lock = threading.RLock()
        self._asked: dict[ActuatorRole, float] = {"pump": 1, "supply": 0, "back_pressure": 1, "stroke": 1}
        self._reached = dict(self._asked)
        self._time = clock.now()
        self._state: State | None = None

    def move(self, role: ActuatorRole, position: float, *, at_once: bool = False) -> None:
        with self._lock:
            self.state()
            self._asked[role] = min(max(position, 0.0), 1.0)
            if at_once:
                self._reached[role] = self._asked[role]
                self._state = None

    def position(self, role: ActuatorRole) -> float:
        """Where the actuator was last told to go."""
        return self._asked[role]

    def remount(self, *, forced_open: bool = False, reverse: bool = False) -> None:
        """Hold the disc open, or turn the valve round."""
        with self._lock:
            self.valve.forced_open, self.valve.reverse = forced_open, reverse
            self._state = None

    def seat_leak(self) -> float:
        return self.valve.seat_leak(self.state().p1 - self.spec.atmospheric)

    def state(self) -> State:
        with self._lock:
            if self._follow() or self._state is None:
                mounted = self._spool if self._joined else self.valve
                mounted.opening = self._reached["stroke"]
                self._state = self.loop.solve(mounted, self._reached)
                if mounted.react(self._state.p1 - self.spec.atmospheric):
                    self._state = self.loop.solve(mounted, self._reached)
            return self._state

    def _follow(self) -> bool:
        now = self._clock.now()
        elapsed, self._time = now - self._time, now
        if self._reached == self._asked or (elapsed <= 0 and self.spec.lag):
            return False
        remaining = math.exp(-elapsed / self.spec.lag) if self.spec.lag else 0.0
        for role, asked in self._asked.items():
            gap = (self._reached[role] - asked) * remaining
            self._reached[role] = asked + gap if abs(gap) > 1e-6 else asked
        return True
