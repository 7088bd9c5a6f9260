"""Properties of water and air. Temperatures are in kelvin and pressures are absolute."""

import math
from functools import lru_cache

import numpy as np

from standrig.base.units import ZERO_CELSIUS

WATER_CRITICAL_PRESSURE = 22.064e6
AIR_ADIABATIC_INDEX = 1.4
NORMAL_AIR_DENSITY = 1.293
"""kg/m³ at 0 °C and 101.325 kPa."""
INCOMPRESSIBLE_FROM = 0.9
"""The pressure ratio from which the standard takes B = 1."""
COMPRESSIBILITY_PRESSURES = (0.1e6, 10e6, 20e6)
_AIR_MOLAR_MASS = 0.0289586


@lru_cache(maxsize=4096)
def water_density(t: float, p: float) -> float:
    """kg/m³, by IAPWS-IF97.

    >>> round(water_density(293.15, 0.5e6), 2)
    998.39
    """
    from chemicals.iapws import iapws97_rho

    return float(iapws97_rho(t, p))


@lru_cache(maxsize=4096)
def water_viscosity(t: float, p: float) -> float:
    """Dynamic, Pa·s, by IAPWS 2008.

    >>> round(water_viscosity(293.15, 0.5e6) / 998.39 * 1e6, 3)
    1.003
    """
    from chemicals.viscosity import mu_IAPWS

    return float(mu_IAPWS(t, water_density(t, p)))


def vapour_pressure(t: float) -> float:
    """Pa, by IAPWS-IF97.

    >>> round(vapour_pressure(293.15), 1)
    2339.2
    """
    from chemicals.iapws import Psat_IAPWS

    return float(Psat_IAPWS(t))


def critical_pressure_ratio(pv: float, critical: float = WATER_CRITICAL_PRESSURE) -> float:
    """r = 0.96 − 0.28 sqrt(Pv/P*), clause 8.3.6.

    >>> round(critical_pressure_ratio(70.1e3, 22120e3), 3)
    0.944
    """
    return 0.96 - 0.28 * math.sqrt(pv / critical)


def air_compressibility(t: float, p: float) -> float:
    """K of table A.3, interpolated.

    >>> round(air_compressibility(273.15, 15e6), 3), round(air_compressibility(298.15, 10e6), 3)
    (1.005, 1.0)
    """
    cold = np.interp(p, COMPRESSIBILITY_PRESSURES, (1.00, 0.98, 1.03))
    warm = np.interp(p, COMPRESSIBILITY_PRESSURES, (1.00, 1.02, 1.08))
    return float(cold + (warm - cold) * min(max((t - ZERO_CELSIUS) / 50, 0), 1))


def air_density(t: float, p: float) -> float:
    """ρ = 3.48·10⁻³ P/(K (t + 273)), t in °C. The print has t + 293, an error of 7 %.

    >>> round(air_density(293.15, 100e3), 4)
    1.1877
    """
    return 3.48e-3 * p / (air_compressibility(t, p) * (t - ZERO_CELSIUS + 273))


def safety_air_density(t: float, p: float) -> float:
    """ρ1 = P1/(B4 · 287 · (t + 273)), as formula (39) takes it."""
    return p / (air_compressibility(t, p) * 287 * (t - ZERO_CELSIUS + 273))


def air_viscosity(t: float, p: float) -> float:
    """Dynamic, Pa·s, by Lemmon and Jacobsen.

    >>> round(air_viscosity(293.15, 100e3) * 1e6, 1)
    18.2
    """
    from chemicals.viscosity import mu_air_lemmon

    return float(mu_air_lemmon(t, air_density(t, p) / _AIR_MOLAR_MASS))


def critical_ratio(k: float = AIR_ADIABATIC_INDEX) -> float:
    """The P2/P1 at which a gas chokes.

    >>> round(critical_ratio(), 3)
    0.528
    """
    return math.pow(2 / (k + 1), k / (k - 1))


def flow_function(beta: float, k: float = AIR_ADIABATIC_INDEX) -> float:
    """ψ(β) = sqrt(k/(k − 1) · (β^(2/k) − β^((k + 1)/k))), with β raised to the critical ratio.

    >>> round(flow_function(0.2), 3), round(flow_function(0.9), 3)
    (0.484, 0.299)
    """
    ratio = max(beta, critical_ratio(k))
    return math.sqrt(k / (k - 1) * max(math.pow(ratio, 2 / k) - math.pow(ratio, (k + 1) / k), 0))


def expansion_factor(beta: float) -> float:
    """B = ψ(β)/sqrt(1 − β) of table A.2, and 1 from β = 0.9.

    >>> round(expansion_factor(0.6), 3), expansion_factor(0.9)
    (0.757, 1.0)
    """
    return 1.0 if beta >= INCOMPRESSIBLE_FROM else flow_function(beta) / math.sqrt(1 - beta)
