"""The uncertainty of a position's mean, by the GUM. An error limit is a rectangular distribution."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from statistics import fmean

import numpy as np

from standrig.base.units import STANDARD_ATMOSPHERE

from . import fluid
from .points import Role
from .result import Budget, Contribution, Source
from .rows import ROOM_TEMPERATURE, Row, resolve
from .statistics import student

Formula = Callable[[Row], float]
_FIELDS: dict[Source, Role] = {
    "flow": "flow",
    "dp": "dp",
    "p1": "p1",
    "p2": "p2",
    "temperature": "temperature",
}
_DENSITY_LIMIT = {"water": 0.0005, "air": 0.003}
"""Relative: what dissolved solids do to tap water, and humidity and the formula's constant to air."""
_STEP = 1e-6


def budget(
    rows: Sequence[Row], formula: Formula, sigma: float, others: Sequence[tuple[Source, float]]
) -> Budget:
    """`others` are further error limits, already in the value's unit."""
    scatter = sigma / math.sqrt(len(rows))
    scatter_only = not any(row.point.accuracy for row in rows)
    parts: list[tuple[Source, str, list[float]]] = []
    if not scatter_only:
        parts = [
            *_instruments(rows, formula),
            ("density", "", [fmean(_density(row, formula) for row in rows)]),
        ]
        parts += [(source, "", [limit]) for source, limit in others]
    standards = [(source, name, math.hypot(*limits) / math.sqrt(3)) for source, name, limits in parts]
    standards = [("scatter", "", scatter), *(each for each in standards if each[2] > 0)]
    combined = math.hypot(*(standard for _, _, standard in standards))
    limits = [limit for _, _, each in parts for limit in each if limit > 0]
    return Budget(
        contributions=tuple(
            Contribution(
                source=source, instrument=name, standard=u, share=(u / combined) ** 2 if combined else 1
            )
            for source, name, u in sorted(standards, key=lambda each: -each[2])
        ),
        combined=combined,
        coverage_factor=coverage_factor(scatter, len(rows) - 1, limits),
        scatter_only=scatter_only,
    )


def _instruments(rows: Sequence[Row], formula: Formula) -> Iterator[tuple[Source, str, list[float]]]:
    """One instrument errs the same way at every point, so its effects add up and do not average down."""
    for source, role in _FIELDS.items():
        effects: dict[str, list[float]] = defaultdict(lambda: [0.0, 0.0])
        for row in rows:
            field = {"flow": "q" if row.point.q is not None else "g", "temperature": "t"}.get(source, source)
            value, accuracy = getattr(row.point, field), row.point.accuracy.get(role)
            if value is not None and accuracy is not None:
                weight = abs(_sensitivity(row, formula, field, value)) / len(rows)
                effects[accuracy.instrument][0] += weight * accuracy.limit(value)
                effects[accuracy.instrument][1] += weight * accuracy.resolution / 2
        yield from ((source, name, limits) for name, limits in effects.items())


def _sensitivity(row: Row, formula: Formula, field: str, value: float) -> float:
    step = _STEP * (row.dp if field in ("p1", "p2") else value)
    slopes = []
    for signed in (step, -step):
        moved = replace(row, usable=False)
        if field != "t" or signed > 0:
            moved = resolve(row.point.model_copy(update={field: value + signed}), row.setup)
        if moved.usable:
            slopes.append((formula(moved) - formula(row)) / signed)
    # The lesser slope, because the other may straddle the jump of B at β = 0.9.
    return min(slopes, key=abs, default=0.0)


def _density(row: Row, formula: Formula) -> float:
    relative = _DENSITY_LIMIT[row.setup.medium]
    if row.setup.density:
        true = fluid.water_density(row.point.t or ROOM_TEMPERATURE, row.p1 or STANDARD_ATMOSPHERE)
        relative += abs(row.density / true - 1)
    ratio = 1 + relative
    q, g = (row.q, row.g * ratio) if row.point.q is not None else (row.q / ratio, row.g)
    return abs(formula(replace(row, density=row.density * ratio, q=q, g=g)) - formula(row))


def coverage_factor(scatter: float, freedom: int, limits: Sequence[float]) -> float:
    """The k of a 95 % interval, from the distribution of the sum itself (GUM G.6.5).

    k = 2 would cover everything where one instrument dominates, and too little where a few points do.

    >>> round(coverage_factor(0.0, 6, [1.0]), 2), round(coverage_factor(1.0, 6, []), 2)
    (1.65, 2.45)
    """
    from scipy.special import stdtr

    if not limits:
        return student(0.975, freedom)
    cell = sum(limits) / 300
    weights = np.ones(1)
    for limit in limits:
        reach = math.ceil(limit / cell)
        edges = np.clip((np.arange(-reach, reach + 2) - 0.5) * cell, -limit, limit)
        weights = np.convolve(weights, np.diff(edges) / (2 * limit))
    places = (np.arange(len(weights)) - len(weights) // 2) * cell
    spread = max(scatter, cell / 2)
    low, high = 0.0, sum(limits) + student(0.975, freedom) * spread
    for _ in range(20):
        middle = (low + high) / 2
        covered = weights @ stdtr(freedom, (middle - places) / spread) >= 0.975
        low, high = (low, middle) if covered else (middle, high)
    return high / math.hypot(scatter, *(limit / math.sqrt(3) for limit in limits))
