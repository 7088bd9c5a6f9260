"""Clause 7.1: the mean, σ and the 3σ rule, with Grubbs' test where that rule is blind."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

_NEGLIGIBLE = 1e-12
BLIND_UP_TO = 10
"""With this many values or fewer, none can lie 3σ from their mean."""


@dataclass(frozen=True)
class Summary:
    kept: tuple[bool, ...]
    mean: float | None
    sigma: float | None

    @property
    def n(self) -> int:
        return sum(self.kept)

    @property
    def lower(self) -> float | None:
        return None if self.mean is None or self.sigma is None else self.mean - 3 * self.sigma

    @property
    def upper(self) -> float | None:
        return None if self.mean is None or self.sigma is None else self.mean + 3 * self.sigma


def mean_and_sigma(values: Sequence[float]) -> tuple[float, float | None]:
    """Formulas (2) and (3).

    >>> mean_and_sigma([1, 2, 3]), mean_and_sigma([4])
    ((2.0, 1.0), (4.0, None))
    """
    mean = math.fsum(values) / len(values)
    if len(values) < 2:
        return mean, None
    return mean, math.sqrt(math.fsum((value - mean) ** 2 for value in values) / (len(values) - 1))


def summarise(values: Sequence[float], resolution: float = 0.0) -> Summary:
    """Drop what lies beyond mean ± 3σ, again and again, but never a deviation within `resolution`.

    >>> summarise([1.0] * 11 + [2.0]).n, summarise([1.0] * 11 + [2.0], resolution=1.0).n
    (11, 12)
    """
    kept = [True] * len(values)
    while values:
        mean, sigma = mean_and_sigma([value for value, keep in zip(values, kept, strict=True) if keep])
        reach = max(3 * (sigma or 0), resolution * (1 + 1e-9), _NEGLIGIBLE * abs(mean))
        inside = [keep and abs(value - mean) <= reach for value, keep in zip(values, kept, strict=True)]
        if inside == kept:
            return Summary(tuple(kept), mean, sigma)
        kept = inside
    return Summary((), None, None)


def student(probability: float, freedom: float) -> float:
    """A quantile of Student's distribution.

    >>> round(student(0.975, 6), 3)
    2.447
    """
    from scipy.special import stdtrit

    return float(stdtrit(freedom, probability))


def grubbs_limit(n: int) -> float:
    """The two-sided critical value at 5 %.

    >>> [round(grubbs_limit(n), 3) for n in (5, 7, 10)]
    [1.715, 2.02, 2.29]
    """
    t = student(1 - 0.025 / n, n - 2)
    return (n - 1) / math.sqrt(n) * math.sqrt(t**2 / (n - 2 + t**2))


def suspect_index(values: Sequence[float]) -> int | None:
    """The value that Grubbs' test suspects, among too few for the 3σ rule.

    >>> suspect_index([10.0, 10.1, 9.9, 10.0, 13.0]), suspect_index([10.0, 10.1, 9.9, 10.0, 10.2])
    (4, None)
    """
    if not 3 <= len(values) <= BLIND_UP_TO:
        return None
    mean, sigma = mean_and_sigma(values)
    if not sigma or sigma < 1e-6 * abs(mean):
        return None
    furthest = max(range(len(values)), key=lambda index: abs(values[index] - mean))
    return furthest if abs(values[furthest] - mean) / sigma > grubbs_limit(len(values)) else None
