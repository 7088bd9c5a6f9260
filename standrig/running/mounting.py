"""A plan that tests a calculated valve on a simulated stand of its size."""

from standrig.method.setup import PipeSet, Prediction, Roughness, Valve

from .plan import Plan

_SIMULATED_ROUGHNESS = 1e-4


def plan_for(prediction: Prediction, dn: float, designation: str) -> Plan:
    d, is_throttle = dn / 1000, prediction.source == "throttle"
    rotary = prediction.source == "ball-valve"
    return Plan(
        format=1,
        procedure="kv" if is_throttle else "zeta",
        stand="sim-water-small" if dn <= 32 else "sim-water" if dn <= 80 else "sim-water-large",
        purpose="one-off",
        valve=Valve(
            designation=designation, dn=dn, kind="ball" if rotary else "other", prediction=prediction
        ),
        pipes=PipeSet(name=f"Simulated DN {dn:g}", bore=d, tap_before=2 * d, tap_after=5 * d),
        roughness=Roughness(relative=_SIMULATED_ROUGHNESS / d, colebrook=True),
        settings={"openings": [opening for opening, _ in prediction.kv]},
    )
