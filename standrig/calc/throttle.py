"""A low-noise multi-stage restrictor, by OST 26-07-1373-75."""

import math
from collections.abc import Iterator

from pydantic import Field

from standrig.base.language import N_
from standrig.base.model import AbsolutePressure, Density, Length, MassFlow, Model, Temperature
from standrig.base.text import Text
from standrig.base.units import ZERO_CELSIUS
from standrig.method import fluid, formulas
from standrig.method.result import Finding
from standrig.method.setup import Prediction

from .common import Inputs, Outcome, outside_range, refuse

_MU_UP_TO = (
    (0.10, 0.60), (0.15, 0.61), (0.20, 0.63), (0.25, 0.65), (0.30, 0.67), (0.35, 0.70),
    (0.40, 0.72), (0.45, 0.74), (0.50, 0.77), (0.55, 0.80), (0.60, 0.82),
)  # fmt: skip
_DRILLS = tuple(tenths / 10_000 for tenths in range(10, 301))
_MOST_HOLES = 12
"""What fits on the ring in the narrowest chamber with metal to spare."""
_HOLE_AREA = 0.785
_LARGE_AREA_ERROR = 0.10


class ThrottleInputs(Inputs):
    dn: float = Field(ge=1, le=500, title=N_("Nominal size DN"))
    mass_flow: MassFlow = Field(ge=1e-6, le=1e4, title=N_("Mass flow"))
    inlet_pressure: AbsolutePressure = Field(gt=0, le=1e9, title=N_("Inlet pressure"))
    outlet_pressure: AbsolutePressure = Field(gt=0, title=N_("Outlet pressure"))
    density: Density = Field(1000.0, ge=300, le=3000, title=N_("Density"))
    temperature: Temperature = Field(293.15, ge=273.15, le=620, title=N_("Temperature"))
    stages: int | None = Field(None, ge=1, le=100, title=N_("Stages, if you choose them"))
    drills: tuple[Length, ...] = Field((), title=N_("Drill of each stage, if you choose them"))
    holes: tuple[int, ...] = Field((), title=N_("Holes in each stage, if you choose them"))


class Stage(Model):
    inlet_pressure: float
    dp: float
    kv: float
    area_ratio: float
    """μf/FN."""
    mu: float
    area: float
    drill: float
    holes: int
    area_error: float
    """Relative, of the holes as drilled."""


class Geometry(Model):
    """Least and greatest values; lengths in metres."""

    cone_angle: float = 90.0
    stage_spacing: tuple[float, float]
    chamber_bore: tuple[float, float]
    plate_thickness: tuple[tuple[float, float], ...]
    hole_radius_share: tuple[float, float] = (0.12, 0.35)
    edge_radius: tuple[float, float] = (0.0005, 0.001)


class Throttle(Outcome):
    allowed_share: float
    exact_stage_count: float
    stage_count: int
    share: float
    stages: tuple[Stage, ...]
    geometry: Geometry
    mass_flow_as_drilled: float
    flow_error: float


def discharge_coefficient(area_ratio: float) -> float:
    """μ from μf/FN, rounded to two decimals.

    >>> [discharge_coefficient(ratio) for ratio in (0.02, 0.104, 0.115, 0.163, 0.6)]
    [0.6, 0.6, 0.61, 0.63, 0.82]
    """
    return next((mu for limit, mu in _MU_UP_TO if round(area_ratio, 2) <= limit), _MU_UP_TO[-1][1])


def stage_kv(mass_flow: float, dp: float, density: float) -> float:
    """Kv = 36 G/(1.25 sqrt(ΔP ρ)), ΔP in MPa.

    >>> round(stage_kv(0.278, 10e6, 1000), 3)
    0.08
    """
    return 36 * mass_flow / (1.25 * math.sqrt(dp / 1e6 * density))


