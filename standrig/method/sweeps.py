"""The sweeps of one opening, in axes where a rising and a constant P1 give the same curve (8.3.6)."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Literal

from . import fluid, formulas
from .positions import grouped
from .refined import Bend, fit_bend
from .result import Position, Sweep, SweepPoint
from .rows import Row

IN_A_ROW = 5
_NO_DIFFERENCE = 1e-9
_LEAST_SHORTFALL = 0.003
"""Relative. A flow this close to the line has not left it, whatever the signs of ΔQ say."""


@dataclass(frozen=True)
class Scaled:
    row: Row
    p1: float
    t: float
    pv: float
    s: float
    y: float
    """Scaled to the samples' common mean Kv, so that they can be pooled."""
    q_ref: float

    @property
    def positive(self) -> bool:
        return self.q_ref - self.row.q > _NO_DIFFERENCE * self.q_ref


class Sweeps:
    """`kv` holds the position of each sample that has an accepted Kv here."""

    def __init__(self, kv_rows: Sequence[Row], sweep_rows: Sequence[Row], kv: Mapping[str, Position]) -> None:
        self._kv = kv
        self.mean_kv = fmean(position.mean or 0.0 for position in kv.values())
        shares = [(position.accepted or 0.0) / (position.mean or 1.0) for position in kv.values()]
        self.reference_slope = fmean(shares) * self.mean_kv / formulas.KV_CONSTANT
        self._rows = sweep_rows
        self._scaled = {row.point.key: scaled for row in sweep_rows if (scaled := self._scale(row))}
        self.sweeps: dict[tuple[str, int], list[Scaled]] = {
            key: sorted((self._scaled[row.point.key] for row in rows), key=lambda each: each.s)
            for key, rows in grouped(
                (row for row in sweep_rows if row.counts and row.point.key in self._scaled),
                lambda row: (row.point.sample, row.point.sweep or 0),
            ).items()
        }
        self.points = sorted(
            (each for sweep in self.sweeps.values() for each in sweep), key=lambda each: each.s
        )
        self.runs = {key: _final_run(sweep) for key, sweep in self.sweeps.items()}
        kept = {point.key for position in kv.values() for point in position.points if not point.rejected}
        line = [scaled for row in kv_rows if row.point.key in kept and (scaled := self._scale(row))]
        self.bend: Bend | None = None
        if max(map(len, self.runs.values()), default=0) >= IN_A_ROW:
            self.bend = fit_bend(tuple((each.s, each.y) for each in (*line, *self.points)))
        self.cavitates = self._cavitates()
        self.chokes = self._chokes()
        cavitating = [each for run in self.runs.values() for each in run] if self.cavitates else []
        self.zone_2 = [each for each in cavitating if not self._is_choked(each)]
        self.zone_3 = [each for each in cavitating if self._is_choked(each)]

    def tallies(self) -> tuple[Sweep, ...]:
        return tuple(
            Sweep(
                sample=sample,
                number=number,
                positive_run=len(run),
                choked=sum(map(self._is_choked, run[IN_A_ROW:])),
            )
            for (sample, number), run in self.runs.items()
        )

    def journal(self) -> tuple[SweepPoint, ...]:
        zones: dict[str, Literal[1, 2, 3]] = {each.row.point.key: 1 for each in self.points}
        zones.update((each.row.point.key, 2) for each in self.zone_2)
        zones.update((each.row.point.key, 3) for each in self.zone_3)
        points = []
        for row in self._rows:
            fields = row.state
            if each := self._scaled.get(row.point.key):
                dq = each.q_ref - row.q if each.positive else min(each.q_ref - row.q, 0.0)
                fields |= {
                    "q_ref": each.q_ref,
                    "dq": dq,
                    "s": each.s,
                    "y": each.y,
                    "zone": zones.get(row.point.key),
                }
            points.append(SweepPoint(**fields))
        return tuple(points)

    def _scale(self, row: Row) -> Scaled | None:
        position, p1, t = self._kv.get(row.point.sample), row.p1, row.point.t
        if not (row.usable and p1 and t and position and position.accepted and position.mean):
            return None
        pv = fluid.vapour_pressure(t)
        y = row.q * math.sqrt(row.density / (p1 - pv)) * self.mean_kv / position.mean
        q_ref = formulas.flow_through(position.accepted, row.dp, row.density)
        return Scaled(row, p1, t, pv, math.sqrt(row.dp / (p1 - pv)), y, q_ref)

    def _cavitates(self) -> bool:
        if self.bend is None:
            return False
        last = max((run[-1] for run in self.runs.values() if len(run) >= IN_A_ROW), key=lambda each: each.s)
        # Against the sweeps' own start too: an offset from the Kv points makes every ΔQ positive.
        start = [each.y / each.s for each in self.points[: max(len(self.points) // 4, 1)]]
        slope = min(self.mean_kv / formulas.KV_CONSTANT, fmean(start))
        return 1 - last.y / (last.s * slope) > max(4 * self.bend.noise, _LEAST_SHORTFALL)

    def _chokes(self) -> bool:
        if self.bend is None or not self.cavitates:
            return False
        choke = self.bend.choke
        return any(
            sum(each.s >= choke.value for each in run) >= 3 and sum(each.s >= choke.high for each in run) >= 2
            for run in self.runs.values()
        )

    def _is_choked(self, point: Scaled) -> bool:
        return self.chokes and self.bend is not None and point.s >= self.bend.choke.value


def _final_run(sweep: Sequence[Scaled]) -> list[Scaled]:
    """The unbroken positive ΔQ that last to the sweep's end. Stray ones before it are noise."""
    start = len(sweep)
    while start and sweep[start - 1].positive:
        start -= 1
    return list(sweep[start:])
