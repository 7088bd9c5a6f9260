"""A fitted parabola, read both ways inside its measured range."""

import math

import numpy as np

from standrig.base.model import Model


class Curve(Model):
    """y = factor · (a0 + a1 x + a2 x²), or factor · exp(a0 + a1 x + a2 x²) when logarithmic."""

    coefficients: tuple[float, float, float]
    x_min: float
    x_max: float
    mean_error: float = 0.0
    factor: float = 1.0
    """1 + Δ or 1 − Δ: what moves the fit to its safe side."""
    logarithmic: bool = False
    measured: tuple[tuple[float, float], ...] = ()

    def y_at(self, x: float) -> float | None:
        if not self.x_min <= x <= self.x_max:
            return None
        a0, a1, a2 = self.coefficients
        fit = a0 + x * (a1 + x * a2)
        return self.factor * (math.exp(fit) if self.logarithmic else fit)

    def x_at(self, y: float) -> list[float]:
        """Every x in range at which the curve has this y: none, one or two."""
        if self.factor == 0 or (self.logarithmic and y / self.factor <= 0):
            return []
        a0, a1, a2 = self.coefficients
        fit = math.log(y / self.factor) if self.logarithmic else y / self.factor
        slack = 1e-9 * (self.x_max - self.x_min)
        roots = [float(root.real) for root in np.roots([a2, a1, a0 - fit]) if root.imag == 0]
        inside = [x for x in roots if self.x_min - slack <= x <= self.x_max + slack]
        return sorted({min(max(x, self.x_min), self.x_max) for x in inside})
