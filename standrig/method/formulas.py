"""The standard's formulas for one point. SI, but DN is in millimetres and Kv in m³/h."""

import math

from .fluid import flow_function
from .setup import Characteristic

KV_CONSTANT = 3.57e4
"""Refers Kv to a drop of 1 kgf/cm²."""
IEC_KV_RATIO = 3.6e4 / KV_CONSTANT
CV_PER_IEC_KV = 1.156
KV_ZETA_CONSTANT = 5.04e4
USUAL_PHI0: dict[Characteristic, float] = {"linear": 0.02, "equal-percentage": 0.04}


def nominal_area(dn: float) -> float:
    """FN = πD²/4, m².

    >>> round(nominal_area(100), 6)
    0.007854
    """
    return math.pi / 4 * (dn / 1000) ** 2


def reynolds(mass_flow: float, viscosity: float, dn: float) -> float:
    """Re = 4Q/(πνD), formula (7), from the mass flow and the dynamic viscosity.

    >>> round(reynolds(1.0, 1e-3, 50))
    25465
    """
    return 4 * mass_flow / (math.pi * viscosity * dn / 1000)


def zeta(q: float, dp: float, density: float, dn: float, expansion: float = 1.0) -> float:
    """ζ = 2 ΔP FN² B²/(Q² ρ), formula (8).

    >>> round(zeta(2 * nominal_area(50), 10e3, 1000, 50), 6)
    5.0
    """
    return 2 * dp * (nominal_area(dn) * expansion / q) ** 2 / density


def kv(q: float, dp: float, density: float, expansion: float = 1.0) -> float:
    """Kv = 3.57·10⁴ Q/B sqrt(ρ/ΔP), formula (16).

    >>> round(kv(10 / 3600, 100e3, 1000), 3)
    9.917
    """
    return KV_CONSTANT * q / expansion * math.sqrt(density / dp)


def flow_through(capacity: float, dp: float, density: float) -> float:
    """Q = Kv/3.57·10⁴ · sqrt(ΔP/ρ), formula (28).

    >>> round(flow_through(35.7, 100e3, 1000), 6)
    0.01
    """
    return capacity / KV_CONSTANT * math.sqrt(dp / density)


def kv_of_zeta(resistance: float, dn: float) -> float:
    """Kv = 5.04·10⁴ FN/√ζ.

    >>> round(kv_of_zeta(0.2053, 200))
    3495
    """
    return KV_ZETA_CONSTANT * nominal_area(dn) / math.sqrt(resistance)


def zeta_of_kv(capacity: float, dn: float) -> float:
    return (KV_ZETA_CONSTANT * nominal_area(dn) / capacity) ** 2


def alpha_water(mass_flow: float, dp: float, density: float, seat_diameter: float) -> float:
    """α2 = G/(5.03 F sqrt(ΔP ρ)), formula (40), which takes kg/h, mm² and MPa.

    >>> round(alpha_water(5030 * math.pi / 4 / 3600, 0.1e6, 1000, 0.01), 6)
    1.0
    """
    return mass_flow * 3600 / (5.03 * _seat_area(seat_diameter) * math.sqrt(dp / 1e6 * density))


def alpha_air(mass_flow: float, p1_gauge: float, beta: float, density: float, seat_diameter: float) -> float:
    """α1 = G/(3.16 B3 F sqrt((P1g + 0.1) ρ1)) with B3 = 1.59 ψ(β), formula (39).

    >>> round(alpha_air(0.1, 0.9e6, 0.1, 11.9, 0.01), 3)
    0.546
    """
    b3 = 1.59 * flow_function(beta)
    return (
        mass_flow
        * 3600
        / (3.16 * b3 * _seat_area(seat_diameter) * math.sqrt((p1_gauge / 1e6 + 0.1) * density))
    )


def _seat_area(diameter: float) -> float:
    return math.pi / 4 * (diameter * 1000) ** 2


def greatest_full_lift_pressure(set_pressure: float) -> float:
    """What GOST 12.2.085 allows; gauge.

    >>> [round(greatest_full_lift_pressure(p)) for p in (0.2e6, 1e6, 10e6)]
    [250000, 1150000, 11000000]
    """
    if set_pressure < 0.3e6:
        return set_pressure + 0.05e6
    return set_pressure * (1.15 if set_pressure <= 6e6 else 1.10)


def design_share(kind: Characteristic, phi0: float, opening: float) -> float:
    """Φ = Kv/Kvy at an opening from 0 to 1, formulas (19) and (20).

    >>> design_share("linear", 0.02, 0.5), design_share("equal-percentage", 0.04, 0.5)
    (0.51, 0.2)
    """
    return phi0 + (1 - phi0) * opening if kind == "linear" else math.pow(phi0, 1 - opening)


def permitted_deviation(kind: Characteristic, phi: float) -> float:
    """Per cent, formulas (21) and (22).

    >>> round(permitted_deviation("linear", 1 / 32), 6), permitted_deviation("equal-percentage", 1)
    (20.0, 15.0)
    """
    return (10 if kind == "linear" else 15) * math.pow(1 / phi, 0.2)
