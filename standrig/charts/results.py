"""The plots of a result. The live screen, the review and the report all draw these."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from standrig.base.text import tr
from standrig.base.units import display_unit
from standrig.method import formulas
from standrig.method.curve import Curve
from standrig.method.kv import band_at
from standrig.method.result import PointValue, Result
from standrig.method.setup import Valve

from .cavitation import coefficient_chart, sweep_chart
from .model import MARKERS, Chart, Series, curve_series, series_of


def result_charts(result: Result, valve: Valve) -> list[Chart]:
    """The main one first."""
    charts = [main_chart(result, valve)]
    if result.procedure == "zeta" and result.rising:
        charts.append(_against_reynolds(result, result.rising, tr("Search for turbulent flow")))
    if any(each.kc or each.km for each in result.cavitation):
        charts.append(coefficient_chart(result))
    return charts + [sweep_chart(each, result) for each in result.cavitation if each.sweeps]


def live_chart(result: Result, valve: Valve, opening: float | None) -> Chart:
    found = [each for each in result.cavitation if each.opening == opening and each.reference_slope]
    if found:
        return sweep_chart(found[0], result)
    if result.procedure == "zeta" and result.rising and not result.positions:
        return _against_reynolds(result, result.rising, tr("Search for turbulent flow"))
    return main_chart(result, valve)


def main_chart(result: Result, valve: Valve) -> Chart:
    points = [point for position in result.positions for point in position.points]
    if result.procedure == "check":
        return _check_valve(result)
    one_opening = len({position.opening for position in result.positions}) < 2
    if result.procedure == "safety" and one_opening:
        cycles = [(point.sweep or number, point) for number, point in enumerate(points, 1)]
        return Chart(
            tr("α in each cycle"),
            tr("Cycle"),
            "α",
            (*_measured(cycles), *_bounds(result, [x for x, _ in cycles])),
        )
    if result.procedure == "pipe" or (result.procedure == "zeta" and one_opening and not valve.prediction):
        return _against_reynolds(result, points, tr("{symbol} against Re", symbol=result.symbol))
    return _against_opening(result, valve)


def overlaid(chart: Chart, others: Iterable[tuple[str, Chart]]) -> Chart:
    """With the measured points of other runs' charts on the same axes."""
    added = []
    for number, (name, other) in enumerate(others, 1):
        if (other.x_label, other.y_label, other.opening) == (chart.x_label, chart.y_label, chart.opening):
            pairs = [pair for each in other.series if each.keys for pair in zip(each.x, each.y, strict=True)]
            added.append(
                series_of(name, pairs, marker=MARKERS[-number % len(MARKERS)], hollow=True, colour=3 + number)
            )
    return Chart(
        chart.title,
        chart.x_label,
        chart.y_label,
        (*chart.series, *added),
        chart.log_x,
        chart.log_y,
        chart.opening,
    )


def _measured(placed: Iterable[tuple[float | None, PointValue]]) -> list[Series]:
    """One series for each sample, and one for what does not count."""
    groups: dict[str | None, list[tuple[float, float, str]]] = {}
    for x, point in placed:
        if x is not None and point.value is not None:
            groups.setdefault(None if point.rejected else point.sample, []).append(
                (x, point.value, point.key)
            )
    dropped = groups.pop(None, [])
    series = [
        series_of(
            tr("Sample {name}", name=name) if len(groups) > 1 else tr("Measured"),
            rows,
            marker=MARKERS[i % len(MARKERS)],
            colour=i,
        )
        for i, (name, rows) in enumerate(groups.items())
    ]
    return [*series, series_of(tr("Left out"), dropped, marker="cross", colour=1)] if dropped else series


def _bounds(result: Result, places: Sequence[float | None]) -> list[Series]:
    known = [x for x in places if x is not None]
    position = next((each for each in result.positions if each.accepted and not each.forced_open), None)
    if not known or position is None or len({each.sample for each in result.positions}) > 1:
        return []
    ends = (min(known), max(known))
    series = [series_of(tr("Mean"), [(x, position.mean) for x in ends], line="solid", colour=2)]
    if position.accepted != position.mean:
        series.append(
            series_of(tr("Accepted"), [(x, position.accepted) for x in ends], line="dashed", colour=3)
        )
    return series


def _against_reynolds(result: Result, points: Sequence[PointValue], title: str) -> Chart:
    placed = [(point.reynolds and point.reynolds / 1000, point) for point in points]
    bounds = [] if points is result.rising else _bounds(result, [x for x, _ in placed])
    return Chart(title, "Re · 10⁻³", result.symbol, (*_measured(placed), *bounds))


def _against_opening(result: Result, valve: Valve) -> Chart:
    is_kv = result.symbol == "Kv"
    series = _measured((each.opening, point) for each in result.positions for point in each.points)
    if is_kv and (band := [row for h in np.linspace(2, 100, 50) if (row := band_at(valve, float(h)))]):
        series += [
            series_of(tr("Design"), [(row.opening, row.design_kv) for row in band], line="solid", colour=2),
            series_of(
                tr("Permitted band"), [(row.opening, row.least) for row in band], line="dashed", colour=3
            ),
            series_of("", [(row.opening, row.greatest) for row in band], line="dashed", colour=3),
        ]
    series += _documented(
        result.passport.zeta_curve or result.passport.alpha_curve, result.passport.zeta_log_curve
    )
    if (prediction := valve.prediction) and result.procedure != "safety":
        pairs = [(h, kv if is_kv else formulas.zeta_of_kv(kv, valve.dn)) for h, kv in prediction.kv]
        series.append(
            series_of(tr("Predicted"), pairs, marker="diamond", hollow=True, line="dotted", colour=4)
        )
    return Chart(
        tr("{symbol} against opening", symbol=result.symbol),
        tr("Lift, %") if result.procedure == "safety" else tr("Opening, %"),
        tr("Kv, m³/h") if is_kv else result.symbol,
        tuple(series),
        log_y=result.symbol == "ζ" and _spans_decades(series),
    )


def _check_valve(result: Result) -> Chart:
    unit = display_unit("pressure")
    free = [
        *result.rising,
        *(point for each in result.positions if not each.forced_open for point in each.points),
    ]
    placed = [(point.velocity_pressure and unit.from_si(point.velocity_pressure), point) for point in free]
    series = _measured(placed)
    series += _bounds(result, [x for x, point in placed if point.on_plateau])
    series += _documented(result.passport.zeta_curve, result.passport.zeta_log_curve, 1 / unit.factor)
    label = tr("Velocity pressure, {unit}", unit=unit.label)
    return Chart(tr("ζ against velocity pressure"), label, "ζ", tuple(series), log_y=_spans_decades(series))


def _documented(curve: Curve | None, log_curve: Curve | None, scale: float = 1.0) -> list[Series]:
    if log_curve:
        return [curve_series(tr("Curve in ln ζ (outside the standard)"), log_curve, "dashed", 4, scale)]
    return [curve_series(tr("Documented curve"), curve, "solid", 2, scale)] if curve else []


def _spans_decades(series: Sequence[Series]) -> bool:
    values = [y for each in series for y in each.y]
    return bool(values) and min(values) > 0 and math.log10(max(values) / min(values)) > 1.3
