"""A pipe's friction factor λ and its relative roughness, each from the other (8.2.6)."""

import math
from itertools import pairwise

import numpy as np

from .setup import Roughness

_LOG_REYNOLDS = np.log([1e4, 2e4, 4e4, 6e4, 1e5, 2e5])
_TABLE = {
    0.0006: (0.033, 0.027, 0.023, 0.021, 0.018, 0.016),
    0.0008: (0.033, 0.027, 0.023, 0.021, 0.018, 0.016),
    0.001: (0.033, 0.027, 0.023, 0.021, 0.018, 0.017),
    0.002: (0.033, 0.027, 0.023, 0.021, 0.021, 0.021),
    0.004: (0.033, 0.027, 0.025, 0.025, 0.026, 0.028),
    0.006: (0.033, 0.028, 0.028, 0.029, 0.030, 0.032),
    0.008: (0.033, 0.030, 0.032, 0.033, 0.035, 0.035),
    0.01: (0.033, 0.032, 0.035, 0.036, 0.038, 0.038),
    0.015: (0.037, 0.039, 0.042, 0.044, 0.044, 0.044),
    0.02: (0.042, 0.044, 0.048, 0.049, 0.049, 0.049),
    0.03: (0.050, 0.056, 0.057, 0.057, 0.057, 0.057),
    0.04: (0.060, 0.065, 0.065, 0.065, 0.065, 0.065),
    0.05: (0.069, 0.072, 0.072, 0.072, 0.072, 0.072),
}
_LOG_ROUGHNESS = np.log(list(_TABLE))


def _column(reynolds: float) -> list[float]:
    return [float(np.interp(math.log(reynolds), _LOG_REYNOLDS, row)) for row in _TABLE.values()]


def friction_factor(roughness: Roughness, reynolds: float) -> float:
    """From the standard's table, or by Colebrook for a pipe set that lies outside it.

    >>> round(friction_factor(Roughness(relative=0.004), 1e5), 4)
    0.026
    """
    if roughness.colebrook or not min(_TABLE) <= round(roughness.relative, 12) <= max(_TABLE):
        from fluids.friction import friction_factor as colebrook

        return float(colebrook(Re=reynolds, eD=roughness.relative))
    return float(np.interp(math.log(roughness.relative), _LOG_ROUGHNESS, _column(reynolds)))


def table_roughness(friction: float, reynolds: float) -> float | None:
    """The least roughness that gives this λ, or None outside the table.

    >>> *(round(table_roughness(λ, 1e5), 6) for λ in (0.026, 0.018)), table_roughness(0.01, 1e5)
    (0.004, 0.0006, None)
    """
    for (start, low), (end, high) in pairwise(zip(_LOG_ROUGHNESS, _column(reynolds), strict=True)):
        if low - 1e-12 <= friction <= high + 1e-12:
            return math.exp(start + (end - start) * (friction - low) / (high - low) if high > low else start)
    return None


def colebrook_roughness(friction: float, reynolds: float) -> float:
    """Colebrook's equation solved for the roughness; a pipe cannot be smoother than smooth.

    >>> round(colebrook_roughness(0.0222, 1e5), 4)
    0.001
    """
    root = math.sqrt(friction)
    return max(3.7 * (math.pow(10, -0.5 / root) - 2.51 / (reynolds * root)), 0.0)
