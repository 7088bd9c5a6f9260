"""The past of the live readings, in constant memory however long the test runs."""

import threading
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
SPANS = (60, 600, 3600, 12 * 3600)
_BUCKETS = 300


class _Ring:
    """Each bucket of time keeps its least and greatest reading, so that no spike is averaged away."""

    def __init__(self, span: float, channels: int) -> None:
        self._width = span / _BUCKETS
        self._numbers = np.full(_BUCKETS, -1, dtype=np.int64)
        self._extremes = np.full((_BUCKETS, 2, channels), np.nan)

    def add(self, time: float, values: Floats) -> None:
        number = int(time / self._width)
        extremes = self._extremes[number % _BUCKETS]
        if self._numbers[number % _BUCKETS] != number:
            self._numbers[number % _BUCKETS] = number
            extremes[:] = values
        else:
            np.fmin(extremes[0], values, out=extremes[0])
            np.fmax(extremes[1], values, out=extremes[1])

    def outline(self) -> tuple[Floats, Floats]:
        newest = self._numbers.max()
        order = np.argsort(self._numbers)
        order = order[self._numbers[order] > max(newest - _BUCKETS, -1)]
        ages = (self._numbers[order] - newest) * self._width
        return np.repeat(ages, 2), self._extremes[order].reshape(-1, self._extremes.shape[2])


class History:
    """Written by the acquisition thread and read by the window's."""

    def __init__(self, channels: int) -> None:
        self._rings = {span: _Ring(span, channels) for span in SPANS}
        self._lock = threading.Lock()

    def add(self, time: float, values: Sequence[float | None]) -> None:
        """A bad sample is None, and leaves a gap."""
        numbers = np.array(values, dtype=float)
        with self._lock:
            for ring in self._rings.values():
                ring.add(time, numbers)

    def outline(self, span: int) -> tuple[Floats, Floats]:
        """Seconds before now, and a column of values for each channel."""
        with self._lock:
            return self._rings[span].outline()
