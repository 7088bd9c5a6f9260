"""A window of scans reduced to one reading of each sensor, by the 3σ rule."""

import math
from collections.abc import Mapping
from itertools import pairwise
from statistics import fmean, median

from standrig.base.quality import Quality
from standrig.method.statistics import BLIND_UP_TO, summarise
from standrig.stand.instrument import Reading
from standrig.stand.meter import Meter
from standrig.stand.scan import Scan

FEWEST_SAMPLES = BLIND_UP_TO + 2
_MOST_OUT_OF_RANGE = 0.1
"""A sensor that is at the end of its range more often than this would give only its low readings."""
_STEADY_DRIFT = 0.004
_UNREAD = Reading(None, Quality.NOT_READ)


class Window:
    def __init__(self, meters: Mapping[str, Meter]) -> None:
        self._meters = meters
        self._good: dict[str, list[float]] = {name: [] for name, m in meters.items() if m.spec.is_wired}
        self._clipped = dict.fromkeys(self._good, 0)
        self.times: list[float] = []

    def add(self, scan: Scan) -> None:
        self.times.append(scan.time)
        for name, values in self._good.items():
            reading = scan.sensors[name]
            if reading.value is not None and reading.fresh:
                values.append(reading.value)
            self._clipped[name] += reading.quality == Quality.OUT_OF_RANGE

    def has(self, role: str) -> bool:
        return any(self._suffices(name) for name in self._good if self._meters[name].role == role)

    def readings(self) -> dict[str, Reading]:
        return {
            name: Reading(fmean(self._kept(name))) if name in self._good and self._suffices(name) else _UNREAD
            for name in self._meters
        }

    def is_steady(self, name: str) -> bool:
        """Whether the two halves agree, within the noise from one sample to the next."""
        values = self._kept(name)
        half = len(values) // 2
        drift = abs(fmean(values[:half]) - fmean(values[half:]))
        noise = math.sqrt(fmean((b - a) ** 2 for a, b in pairwise(values)) / 2)
        allowed = max(_STEADY_DRIFT * abs(fmean(values)), self._meters[name].accuracy.resolution)
        # Two spikes in one window hide each other from the 3σ rule, so such a window is taken again.
        middle = median(values)
        distances = [abs(value - middle) for value in values]
        if max(distances) > max(12 * median(distances), 5 * allowed):
            return False
        return drift <= allowed + 4 * noise / math.sqrt(len(values))

    def _suffices(self, name: str) -> bool:
        count = len(self._good[name])
        return count >= FEWEST_SAMPLES and self._clipped[name] <= _MOST_OUT_OF_RANGE * count

    def _kept(self, name: str) -> list[float]:
        values = self._good[name]
        summary = summarise(values, self._meters[name].accuracy.resolution)
        return [value for value, keep in zip(values, summary.kept, strict=True) if keep]
