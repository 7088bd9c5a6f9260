"""The sheet of a flow path."""

from itertools import accumulate

from standrig.base.text import tr
from standrig.calc.flow_path import FlowPath, FlowPathInputs
from standrig.charts.model import Chart, series_of

from ..tables import headed, number, shown, table_of
from ..words import name_of
from .content import Content


def content(inputs: FlowPathInputs, found: FlowPath) -> Content:
    columns = ["№", tr("Kind"), headed(tr("Inlet bore"), "length"), headed(tr("Outlet bore"), "length")]
    columns += [tr("Own ζ"), tr("ζ referred to DN"), tr("Share, %")]
    rows = [
        [
            n,
            name_of(p.kind),
            shown(p.inlet, "length"),
            shown(p.outlet, "length"),
            number(p.own_zeta, 3),
            number(p.zeta, 3),
            number(100 * p.share, 3),
        ]
        for n, p in enumerate(found.pieces, 1)
    ]
    growing = series_of(
        "Σζ",
        enumerate(accumulate((p.zeta for p in found.pieces), initial=0.0)),
        marker="circle",
        line="solid",
    )
    return Content(
        formulas=(
            f"{name_of('straight')}: ζ = λ·l/d",
            f"{name_of('reducer')}: ζ = (−0.0125n⁴ + 0.0224n³ − 0.00723n² + 0.00444n − 0.00745)"
            "(α³ − 2πα² − 10α) + 0.01",
            f"{name_of('expander')}: ζ = 3.2·tan(α/2)^1.25·(1 − n)² + 0.01",
            "Σζ = Σ ζ·(DN/d)⁴;  Kv = 5.04·10⁴·FN/√Σζ",
        ),
        steps=[table_of(tr("Losses"), columns, rows)],
        charts=[Chart(tr("The loss along the path"), tr("After piece no."), "Σζ", (growing,))],
        verdict=[
            tr(
                "ζ = {zeta}; Kv = {kv} ± {tolerance} m³/h.",
                zeta=found.zeta,
                kv=found.kv,
                tolerance=found.kv_tolerance,
            )
        ],
    )
