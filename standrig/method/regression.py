"""Least-squares parabolas, and the safe-side curves that documents give."""

from collections.abc import Sequence
from typing import Literal

import numpy as np
from numpy.polynomial import Polynomial

from standrig.base.text import Text

from .curve import Curve
from .findings import finding
from .result import Finding

Side = Literal["upper", "lower"]
Pairs = Sequence[tuple[float, float]]
POOR_FIT = 0.10


def fit(pairs: Pairs, degree: int = 2, *, side: Side | None = None, logarithmic: bool = False) -> Curve:
    """y = a0 + a1 x + a2 x², with its mean error Δ, moved by Δ to `side`.

    >>> [round(a, 9) for a in fit([(0, 1), (1, 6), (2, 17), (3, 34)]).coefficients]
    [1.0, 2.0, 3.0]
    """
    x, y = np.array(pairs, dtype=float).T
    # Fitted on x scaled to ±1, which keeps it accurate with x near 10⁶.
    scaled = Polynomial.fit(x, np.log(y) if logarithmic else y, degree)
    fitted = np.exp(scaled(x)) if logarithmic else scaled(x)
    error = float(np.mean(np.abs((fitted - y) / y)))
    a0, a1, a2 = [*map(float, scaled.convert().coef), 0.0, 0.0][:3]
    return Curve(
        coefficients=(a0, a1, a2),
        x_min=float(x.min()),
        x_max=float(x.max()),
        mean_error=error,
        factor={"upper": 1 + error, "lower": 1 - error, None: 1.0}[side],
        logarithmic=logarithmic,
        measured=tuple(pairs),
    )


def documented_curve(pairs: Pairs, side: Side) -> Curve | None:
    """None unless there are three different x."""
    return fit(pairs, side=side) if len({round(x, 9) for x, _ in pairs}) >= 3 else None


def is_poor(curve: Curve) -> bool:
    _, a1, a2 = curve.coefficients
    places = [curve.x_min, curve.x_max, *([-a1 / (2 * a2)] if a2 else [])]
    return curve.mean_error > POOR_FIT or any(y is not None and y <= 0 for y in map(curve.y_at, places))


def judge_fit(curve: Curve | None, symbol: str) -> list[Finding]:
    if curve is None or not is_poor(curve):
        return []
    text = Text(
        "The standard's parabola follows {symbol} poorly: its mean error is {error:.0f} %, or it falls to "
        "zero inside the range. Do not read values from it.",
        symbol=symbol,
        error=100 * curve.mean_error,
    )
    return [finding("poor_fit", text)]


def zeta_curves(pairs: Pairs) -> tuple[Curve | None, Curve | None]:
    """The standard's parabola, and one in ln ζ where that is poor."""
    curve = documented_curve(pairs, "upper")
    return curve, fit(pairs, side="upper", logarithmic=True) if curve and is_poor(curve) else None
