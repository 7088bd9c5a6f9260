"""Clause 6.3: a serial valve against the values in its documents."""

from collections.abc import Iterator
from typing import Literal

from . import formulas
from .result import Comparison, Result
from .setup import Valve


def comparisons(result: Result, valve: Valve) -> Iterator[Comparison]:
    passport = result.passport
    if valve.zeta and result.procedure in ("zeta", "check"):
        passed = None if passport.zeta is None else passport.zeta <= valve.zeta
        yield Comparison(quantity="zeta", documented=valve.zeta, measured=passport.zeta, passed=passed)
    if (limit := valve.full_open_velocity_pressure) and result.procedure == "check":
        measured = passport.full_open_velocity_pressure
        passed = None if measured is None else measured <= limit
        yield Comparison(
            quantity="full_open_velocity_pressure", documented=limit, measured=measured, passed=passed
        )
    if valve.alpha and result.procedure == "safety":
        passed = None if passport.alpha is None else passport.alpha >= valve.alpha
        yield Comparison(quantity="alpha", documented=valve.alpha, measured=passport.alpha, passed=passed)
    if (kvy := valve.kvy) and result.procedure in ("kv", "cavitation"):
        # Kvy is documented with a band, which the mean must keep to, and not as a bound.
        means = [each.mean for each in result.positions if each.opening == 100 and each.mean]
        worst = max(means, key=lambda mean: abs(mean - kvy), default=None)
        allowed = formulas.permitted_deviation(valve.characteristic or "linear", 1.0) / 100
        passed = None if worst is None or passport.kvy is None else abs(worst / kvy - 1) <= allowed
        yield Comparison(quantity="kvy", documented=kvy, measured=worst, passed=passed)


def verdict(result: Result) -> Literal["pass", "fail"] | None:
    """None where a documented value could not be measured, or none is documented."""
    outcomes = [each.passed for each in result.comparisons]
    faults = {"characteristic_out_of_band", "leak_exceeded"}
    if False in outcomes or any(each.code in faults for each in result.findings):
        return "fail"
    return "pass" if outcomes and None not in outcomes else None
