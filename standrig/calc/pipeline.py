"""Pipe friction, reducers and viscous flow, by annex В of GOST R 59126-2020.

A resistance C is ΔP ρ/G², in m⁻⁴.
"""

import math

KV_CONSTANT = 3.564e4
VISCOUS_BELOW = 1e4
_BUTTERFLY, _OTHER = (276.0, 0.07154, 0.7679), (240.0, 1.306, 1.077)


def kv_of(resistance: float) -> float:
    """Kv = 3.564·10⁴/√C.

    >>> round(kv_of(460e3 * 965.4 / 96.54**2), 1)
    163.3
    """
    return KV_CONSTANT / math.sqrt(resistance)


def friction_factor(reynolds: float, roughness: float) -> float:
    """λ for a relative roughness above zero.

    >>> friction_factor(1000, 0.001), round(friction_factor(1e7, 0.001), 4)
    (0.064, 0.0196)
    """
    if reynolds > max(500 / roughness, 4000):
        return 1 / (1.14 - 2 * math.log10(roughness)) ** 2
    if reynolds >= 4000:
        return 1 / (
            0.5976
            * math.log(6.350 / reynolds + 0.110 * math.pow(reynolds, 0.112) * math.pow(roughness, 1.25)) ** 2
        )
    offset, slope = _transition_line(roughness)
    return 64 / reynolds if reynolds < laminar_limit(roughness) else offset + slope * reynolds


def laminar_limit(roughness: float) -> float:
    """Re_d, the least positive root of A1 Re² + A0 Re − 64.

    >>> round(laminar_limit(0.001))
    1136
    """
    offset, slope = _transition_line(roughness)
    return 128 / (offset + math.sqrt(max(offset**2 + 256 * slope, 0.0)))


def _transition_line(roughness: float) -> tuple[float, float]:
    end = 1 / (0.5975 * math.log(0.2785 * math.pow(roughness, 1.25) + 0.0015875) ** 2)
    start = (
        0.0531 * math.pow(roughness, 0.004083) if roughness <= 0.07 else 0.1450 * math.pow(roughness, 0.244)
    )
    slope = (end - start) / (4000 - 2090 * math.pow(roughness, 0.00645))
    return end - 4000 * slope, slope


def viscous_term(d: float, butterfly: bool, viscosity_over_flow: float) -> tuple[float, float]:
    """η a d^b/G, and the power c of C that it multiplies."""
    a, b, c = _BUTTERFLY if butterfly else _OTHER
    return viscosity_over_flow * a * math.pow(d, b), c


def viscous_resistance(available: float, factor: float, power: float) -> tuple[float, bool]:
    """C = C0 − factor · C0^c; where that is not above zero, the root of C + factor · C^c = C0, and True."""
    if (direct := available - factor * math.pow(available, power)) > 0:
        return direct, False
    from scipy.optimize import brentq

    def surplus(log_c: float) -> float:
        return math.exp(log_c) + factor * math.exp(power * log_c) - available

    return math.exp(brentq(surplus, -400, math.log(available))), True


def reducer_zeta(m: float, angle: float, friction: float) -> float:
    """m is the valve's area over the pipe's, and the angle the cone's full one in degrees."""
    n = 5.680e-4 * angle**2 - 4.360e-2 * angle + 1
    return 0.41 * n * ((1 - m) / (1 - 0.85 * m)) ** 2 + _cone_friction(m, angle, friction)


def expander_zeta(m: float, angle: float, friction: float) -> float:
    n = 5.580e-4 * angle**2 + 1.050e-2 * angle + 2.165e-2
    return n * (1 - m) ** 2 + _cone_friction(m, angle, friction)


def laminar_length(m: float, angle: float) -> float:
    """La = 16 (1 − m^1.5)/(3 sin(β/2)) + 12.6 (sin β)^0.25."""
    beta = math.radians(angle)
    return 16 * (1 - math.pow(m, 1.5)) / (3 * math.sin(beta / 2)) + 12.6 * math.pow(
        max(math.sin(beta), 0.0), 0.25
    )


def _cone_friction(m: float, angle: float, friction: float) -> float:
    return friction * (1 - m**2) / (8 * math.sin(math.radians(angle) / 2))
