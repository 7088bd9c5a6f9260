"""The heartbeat of a run. Time passes only here, so no wait goes unguarded, unrecorded or past Stop."""

import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from dataclasses import replace
from statistics import median
from typing import Any

from standrig.base.clock import SimulatedClock
from standrig.method.points import Role
from standrig.stand.interlocks import gauge_value
from standrig.stand.rig import Rig
from standrig.stand.scan import Scan

from .controls import Controls, Restart, Stopped
from .recorder import Recorder
from .view import RunView

_FRAME = 0.04
"""Real seconds between the scans of a paced simulation."""
_NAP = 0.1
_RECENT = 1.0


class Display:
    """Holds the view. It is replaced whole, so another thread never sees half a change."""

    def __init__(self, view: RunView) -> None:
        self.view = view

    def show(self, **changes: Any) -> None:
        self.view = replace(self.view, **changes)


class Pulse:
    def __init__(
        self,
        rig: Rig,
        recorder: Recorder,
        controls: Controls,
        display: Display,
        on_scan: Callable[[Scan], None],
    ) -> None:
        self.rig, self.clock, self.controls, self.display = rig, rig.clock, controls, display
        self._recorder, self._on_scan = recorder, on_scan
        self._scans: deque[Scan] = deque(maxlen=9)
        self._last_beat = self.clock.now()
        self._watchers: list[Callable[[Scan], None]] = []

    @property
    def scan(self) -> Scan:
        return self._scans[-1]

    def recent(self, role: Role) -> float | None:
        """The median of the last second, so that a spike steers nothing. P1 and P2 are gauge."""
        since = self.scan.time - _RECENT
        values = [
            v for scan in self._scans if scan.time > since and (v := gauge_value(scan, role)) is not None
        ]
        return median(values) if values else None

    def beat(self, seconds: float | None = None) -> Scan:
        """One guarded and recorded scan."""
        self._sleep(seconds or self.rig.stand.period)
        scan = self.rig.scan()
        self._scans.append(scan)
        self._recorder.add(scan.time, scan.sensors, scan.signals)
        self.display.show(scan=scan, atmospheric=scan.atmospheric)
        self._on_scan(scan)
        self.rig.guard(scan)
        if self.controls.stop:
            raise Stopped(self.controls.stop)
        return scan

    def tick(self, seconds: float | None = None) -> Scan:
        """A beat that also obeys pause and repeat, and minds the disk."""
        scan = self.beat(seconds)
        if self._recorder.failure:
            raise self._recorder.failure
        if self.controls.paused or self.controls.repeats:
            raise Restart
        for watcher in self._watchers:
            watcher(scan)
        return scan

    @contextmanager
    def watching(self, watcher: Callable[[Scan], None]) -> Iterator[None]:
        self._watchers.append(watcher)
        try:
            yield
        finally:
            self._watchers.remove(watcher)

    def wait(self, seconds: float) -> None:
        end, stride = self.clock.now() + seconds, self.stride(seconds)
        while (left := end - self.clock.now()) > 1e-6:
            self.tick(min(stride, max(left, self.rig.stand.period)))

    def stride(self, seconds: float) -> float:
        """The time between scans in a wait this long. A hurried simulation scans it sparsely."""
        period = self.rig.stand.period
        if not isinstance(self.clock, SimulatedClock):
            return period
        return max(period, min(seconds / 2, self.clock.pace * _FRAME) if self.clock.pace else seconds / 2)

    def idle(self, step: Callable[[], object] | None = None) -> None:
        """One scan while a person thinks. Even a hurried simulation then keeps to real time."""
        if isinstance(self.clock, SimulatedClock):
            time.sleep(max(_FRAME - self.rig.stand.period / (self.clock.pace or 1e9), 0))
        (step or self.tick)()

    def confirmed(self, command: Future[None]) -> None:
        while not command.done():
            wait([command], self.rig.stand.period)
            if not command.done():
                self.tick()
        command.result()

    def _sleep(self, seconds: float) -> None:
        if self.rig.in_step:
            self.clock.sleep(seconds)
            return
        # Counted from the last beat, so that the work between two does not slow the rate.
        due = self._last_beat + seconds
        while (left := due - self.clock.now()) > 0 and not self.controls.stop:
            self.clock.sleep(min(left, _NAP))
        self._last_beat = max(due, self.clock.now() - seconds / 2)
