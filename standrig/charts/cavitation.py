"""The plots of a cavitation test."""

import math
from statistics import fmean

import numpy as np

from standrig.base.text import Amount, tr
from standrig.base.units import display_unit
from standrig.method.curve import Curve
from standrig.method.result import Cavitation, Result

from .model import Chart, Series, curve_series, series_of


def sweep_chart(found: Cavitation, result: Result) -> Chart:
    """Q against √ΔP. Every point is referred to one P1, so that both kinds of sweep level off."""
    pressure, flow = display_unit("pressure"), display_unit("volume_flow")
    points = [p for p in found.points if p.s and p.y and p.dp and p.density]
    plain = [
        p for each in result.positions if each.opening == found.opening for p in each.points if p.dp and p.q
    ]
    heads = sorted((p.dp or 0.0) / (p.s or 1.0) ** 2 for p in points) or [1.0]
    head = heads[len(heads) * 3 // 4]
    density = fmean(p.density or 1000.0 for p in (points or plain)) if points or plain else 1000.0
    x_scale, y_scale = math.sqrt(head / pressure.factor), math.sqrt(head / density) / flow.factor
    kv_points = [
        (math.sqrt(pressure.from_si(p.dp or 0.0)), flow.from_si(p.q or 0.0), p.key)
        for p in plain
        if not p.rejected
    ]

    def placed(excluded: bool, positive: bool | None = None) -> list[tuple[float, float, str]]:
        chosen = [
            p for p in points if (p.excluded is not None) == excluded and positive in (None, (p.dq or 0) > 0)
        ]
        return [((p.s or 0.0) * x_scale, (p.y or 0.0) * y_scale, p.key) for p in chosen]

    def fit(label: str, curve: Curve | None, start: float | None, end: float | None, colour: int) -> Series:
        if curve is None:
            return series_of(label, [])
        places = np.linspace(min(start or curve.x_min, curve.x_min), max(end or curve.x_max, curve.x_max), 30)
        heights = np.polynomial.polynomial.polyval(places, curve.coefficients)
        return series_of(
            label, list(zip(places * x_scale, heights * y_scale, strict=True)), line="solid", colour=colour
        )

    reach = 1.05 * max([x for x, *_ in (*kv_points, *placed(False))], default=0.0)
    top = 1.12 * max([y for _, y, _ in (*kv_points, *placed(False))], default=0.0)
    slope = (found.reference_slope or 0.0) * y_scale / x_scale
    reach = min(reach, top / slope) if slope else reach
    onset, choke = found.onset, found.choke
    series = [
        series_of(tr("Reference flow"), [(0, 0), (reach, slope * reach)], line="dashed", colour=5),
        series_of(tr("Kv points"), kv_points, marker="square", hollow=True, colour=5),
        series_of("ΔQ ≤ 0", placed(False, False), marker="circle", hollow=True, colour=0),
        series_of("ΔQ > 0", placed(False, True), marker="down", colour=0),
        series_of(tr("Left out"), placed(True), marker="cross", colour=1),
        fit(tr("Zones II and III"), found.zone_2, onset.s if onset else None, choke.s if choke else None, 2),
        fit("", found.zone_3, choke.s if choke else None, None, 2),
    ]
    if onset and found.kc:
        label = tr("Onset, Kc = {value:.3f}", value=found.kc)
        series.append(series_of(label, [(onset.s * x_scale, onset.y * y_scale)], marker="star", colour=1))
    if choke and found.km:
        label = tr("Choking, Km = {value:.3f}", value=found.km)
        series.append(series_of(label, [(choke.s * x_scale, choke.y * y_scale)], marker="diamond", colour=3))
    x_label = f"√ΔP, √{pressure.label}"
    if points and heads[-1] > 1.25 * heads[0]:
        x_label = tr("{axis}, referred to P1 − Pv = {head}", axis=x_label, head=Amount(head, "pressure"))
    title = tr("Q against √ΔP at {opening} %", opening=found.opening)
    return Chart(
        title, x_label, f"Q, {flow.label}", tuple(each for each in series if each.x), opening=found.opening
    )


def coefficient_chart(result: Result) -> Chart:
    def of(name: str) -> list[tuple[float | None, float | None]]:
        return [(each.relative_kv, getattr(each, name)) for each in result.cavitation]

    series = [
        series_of("Kc", of("kc"), marker="circle", colour=0),
        series_of("Km", of("km"), marker="square", colour=1),
        series_of(tr("Kc, refined"), of("kc_refined"), marker="circle", hollow=True, colour=0),
        series_of(tr("Km, refined"), of("km_refined"), marker="square", hollow=True, colour=1),
    ]
    if curve := result.passport.kc_curve:
        series.append(curve_series(tr("Kc, documented"), curve, "solid", 0))
    if curve := result.passport.km_curve:
        series.append(curve_series(tr("Km, documented"), curve, "dashed", 1))
    return Chart(tr("Kc and Km against Kv/Kvy"), "Kv/Kvy", "Kc, Km", tuple(each for each in series if each.x))
