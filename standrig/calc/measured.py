"""A test's result as an input of a calculation."""

from itertools import pairwise
from statistics import fmean

from standrig.base.errors import InputError
from standrig.base.text import Text
from standrig.method import formulas
from standrig.method.curve import Curve
from standrig.method.regression import is_poor
from standrig.method.result import Result
from standrig.method.setup import Valve

from .duty import Candidate


def kv_by_opening(result: Result, valve: Valve) -> list[tuple[float, float]]:
    """The mean over the samples."""
    if result.procedure not in ("kv", "cavitation", "zeta"):
        raise InputError(Text("this run has measured neither Kv nor ζ by opening"))
    found: dict[float, list[float]] = {}
    for each in result.positions:
        if each.mean:
            kv = each.mean if result.symbol == "Kv" else formulas.kv_of_zeta(each.mean, valve.dn)
            found.setdefault(each.opening, []).append(kv)
    return [(opening, fmean(values)) for opening, values in sorted(found.items())]


def kv_by_angle(result: Result, valve: Valve) -> tuple[tuple[float, float], ...]:
    return tuple(
        (round(h * (valve.rated_angle or 90) / 100, 9), kv) for h, kv in kv_by_opening(result, valve)
    )


def candidate_of(name: str, result: Result, valve: Valve) -> Candidate:
    """With the passport's safe-side Kvy, Kc and Km."""
    curve, passport = kv_by_opening(result, valve), result.passport
    if passport.kvy is None or valve.characteristic is None:
        raise InputError(Text("a candidate needs a measured Kvy and a documented flow characteristic"))
    if any(a[1] >= b[1] for a, b in pairwise(curve)):
        raise InputError(Text("its Kv does not rise with the opening"))
    shown = result.characteristic.rangeability if result.characteristic else None
    return Candidate(
        name=name,
        dn=valve.dn,
        kvy=passport.kvy,
        characteristic=valve.characteristic,
        rangeability=shown or curve[-1][1] / curve[0][1],
        butterfly=valve.kind == "butterfly",
        kv_curve=tuple(curve),
        kc_curve=_sampled(passport.kc_curve),
        km_curve=_sampled(passport.km_curve),
    )


def _sampled(curve: Curve | None) -> tuple[tuple[float, float], ...]:
    if curve is None or is_poor(curve):
        return ()
    places = [curve.x_min + (curve.x_max - curve.x_min) * step / 20 for step in range(20)] + [curve.x_max]
    return tuple((x, min(y, 1.0)) for x in places if (y := curve.y_at(x)))
