"""A stand that is connected: scans come out, actuator positions go in."""

import time
from collections.abc import Callable, Mapping
from concurrent.futures import Future
from contextlib import ExitStack
from dataclasses import replace
from typing import Self

from standrig.base.clock import Clock, SimulatedClock
from standrig.base.quality import Quality
from standrig.base.text import Text
from standrig.method.setup import Valve

from .combining import Combiner
from .instrument import Connection, Reading
from .interlocks import Interlocks, Tripped
from .line import Line, PolledLine
from .lock import lock_stand
from .scan import ActuatorRole, Scan
from .standfile import ACTUATOR_NAMES, StandFile
from .wiring import Wiring

_UNREAD = Reading(None, Quality.NOT_READ)
_LINK_FAULTS = (Quality.TIMEOUT, Quality.LINK_DOWN, Quality.BAD_REPLY)
_OUTPUT_POLL = 0.25
"""Seconds; well inside the shortest watchdog."""
_OUTPUT_DRIFT = 0.02


class Rig:
    """For one thread. On a simulated clock the instruments are read in step with it, once a scan."""

    def __init__(
        self, stand: StandFile, clock: Clock, valve: Valve | None = None, atmospheric: float | None = None
    ) -> None:
        self.stand, self.clock = stand, clock
        self.in_step = isinstance(clock, SimulatedClock)
        self.wiring = Wiring(stand)
        self.meters = self.wiring.meters
        self.combiner = Combiner(stand, self.meters, valve, atmospheric)
        self.interlocks = Interlocks(stand)
        self.positions: dict[ActuatorRole, float] = {}
        """What each actuator last confirmed."""
        self._commanded_at: dict[ActuatorRole, float] = {}
        self._lines: dict[str, Line] = {}
        with ExitStack() as held:
            held.enter_context(lock_stand(stand))
            for link in stand.links:
                if devices := self.wiring.devices_on(link):
                    line = self._open(link, list(devices))
                    held.callback(line.close)
                    self._lines |= dict.fromkeys(devices, line)
            self._held = held.pop_all()
        self._each_line = list(dict.fromkeys(self._lines.values()))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._held.close()

    def all_polled(self) -> bool:
        return all(line.polled_at(device) is not None for device, line in self._lines.items())

    def channel(self, device: str, channel: str) -> Reading:
        return self._lines[device].reading(device, channel)

    def scan(self) -> Scan:
        for line in self._each_line:
            line.refresh()
        signals, sensors, below = {}, {}, set()
        for name, meter in self.meters.items():
            device = meter.spec.device
            signal = signals[name] = self.channel(device, meter.spec.channel or "") if device else _UNREAD
            value = meter.convert(signal)
            sensors[name] = value.reading if signal.fresh else replace(value.reading, fresh=False)
            if value.below:
                below.add(meter.role)
        if self.in_step and any(signal.quality in _LINK_FAULTS for signal in signals.values()):
            # A link recovers in real time, so simulated time must not race past it.
            time.sleep(self.stand.period)
        roles, atmospheric = self.combiner.combine(sensors)
        return Scan(self.clock.now(), roles, sensors, signals, atmospheric, frozenset(below))

    def guard(self, scan: Scan) -> None:
        """Raises Tripped."""
        self.interlocks.judge(scan)
        for role, position in self.positions.items():
            output = self.wiring.outputs[role]
            if (self._lines[output.device].polled_at(output.device) or 0) > self._commanded_at[role]:
                reading = self.channel(output.device, output.channel)
                moved = (
                    reading.value is not None
                    and abs(output.position(reading.value) - position) > _OUTPUT_DRIFT
                )
                if moved or (position > 0 and reading.detail.startswith("status")):
                    text = Text(
                        "{actuator} is no longer where it was set: a watchdog, a trip or another program "
                        "has moved it.",
                        actuator=ACTUATOR_NAMES[role],
                    )
                    raise Tripped(text)

    def command(self, role: ActuatorRole, position: float) -> Future[None]:
        """Sent at once, with no ramp. The future fails with WriteFailed."""
        output = self.wiring.outputs[role]

        def write(connection: Connection) -> None:
            self._commanded_at[role] = float("inf")
            connection.write(output.device, output.channel, output.value(position))
            self.positions = self.positions | {role: position}
            self._commanded_at[role] = time.perf_counter()

        return self._lines[output.device].submit(write)

    def ramp(self, role: ActuatorRole, position: float) -> list[float]:
        """The positions to send, one a sample period, to get there within the actuator's ramp rate."""
        rate, output = self.stand.actuators[role].ramp, self.wiring.outputs[role]
        start = self.positions.get(role)
        if start is None and (value := self.channel(output.device, output.channel).value) is not None:
            start = min(max(output.position(value), 0.0), 1.0)
        if rate is None or start is None:
            return [position]
        steps = int(abs(position - start) / (rate / 100 * self.stand.period)) + 1
        return [start + (position - start) * step / steps for step in range(1, steps)] + [position]

    def arm_watchdogs(self) -> list[Future[None]]:
        seconds = self.stand.watchdog
        safe: dict[str, dict[str, float]] = {}
        for step in self.stand.safe_state:
            output = self.wiring.outputs.get(step.actuator) if step.actuator else None
            if seconds and output and self.wiring.devices[output.device].has_watchdog:
                safe.setdefault(output.device, {})[output.channel] = output.value((step.position or 0) / 100)

        def arming(device: str) -> Callable[[Connection], None]:
            return lambda connection: connection.arm_watchdog(device, seconds or 0, safe[device])

        return [self._lines[device].submit(arming(device)) for device in safe]

    def set_zeros(self, zeros: Mapping[str, float]) -> None:
        for name, zero in zeros.items():
            if name in self.meters:
                self.meters[name].zero = zero

    def _open(self, link: str, devices: list[str]) -> Line:
        measuring = {sensor.device for sensor in self.stand.sensors.values()}
        intervals = {device: 0.0 if device in measuring else _OUTPUT_POLL for device in devices}
        connection = self.wiring.connect(link)
        if self.in_step:
            return Line(connection, intervals)
        return PolledLine(connection, intervals, self.stand.period, self.stand.stale_after)
