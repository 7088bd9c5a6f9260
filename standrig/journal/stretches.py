"""The steady stretches of a time series, each as one point."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from standrig.base.errors import InputError
from standrig.base.text import Text
from standrig.base.units import ZERO_CELSIUS, Kind
from standrig.method.conditions import STROKE_TOLERANCE

from .headers import ColumnRole
from .mapping import Numbers, Readings
from .options import ReadOptions
from .rows import MAX_POINTS, Fields, Found, left_out
from .timeline import seconds_of

_FEWEST_ROWS = 6
_NOTHING = 0.005
"""Of the log's usual flow or ΔP: below it a meter shows only its zero error."""
_MEASURED: tuple[ColumnRole, ...] = ("p1", "p2", "dp", "t", "q", "g", "opening")


@dataclass(frozen=True)
class Trace:
    """A log's flow, and which rows were taken, for a preview."""

    seconds: Numbers
    flow: Numbers
    taken: NDArray[np.bool_]
    kind: Kind


def steady_rows(readings: Readings, options: ReadOptions) -> tuple[Found, Trace]:
    table, values, found = readings.table, readings.values, Found()
    count = len(table.rows)
    seconds = seconds_of(table, options)
    if seconds is None:
        seconds = np.arange(count, dtype=np.float64)
        readings.assumptions.append(Text("The log has no times, so its rows are taken as one second apart."))
    flow = values["q"] if "q" in values else values["g"]
    drop = values["dp"] if "dp" in values else values["p1"] - values["p2"]
    steps = np.abs(np.diff(seconds, prepend=seconds[:1]))
    period = float(np.median(steps[steps > 0]) * np.mean(steps > 0)) if (steps > 0).any() else 1.0
    window = int(min(max(_FEWEST_ROWS, options.steady_for / period + 1), count + 1))
    share = options.steady_percent / 100
    calm = _calm(flow, window, share, 0.0) & _calm(drop, window, 2 * share, 0.0)
    if "opening" in values:
        calm &= _calm(values["opening"], window, 0.0, STROKE_TOLERANCE)
    gaps = steps > max(10 * period, options.steady_for)
    calm &= ~(pd.Series(gaps).rolling(window - 1, min_periods=1).max().to_numpy() > 0)
    spans = [piece for span in _spans(calm, window) for piece in _undrifted(span, flow, drop, window, share)][
        : MAX_POINTS + 1
    ]
    if len(spans) > MAX_POINTS:
        raise InputError(
            Text(
                "{place}: the log has over {most} steady stretches. Split it.",
                place=table.place(),
                most=MAX_POINTS,
            )
        )
    usual = [
        float(np.nanpercentile(np.abs(each), 90)) if np.isfinite(each).any() else 0.0 for each in (flow, drop)
    ]
    taken = np.zeros(count, bool)
    for span in spans:
        means: Fields = {role: _mean(values[role][span]) for role in _MEASURED if role in values}
        place = Text(
            "{place} to {row}", place=table.place(table.rows[span.start]), row=table.rows[span.stop - 1]
        )
        if why := _objection(means, flow[span], drop[span], usual):
            found.notes.append(left_out(place, why))
            continue
        taken[span] = True
        sweep = _mean(values["sweep"][span]) if "sweep" in values else None
        found.rows.append(
            {
                **means,
                "sweep": round(sweep) or None if sweep else None,
                "row": table.rows[span.start],
                "last_row": table.rows[span.stop - 1],
            }
        )
    _gather_openings(found.rows)
    text = Text(
        "{taken} of {count} rows lie in the {points} steady stretches taken; the rest are transients, gaps "
        "or overloads.",
        taken=int(taken.sum()),
        count=count,
        points=len(found.rows),
    )
    found.notes.insert(0, text)
    return found, Trace(
        seconds - np.nanmin(seconds), flow, taken, "volume_flow" if "q" in values else "mass_flow"
    )


def _noise(values: Numbers) -> float:
    """σ from one row to the next, which steps and spikes hardly move."""
    steps = np.abs(np.diff(values))
    return float(np.nanmedian(steps)) / 0.954 if np.isfinite(steps).any() else 0.0


