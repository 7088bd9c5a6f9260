"""The points of a run so far, by the slot that each fills, and their reduction for the live display."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from standrig.method.findings import UNFINISHED
from standrig.method.points import Point
from standrig.method.reduction import reduce
from standrig.method.result import Finding, Passport, Result
from standrig.method.setup import Setup
from standrig.store.writer import RunWriter

from .recorder import Recorder

_RETAKE = "#"


def slot_of(key: str) -> str:
    """A point that is measured again gets its slot's key and a number."""
    return key.partition(_RETAKE)[0]


class Ledger:
    def __init__(
        self,
        writer: RunWriter,
        recorder: Recorder,
        points: Iterable[Point],
        on_change: Callable[[Point | None], None],
    ) -> None:
        self._writer, self._recorder, self._on_change = writer, recorder, on_change
        self._setup: Setup = writer.header.setup
        self._points = {point.key: point for point in points}
        self._slots = {slot_of(key): point for key, point in self._points.items()}
        self._by_opening: dict[float, tuple[list[Point], Result]] = {}

    @property
    def points(self) -> tuple[Point, ...]:
        return tuple(self._points.values())

    @property
    def counted(self) -> int:
        return sum(point.excluded is None for point in self._slots.values())

    def latest(self, slot: str) -> Point | None:
        return self._slots.get(slot)

    def keep(self, point: Point) -> Point:
        """Announced only when it is on disk with its samples."""
        slot = slot_of(point.key)
        if earlier := sum(slot_of(key) == slot for key in self._points) if slot in self._slots else 0:
            point = point.replace(key=f"{slot}{_RETAKE}{earlier + 1}")
        self._recorder.flush()
        self._writer.add_point(point)
        self._points[point.key] = self._slots[slot] = point
        self._on_change(point)
        return point

    def exclude(self, keys: Iterable[str], reason: str) -> None:
        for key in keys:
            if key in self._points and self._points[key].excluded is None:
                self._writer.exclude(key, reason, self._writer.header.operator)
                self._points[key] = self._slots[slot_of(key)] = self._points[key].replace(excluded=reason)
        self._on_change(None)

    def reduce(self, points: Sequence[Point]) -> Result:
        """Of points at one opening. The last answer for each opening is kept, since the display asks too."""
        opening, counted = points[0].opening, list(points)
        if opening not in self._by_opening or self._by_opening[opening][0] != counted:
            self._by_opening[opening] = (counted, reduce(counted, self._setup, quick=True))
        return self._by_opening[opening][1]

    def live_result(self) -> tuple[Result, tuple[Finding, ...]]:
        """Opening by opening, so that a point costs the same at the end of a test as at its start."""
        openings: dict[float, list[Point]] = {}
        for point in self._points.values():
            openings.setdefault(point.opening, []).append(point)
        parts = [self.reduce(points) for points in openings.values()] or [reduce([], self._setup)]
        fields: dict[str, Any] = {"passport": Passport()}
        for name in ("positions", "cavitation", "cycles", "rising", "findings"):
            fields[name] = tuple(item for part in parts for item in getattr(part, name))
        if first := parts[0].characteristic:
            rows = tuple(row for part in parts if part.characteristic for row in part.characteristic.rows)
            fields["characteristic"] = first.model_copy(update={"rows": rows})
        findings = dict.fromkeys(each for each in fields["findings"] if each.code not in UNFINISHED)
        return parts[0].model_copy(update=fields), tuple(findings)
