"""Water and air, and how each passes an opening of a given effective area."""

import math
from typing import Protocol

KV_PER_AREA = 3600 * math.sqrt(2 * 98_066.5 / 1000)
"""Kv is m³/h of water at a drop of 1 kgf/cm², so Bernoulli gives this many per m² of effective area."""


class Fluid(Protocol):
    viscosity: float
    vapour_pressure: float | None

    def density(self, pressure: float) -> float: ...

    def mass_flow(self, area: float, before: float, drop: float) -> float: ...


class Water:
    def __init__(self, temperature: float) -> None:
        from chemicals.iapws import Psat_IAPWS, iapws97_rho
        from chemicals.viscosity import mu_IAPWS

        self._at_1_mpa = float(iapws97_rho(temperature, 1e6))
        self._compressibility = (float(iapws97_rho(temperature, 2e6)) - self._at_1_mpa) / 1e6
        self.viscosity = float(mu_IAPWS(temperature, self._at_1_mpa))
        self.vapour_pressure: float | None = float(Psat_IAPWS(temperature))

    def density(self, pressure: float) -> float:
        return self._at_1_mpa + self._compressibility * (pressure - 1e6)

    def mass_flow(self, area: float, before: float, drop: float) -> float:
        return area * math.sqrt(2 * self.density(before) * drop)


class Air:
    """An ideal gas that expands isentropically, and chokes."""

    GAS_CONSTANT = 287.05
    GAMMA = 1.4

    def __init__(self, temperature: float) -> None:
        self._temperature = temperature
        self.viscosity: float = 1.458e-6 * temperature**1.5 / (temperature + 110.4)  # Sutherland's law
        self.vapour_pressure: float | None = None

    def density(self, pressure: float) -> float:
        return pressure / (self.GAS_CONSTANT * self._temperature)

    def mass_flow(self, area: float, before: float, drop: float) -> float:
        gamma = self.GAMMA
        # Written in the throat's Mach number; expm1 and log1p keep it exact at small drops.
        expansion = math.expm1(-(gamma - 1) / gamma * math.log1p(-min(drop / before, 0.9)))
        mach_squared = min(2 / (gamma - 1) * expansion, 1.0)
        area_ratio = math.pow(1 + (gamma - 1) / 2 * mach_squared, -(gamma + 1) / (2 * (gamma - 1)))
        return area * math.sqrt(gamma * before * self.density(before) * mach_squared) * area_ratio