def _calm(values: Numbers, window: int, share: float, least: float) -> NDArray[np.bool_]:
    """Whether the window that ends at each row holds still. A lone spike or overload does not break it."""
    raw = pd.Series(values)
    smooth = raw.rolling(3, center=True, min_periods=2).median().rolling(window)
    scatter = raw.diff().abs().rolling(window, min_periods=3).median()
    # On a ramp every row differs from the last one too, so noise may only double the allowance.
    allowed = share * smooth.mean().abs() + least
    return np.asarray(smooth.max() - smooth.min() <= allowed + np.minimum(2 * scatter, allowed) + 1e-15)


def _spans(calm: NDArray[np.bool_], window: int) -> Iterator[slice]:
    edges = np.flatnonzero(np.diff(calm, prepend=False, append=False))
    done = 0
    for first, end in zip(edges[::2].tolist(), edges[1::2].tolist(), strict=True):
        start = max(first - window + 1, done)
        if end - start >= window:
            # The start of a stretch still holds the tail of the change.
            yield slice(start + min((end - start) // 4, window), end)
            done = end


def _undrifted(span: slice, flow: Numbers, drop: Numbers, window: int, share: float) -> Iterator[slice]:
    """A slow drift passes every window, so a stretch is halved until its ends agree."""
    length = span.stop - span.start
    part = max(min(length // 4, window), 1)
    ends = [(_mean(each[span][:part]) or 0.0, _mean(each[span][-part:]) or 0.0) for each in (flow, drop)]
    if all(
        abs(a - b) <= factor * share * max(abs(a), abs(b))
        for (a, b), factor in zip(ends, (1.5, 3), strict=True)
    ):
        yield span
    elif length >= 2 * window:
        middle = span.start + length // 2
        yield from _undrifted(slice(span.start, middle), flow, drop, window, share)
        yield from _undrifted(slice(middle, span.stop), flow, drop, window, share)


def _mean(values: Numbers) -> float | None:
    """By the 3σ rule, from a start that a spike among few rows cannot hide in."""
    kept = values[np.isfinite(values)]
    if not len(kept):
        return None
    distance = np.abs(kept - np.median(kept))
    kept = kept[
        distance
        <= max(9 * float(np.median(distance)), 0.02 * abs(float(np.median(kept))), float(distance.min()))
    ]
    while (
        len(kept) > 10
        and not (inside := np.abs(kept - kept.mean()) <= 3 * kept.std(ddof=1) + 1e-12 * abs(kept[0])).all()
    ):
        kept = kept[inside]
    return float(kept.mean())


def _objection(means: Fields, flow: Numbers, drop: Numbers, usual: list[float]) -> Text | None:
    if "opening" in means and (means["opening"] is None or not STROKE_TOLERANCE < means["opening"] < 102):
        return Text("the valve is shut, or its opening is unknown")
    if (_mean(flow) or 0.0) <= max(_NOTHING * usual[0], 5 * _noise(flow)):
        return Text("no flow")
    if (_mean(drop) or 0.0) <= max(_NOTHING / 2 * usual[1], 5 * _noise(drop)):
        return Text("ΔP is not above zero")
    if "t" in means and not (means["t"] and ZERO_CELSIUS - 60 < means["t"] < ZERO_CELSIUS + 350):
        return Text("the temperature is not a plausible one")
    return None


def _gather_openings(rows: list[Fields]) -> None:
    """A measured opening wavers, so stretches within the standard's tolerance are one position."""
    groups: list[list[Fields]] = []
    for row in sorted((row for row in rows if "opening" in row), key=lambda row: row["opening"]):
        if not groups or row["opening"] - groups[-1][0]["opening"] > 1.5 * STROKE_TOLERANCE:
            groups.append([])
        groups[-1].append(row)
    for group in groups:
        mean = math.fsum(row["opening"] for row in group) / len(group)
        nominal = min(
            round(mean) if abs(mean - round(mean)) < 0.8 * STROKE_TOLERANCE else round(mean, 1), 100
        )
        for row in group:
            row["opening"] = float(nominal)
