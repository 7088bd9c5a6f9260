"""Three remedies for cavitation (annex А): a second valve, an orifice, and a pack of orifices.

They are sized for turbulent flow.
"""

import math
from collections.abc import Sequence
from typing import Literal

from standrig.base.model import Model
from standrig.method.formulas import nominal_area

from . import pipeline
from .duty import Candidate, Duty, SelectInputs
from .sizing import Sizing


class Element(Model):
    """A valve or an orifice of a remedy, at the duty point that the remedy is sized for."""

    kind: Literal["valve", "orifice"]
    inlet_pressure: float
    dp: float
    required_kc: float
    kv: float
    bore: float | None = None


class Remedy(Model):
    kind: Literal["equal-drop", "equal-kc", "orifice", "pack"]
    duty: int
    elements: tuple[Element, ...]
    suffices: bool
    """At every duty point, with the candidate's Kc held at what it is there now."""


def orifice_bore(resistance: float, pipe_bore: float) -> float:
    """Of a thin, sharp orifice, from Idelchik's ζ = (1 + 0.707 sqrt(1 − m) − m)²/m².

    >>> round(orifice_bore(4.0 / (2 * nominal_area(100) ** 2), 0.1) ** 2 / 0.1**2, 3)
    0.5
    """
    from scipy.optimize import brentq

    root = math.sqrt(2 * resistance) * nominal_area(pipe_bore * 1000)
    return pipe_bore * math.sqrt(
        brentq(lambda m: 1 + 0.707 * math.sqrt(1 - m) - m - root * m, 0.0, 1.0, xtol=1e-15)
    )


def remedies(inputs: SelectInputs, valve: Candidate, points: Sequence[Sizing]) -> list[Remedy]:
    excesses = [(p.dp - (p.dp_cavitation or p.dp)) / p.mass_flow**2 for p in points]
    if max(excesses) <= 0:
        return []
    worst = max(range(len(points)), key=lambda i: points[i].required_kc / (points[i].kc or math.inf))
    pv, duties, found = inputs.liquid.vapour_pressure, inputs.duties, []

    def add(
        kind: Literal["equal-drop", "equal-kc", "orifice", "pack"], index: int, between: list[list[float]]
    ) -> None:
        """`between` holds, for each duty point, the pressures between the elements."""
        second: Literal["valve", "orifice"] = "valve" if kind.startswith("equal") else "orifice"
        chains = [
            _elements(inputs, duty, pressures, second)
            for duty, pressures in zip(duties, between, strict=True)
        ]
        suffices = all(
            chain and all(_copes(each, inputs, valve, point) for each in chain)
            for chain, point in zip(chains, points, strict=True)
        )
        found.append(Remedy(kind=kind, duty=index + 1, elements=tuple(chains[index]), suffices=suffices))

    add("equal-drop", worst, [[(duty.p1 + duty.p2) / 2] for duty in duties])
    add("equal-kc", worst, [[pv + math.sqrt((duty.p1 - pv) * (duty.p2 - pv))] for duty in duties])
    # An orifice's drop goes with the square of the flow, so it is sized where the most is asked of it.
    index = excesses.index(max(excesses))
    outlet, drop = duties[index].p2, excesses[index] * points[index].mass_flow ** 2
    growth = (outlet + drop - pv) / (outlet - pv)
    plates = max(math.ceil(math.log(growth) / -math.log(1 - inputs.orifice_kc) - 1e-9), 2)
    for kind, count in (("orifice", 1), ("pack", plates)):
        rises = [(outlet - pv) * (math.pow(growth, k / count) - 1) for k in range(count, 0, -1)]
        scales = [(point.mass_flow / points[index].mass_flow) ** 2 for point in points]
        between = [
            [duty.p2 + rise * scale for rise in rises] for duty, scale in zip(duties, scales, strict=True)
        ]
        add("orifice" if kind == "orifice" else "pack", index, between)
    return found


def _elements(
    inputs: SelectInputs, duty: Duty, between: list[float], second: Literal["valve", "orifice"]
) -> list[Element]:
    """None at all if the orifices leave the valve no drop."""
    liquid, elements = inputs.liquid, list[Element]()
    for inlet, outlet in zip([duty.p1, *between], [*between, duty.p2], strict=True):
        if inlet <= outlet:
            return []
        resistance = (inlet - outlet) * liquid.density / duty.mass_flow_of(liquid) ** 2
        kind = second if elements else "valve"
        element = Element(
            kind=kind,
            inlet_pressure=inlet,
            dp=inlet - outlet,
            required_kc=(inlet - outlet) / (inlet - liquid.vapour_pressure),
            kv=pipeline.kv_of(resistance),
            bore=orifice_bore(resistance, inputs.pipe.bore) if kind == "orifice" else None,
        )
        elements.append(element)
    return elements


def _copes(element: Element, inputs: SelectInputs, valve: Candidate, point: Sizing) -> bool:
    allowed = inputs.orifice_kc if element.kind == "orifice" else point.kc or 0.0
    return element.required_kc <= allowed * (1 + 1e-9) and (
        element.kind == "orifice" or element.kv <= valve.kvy
    )
