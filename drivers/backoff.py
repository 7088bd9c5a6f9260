"""A device that has failed is asked less and less often, so that it does not hold up its line."""

import time

from standrig.base.quality import Quality
from standrig.stand.instrument import Reading

_FIRST_REST = 0.1
_LONGEST_REST = 4.0


class Fault(Exception):
    """One exchange went wrong."""

    def __init__(self, quality: Quality, detail: str = "") -> None:
        self.reading = Reading(None, quality, detail)


class Backoff:
    def __init__(self) -> None:
        self.last = Reading(None, Quality.NOT_READ)
        self._rest = 0.0
        self._until = 0.0

    @property
    def resting(self) -> bool:
        return time.monotonic() < self._until

    def failed(self, fault: Fault) -> None:
        self.last = fault.reading
        self._rest = min(max(2 * self._rest, _FIRST_REST), _LONGEST_REST)
        self._until = time.monotonic() + self._rest

    def succeeded(self) -> None:
        self._rest = self._until = 0.0
