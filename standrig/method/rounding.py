"""Rounding toward the safe side, for values that go into documents."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

from .curve import Curve
from .regression import Side

_CURVE_TOLERANCE = 1e-3


def round_safely(value: float, side: Side, digits: int = 3) -> float:
    """Up for "not more than", down for "not less than".

    >>> round_safely(7.072, "upper"), round_safely(1.20906, "lower"), round_safely(0.57, "lower")
    (7.08, 1.2, 0.57)
    """
    exact = Decimal(f"{value:.14e}")
    step = Decimal(1).scaleb(exact.adjusted() - digits + 1)
    return float(exact.quantize(step, ROUND_CEILING if side == "upper" else ROUND_FLOOR))


def safe_coefficients(curve: Curve, side: Side) -> tuple[tuple[float, ...], int]:
    """The curve's coefficients with its factor worked in, and the number of digits that they have.

    As x is never negative, rounding each coefficient to the safe side keeps the whole curve there. Digits
    are added until that moves the curve by less than 0.1 %.
    """
    a0, a1, a2 = curve.coefficients
    if curve.logarithmic:
        exact = (a0 + float(Decimal(curve.factor).ln()), a1, a2)
    else:
        exact = (a0 * curve.factor, a1 * curve.factor, a2 * curve.factor)
    places = [curve.x_min + (curve.x_max - curve.x_min) * step / 20 for step in range(20)] + [curve.x_max]
    for digits in range(4, 13):
        rounded = tuple(round_safely(a, side, digits) for a in exact)
        shifts = [
            abs(sum((r - a) * x**n for n, (r, a) in enumerate(zip(rounded, exact, strict=True))))
            for x in places
        ]
        scales = [1.0 if curve.logarithmic else abs(curve.y_at(x) or 0.0) for x in places]
        if all(shift <= _CURVE_TOLERANCE * scale for shift, scale in zip(shifts, scales, strict=True)):
            break
    return rounded, digits
