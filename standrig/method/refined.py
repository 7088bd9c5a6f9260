"""One continuous line–curve–plateau fit to a valve's flow, with intervals for where its zones meet.

For given joins s1 and s2 the curve is linear in four terms: the line's slope, a kink at s1, a kink at s2, and
a cubic that delays the bend. Models that free different terms are averaged by their evidence over a grid of
joins, so a kink that the data do not show widens the interval without being assumed.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
_GRID = 22
_PASSES = 5
_LEAST_NOISE = 2e-4
"""Relative. No stand is quieter, and no real curve follows the model more closely."""
_LARGEST_KINK = 0.5
"""Of the line's slope; kinks are taken as equally likely up to it."""
_MODELS = {(0,): 1.0, (0, 3): 0.5, (0, 1): 1.0, (0, 2): 1.0, (0, 1, 2): 4.0}
"""The terms that each model frees, and its prior weight."""
FEWEST = 7


@dataclass(frozen=True)
class Join:
    value: float
    low: float
    high: float


@dataclass(frozen=True)
class Bend:
    onset: Join
    choke: Join
    slope: float
    noise: float
    """Relative scatter about the fit."""


@lru_cache(maxsize=64)
def fit_bend(pairs: tuple[tuple[float, float], ...]) -> Bend | None:
    """From (s, y) pairs; None if they are too few."""
    s, y = np.array(pairs).reshape(-1, 2).T
    if len(s) < FEWEST or np.ptp(s) < 0.02:
        return None
    scale = float(np.max(y / s))
    boxes = [(s.min(), s.max())] * 2
    for _ in range(_PASSES):
        axes = [np.linspace(low, high, _GRID) for low, high in boxes]
        weights, slopes, noise, misfit = _weigh(s, y / scale, *axes)
        # The best cell of a coarse grid need not be the nearest one, so the box shrinks by misfit.
        plausible = misfit < misfit.min() + 25
        narrower = [_narrow(axes[0], plausible.any(axis=1)), _narrow(axes[1], plausible.any(axis=0))]
        if all(new[1] - new[0] > 0.7 * (old[1] - old[0]) for new, old in zip(narrower, boxes, strict=True)):
            break
        boxes = narrower
    return Bend(
        _join(axes[0], weights.sum(axis=1)),
        _join(axes[1], weights.sum(axis=0)),
        scale * float(slopes.flat[weights.argmax()]),
        noise,
    )


def _narrow(axis: Floats, plausible: NDArray[np.bool_] | np.bool_) -> tuple[float, float]:
    inside = np.flatnonzero(plausible)
    return axis[max(inside[0] - 2, 0)], axis[min(inside[-1] + 2, len(axis) - 1)]


def _weigh(s: Floats, y: Floats, onsets: Floats, chokes: Floats) -> tuple[Floats, Floats, float, Floats]:
    """For each pair of joins: its probability, the line's slope and χ²; and the noise."""
    from scipy.special import log_ndtr

    first = onsets[:, None, None]
    width = np.maximum(chokes[None, :, None] - first, 1e-4)
    into = np.clip(s - first, 0, width)
    bent = into**2 / (2 * width)
    basis = (
        np.stack(
            [np.minimum(s, first) + into - bent, bent - into, bent, bent - into**3 / (3 * width**2)], axis=2
        )
        / y
    )
    normal = basis @ basis.swapaxes(2, 3) + np.diag([0, 1e-7, 1e-7, 1e-7])
    moments = basis.sum(axis=3)
    in_order = chokes[None, :] >= onsets[:, None]
    fits = []
    for model in _MODELS:
        inverse = np.linalg.inv(normal[:, :, model][:, :, :, model])
        slopes = (inverse @ moments[:, :, model, None])[..., 0]
        squares = np.maximum(len(s) - (slopes * moments[:, :, model]).sum(axis=2), 0)
        fits.append((inverse, slopes, np.where(in_order, squares, np.inf)))
    physical = [((slopes >= 0) & (slopes <= slopes[..., :1])).all(axis=2) for _, slopes, _ in fits]
    allowed = np.where(physical, [squares for _, _, squares in fits], np.inf).min(axis=0)
    noise = max(math.sqrt(allowed.min() / (len(s) - 5)), _LEAST_NOISE)
    evidence = []
    for prior, (inverse, slopes, squares) in zip(_MODELS.values(), fits, strict=True):
        spreads = noise * np.sqrt(np.abs(np.diagonal(inverse, axis1=2, axis2=3)))[..., 1:]
        # A slope that the data leave free cannot be less certain than it was beforehand.
        volume = np.minimum(spreads * math.sqrt(2 * math.pi) / _LARGEST_KINK, 1.0)
        correlation = np.linalg.slogdet(inverse)[1] / 2 - np.log(spreads / noise).sum(axis=2)
        possible = log_ndtr(slopes[..., 1:] / spreads) + log_ndtr(
            (slopes[..., :1] - slopes[..., 1:]) / spreads
        )
        evidence.append(
            math.log(prior) - squares / (2 * noise**2) + correlation + (np.log(volume) + possible).sum(axis=2)
        )
    weights = np.exp(np.array(evidence) - np.max(evidence)).sum(axis=0)
    return weights / weights.sum(), fits[-1][1][..., 0], noise, allowed / noise**2


def _join(axis: Floats, weights: Floats) -> Join:
    half = (axis[1] - axis[0]) / 2
    edges = np.append(axis - half, axis[-1] + half)
    low, high = np.interp([0.025, 0.975], np.append(0, np.cumsum(weights + 1e-15)), edges)
    return Join(float(weights @ axis), float(low), float(high))
