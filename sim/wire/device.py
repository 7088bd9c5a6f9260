"""What every impersonated device has: its wiring to the simulated stand."""

from collections.abc import Callable, Collection
from dataclasses import dataclass

from standrig.base.quality import Quality

Read = Callable[[str], float | Quality]
Write = Callable[[str, float], None]


@dataclass(frozen=True)
class Wiring:
    read: Read
    write: Write
    channels: Collection[str] | None
    now: Callable[[], float]


class Device:
    def __init__(self, wiring: Wiring) -> None:
        self.wiring = wiring
        self._last: dict[str, float] = {}

    def measure(self, channel: str) -> tuple[float, Quality]:
        """A faulty or frozen channel keeps its last value, which is what makes it dangerous."""
        wired = self.wiring.channels is None or channel in self.wiring.channels
        value = self.wiring.read(channel) if wired else Quality.NOT_READ
        if isinstance(value, Quality):
            return self._last.get(channel, 0.0), value
        self._last[channel] = value
        return value, Quality.GOOD

    def idle(self) -> None:
        """Called now and then, whether or not anyone is polling."""
