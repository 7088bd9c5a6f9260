"""The raw samples behind one point, and a log's flow."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from standrig.base.text import tr
from standrig.base.units import Kind, display_unit, unit

from .model import Chart, series_of

_MOST_MARKERS = 3000


def samples_chart(times: Sequence[float], values: Sequence[float], symbol: str, *, raw: bool) -> Chart:
    """A bad sample is NaN, and leaves a gap. A raw signal stays in the unit that its device gave."""
    stored = unit(symbol)
    shown = stored if raw else display_unit(stored.kind)
    pairs = [
        (t - times[0], shown.from_si(stored.to_si(v)))
        for t, v in zip(times, values, strict=True)
        if not math.isnan(v)
    ]
    return Chart(
        tr("Raw samples"), tr("Time, s"), shown.label, (series_of("", pairs, marker="circle", line="dotted"),)
    )


def trace_chart(
    seconds: NDArray[np.float64], flow: NDArray[np.float64], taken: NDArray[np.bool_], kind: Kind
) -> Chart:
    """A log's flow, thinned to what a screen can show, with the rows that became points."""
    shown, every = display_unit(kind), slice(None, None, len(flow) // _MOST_MARKERS + 1)
    rows = np.column_stack((seconds / 60, flow / shown.factor))[every]
    known = np.isfinite(rows).all(axis=1)
    series = (
        series_of(tr("Flow"), rows[known].tolist(), line="solid", colour=4),
        series_of(tr("Taken as steady"), rows[known & taken[every]].tolist(), marker="circle"),
    )
    return Chart(tr("What was taken from the log"), tr("Time, min"), shown.label, series)
