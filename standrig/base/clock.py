"""Time is injected, so that a simulated run covers the standard's waits in moments."""

import time
from typing import Protocol


class Clock(Protocol):
    def now(self) -> float:
        """Seconds since the Unix epoch; never goes back."""

    def sleep(self, seconds: float) -> None: ...


class RealClock:
    def __init__(self) -> None:
        # Setting the PC's clock during a test must not shorten a settling time.
        self._epoch = time.time() - time.monotonic()

    def now(self) -> float:
        return self._epoch + time.monotonic()

    def sleep(self, seconds: float) -> None:
        time.sleep(seconds)


class SimulatedClock:
    """Moves only when slept on. `pace` is simulated seconds per real one; None does not wait at all."""

    def __init__(self, start: float | None = None, pace: float | None = None) -> None:
        self._now = time.time() if start is None else start
        self.pace = pace

    def now(self) -> float:
        return self._now

    def sleep(self, seconds: float) -> None:
        if self.pace:
            time.sleep(seconds / self.pace)
        self._now += seconds
