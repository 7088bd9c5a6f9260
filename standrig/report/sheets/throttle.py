"""The sheet of a multi-stage restrictor."""

from standrig.base.text import Amount, tr
from standrig.base.units import display_unit
from standrig.calc.throttle import Throttle, ThrottleInputs
from standrig.charts.model import Chart, series_of

from ..document import Facts
from ..tables import exact, headed, number, shown, table_of
from .content import Content


def _span(ends: tuple[float, float]) -> str:
    return tr(
        "{low} to {high} {unit}", low=1000 * ends[0], high=1000 * ends[1], unit=display_unit("length").label
    )


def content(inputs: ThrottleInputs, found: Throttle) -> Content:
    shape, unit = found.geometry, display_unit("pressure")
    columns = [
        tr("Stage"),
        headed(tr("P1 abs"), "pressure"),
        headed("ΔP", "pressure"),
        "Kv",
        "μf/FN",
        "μ",
        headed("f", "area"),
    ]
    columns += [headed("d", "length"), tr("Holes"), tr("Area error, %"), tr("Plate thickness")]
    rows = [
        [
            *(
                n,
                shown(s.inlet_pressure, "pressure"),
                shown(s.dp, "pressure"),
                number(s.kv, 3),
                number(s.area_ratio, 2),
            ),
            *(
                number(s.mu, 2),
                shown(s.area, "area", 3),
                exact(1000 * s.drill),
                s.holes,
                number(100 * s.area_error, 2),
                _span(plate),
            ),
        ]
        for n, (s, plate) in enumerate(zip(found.stages, shape.plate_thickness, strict=True), 1)
    ]
    nearest, farthest = shape.hole_radius_share
    facts = (
        (tr("Allowed share b"), exact(found.allowed_share)),
        (tr("Stages by the rule"), number(found.exact_stage_count, 3)),
        (tr("Share of each stage"), number(found.share, 3)),
        (tr("Cone angle, °"), exact(shape.cone_angle)),
        (tr("Distance between stages"), _span(shape.stage_spacing)),
        (tr("Chamber bore"), _span(shape.chamber_bore)),
        (tr("Holes from the axis"), tr("{low} to {high} of the chamber bore", low=nearest, high=farthest)),
        (tr("Edge radius"), _span(shape.edge_radius)),
    )
    pressures = [*(stage.inlet_pressure for stage in found.stages), inputs.outlet_pressure]
    falling = series_of("P", enumerate(map(unit.from_si, pressures)), marker="circle", line="solid")
    verdict = tr(
        "Stages: {count}. As drilled, the flow is {flow}, which is {error:+.1f} % from that asked for.",
        count=found.stage_count,
        flow=Amount(found.mass_flow_as_drilled, "mass_flow"),
        error=100 * found.flow_error,
    )
    return Content(
        formulas=(
            "n = lg(P2/P1)/lg(1 − b);  b = 1 − (P2/P1)^(1/n);  P(i) = P(i − 1)·(1 − b)",
            tr("Kv = 36·G/(1.25·√(ΔP·ρ)), with G in kg/s and ΔP in MPa"),
            tr("μf = 20·Kv, in mm²; holes = f/(0.785·d²)"),
        ),
        steps=[Facts(facts), table_of(tr("Stages"), columns, rows)],
        charts=[
            Chart(
                tr("Pressure along the restrictor"),
                tr("After stage no."),
                f"P, {unit.label}",
                (falling,),
                log_y=True,
            )
        ],
        verdict=[verdict],
    )
