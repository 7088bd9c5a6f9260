"""A stand outside any test: live readings, zeroing, and actuators moved by hand within the limits."""

import threading
from collections import deque

from standrig.base.clock import RealClock
from standrig.base.errors import InputError
from standrig.base.logfile import explained
from standrig.base.text import Text
from standrig.stand import zeroing
from standrig.stand.checking import first_scan, require_readings
from standrig.stand.rig import Rig
from standrig.stand.safe_state import make_safe
from standrig.stand.scan import ActuatorRole, Scan
from standrig.stand.simulation import sample_setup
from standrig.stand.standfile import StandFile

from .preflight import connected

_PATIENCE = 10.0


class HandControl:
    """It only watches until an actuator is moved. From then on it guards, and ends in the safe state."""

    def __init__(self, stand: StandFile) -> None:
        self.stand = stand
        self.scan: Scan | None = None
        self.positions: dict[ActuatorRole, float] = {}
        self.messages: deque[tuple[Text, bool]] = deque()
        """Each with whether it is an error."""
        self._moves: deque[tuple[ActuatorRole, float]] = deque()
        self._zeroing: bool | None = None
        self._driving = False
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._run, name="hand control")
        self._thread.start()

    @property
    def alive(self) -> bool:
        return self._thread.is_alive()

    def move(self, actuator: ActuatorRole, position: float) -> None:
        if not 0 <= position <= 1:
            raise InputError(Text("A position lies between 0 and 100 %."))
        self._moves.append((actuator, position))

    def zero(self, *, gauges_too: bool) -> None:
        self._zeroing = gauges_too

    def stop(self) -> None:
        self._stopping.set()

    def join(self) -> None:
        self._thread.join()

    def _run(self) -> None:
        try:
            with connected(self.stand, sample_setup(self.stand), RealClock()) as (rig, _):
                try:
                    rig.set_zeros(zeroing.remembered_zeros(self.stand))
                    self.scan = first_scan(rig)
                    while self._beat(rig):
                        self._serve(rig)
                finally:
                    if self._driving and (steps := make_safe(rig).text):
                        self.messages.append((steps, True))
        except Exception as error:
            self.messages.appendleft((explained(error), True))

    def _beat(self, rig: Rig) -> Scan | None:
        if self._stopping.wait(rig.stand.period):
            return None
        self.scan, self.positions = rig.scan(), rig.positions
        if self._driving:
            rig.guard(self.scan)
        return self.scan

    def _serve(self, rig: Rig) -> None:
        try:
            if self._moves:
                self._move(rig, *self._moves.popleft())
            if self._zeroing is not None:
                self._zero(rig)
        except InputError as error:
            self.messages.append((error.text, True))

    def _move(self, rig: Rig, actuator: ActuatorRole, position: float) -> None:
        if not self._driving:
            require_readings(rig, rig.scan())
            self._driving = True
            for arming in rig.arm_watchdogs():
                arming.result(_PATIENCE)
        for each in rig.ramp(actuator, position):
            command = rig.command(actuator, each)
            while self._beat(rig) and not command.done():
                pass
            if self._stopping.is_set():
                return
            command.result()

    def _zero(self, rig: Rig) -> None:
        gauges_too, self._zeroing = bool(self._zeroing), None
        scans = [scan for _ in range(zeroing.SCANS) if (scan := self._beat(rig))]
        if len(scans) == zeroing.SCANS:
            zeros = zeroing.find_zeros(rig, scans, gauges_too=gauges_too)
            rig.set_zeros(zeros)
            zeroing.remember_zeros(self.stand, {name: m.zero for name, m in rig.meters.items() if m.zero})
            self.messages.append((zeroing.describe_zeros(zeros), False))