def throttle(inputs: ThrottleInputs) -> Throttle:
    inlet, outlet = inputs.inlet_pressure, inputs.outlet_pressure
    if outlet >= inlet * (1 - 1e-9):
        raise refuse("outlet_pressure", Text("must be below the inlet pressure"))
    if outlet <= fluid.vapour_pressure(inputs.temperature):
        raise refuse("outlet_pressure", Text("is not above the vapour pressure, so the liquid would flash"))
    allowed = 0.5 if inlet - outlet > 10e6 else 0.3
    exact = math.log(outlet / inlet) / math.log(1 - allowed)
    count = inputs.stages or len(inputs.drills) or len(inputs.holes) or max(math.ceil(exact - 1e-9), 1)
    for key, given, least in (("drills", inputs.drills, 1e-3), ("holes", inputs.holes, 2)):
        if given and len(given) != count:
            raise refuse(key, Text("give one for each of the {count} stages", count=count))
        if not all(least * (1 - 1e-9) <= each <= 1000 for each in given):
            raise refuse(key, Text("a stage has at least two holes of at least 1 mm"))
    share = 1 - math.pow(outlet / inlet, 1 / count)
    stages = [_stage(inputs, index, inlet * (1 - share) ** index, share) for index in range(count)]
    # At a given flow each stage's drop goes with the inverse square of its area.
    drilled = inputs.mass_flow * math.sqrt(
        (inlet - outlet) / sum(s.dp / (1 + s.area_error) ** 2 for s in stages)
    )
    d = inputs.dn / 1000
    kv = formulas.kv(drilled / inputs.density, inlet - outlet, inputs.density)
    return Throttle(
        allowed_share=allowed,
        exact_stage_count=exact,
        stage_count=count,
        share=share,
        stages=tuple(stages),
        geometry=Geometry(
            stage_spacing=(2 * d, 3 * d),
            chamber_bore=(2 * d, 4 * d),
            plate_thickness=tuple((s.drill, 4 * s.drill) for s in stages),
        ),
        mass_flow_as_drilled=drilled,
        flow_error=drilled / inputs.mass_flow - 1,
        findings=tuple(_judge(inputs, stages, share, allowed)),
        prediction=Prediction(source="throttle", kv=((100.0, kv),)),
    )


def _stage(inputs: ThrottleInputs, index: int, pressure: float, share: float) -> Stage:
    kv = stage_kv(inputs.mass_flow, pressure * share, inputs.density)
    ratio = 20e-6 * kv / formulas.nominal_area(inputs.dn)
    mu = discharge_coefficient(ratio)
    area = 20e-6 * kv / mu
    if ratio / mu >= 1:
        raise refuse(
            "mass_flow",
            Text("stage {number} would need holes wider than the pipe; take a larger DN", number=index + 1),
        )
    drills = inputs.drills[index : index + 1] or _DRILLS
    counts = inputs.holes[index : index + 1] or range(2, _MOST_HOLES + 1)
    _, holes, drill = min(
        (round(abs(n * _HOLE_AREA * d * d / area - 1), 9), n, d) for d in drills for n in counts
    )
    error = holes * _HOLE_AREA * drill**2 / area - 1
    return Stage(
        inlet_pressure=pressure,
        dp=pressure * share,
        kv=kv,
        area_ratio=ratio,
        mu=mu,
        area=area,
        drill=drill,
        holes=holes,
        area_error=error,
    )


def _judge(inputs: ThrottleInputs, stages: list[Stage], share: float, allowed: float) -> Iterator[Finding]:
    drop = inputs.inlet_pressure - inputs.outlet_pressure
    if not 6 <= inputs.dn <= 32:
        yield outside_range(Text("The method holds from DN 6 to DN 32."))
    if drop < 0.2e6 or inputs.inlet_pressure > 20e6:
        yield outside_range(
            Text("The method holds for a drop from 0.2 MPa and an inlet pressure up to 20 MPa.")
        )
    if inputs.temperature > ZERO_CELSIUS + 100:
        yield outside_range(Text("The method holds for water up to 100 °C."))
    if share > allowed * (1 + 1e-9):
        text = Text(
            "Each stage drops {share:.3f} of its inlet pressure, and {allowed} is allowed. Add a stage.",
            share=share,
            allowed=allowed,
        )
        yield Finding(code="too_few_stages", clause="", text=text)
    for number, stage in enumerate(stages, 1):
        if round(stage.area_ratio, 2) > _MU_UP_TO[-1][0]:
            yield outside_range(Text("Stage {number}: μf/FN is beyond the table's 0.60.", number=number))
        if abs(stage.area_error) > _LARGE_AREA_ERROR:
            text = Text(
                "Stage {number}: the holes miss the area by {error:.0f} %.",
                number=number,
                error=100 * stage.area_error,
            )
            yield Finding(code="area_error", clause="", text=text)
        if stage.holes * 1.3 * stage.drill > 2 * math.pi * 0.35 * 4 * inputs.dn / 1000:
            yield outside_range(Text("Stage {number}: these holes do not fit in the chamber.", number=number))
