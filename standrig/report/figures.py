"""A chart as a picture for a document.

Markers and dashes tell series apart, so it survives black and white.
"""

from io import BytesIO
from textwrap import fill
from typing import Literal

from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullFormatter

from standrig.base.numbers import format_number
from standrig.charts.model import Chart

WIDTH_MM, HEIGHT_MM = 170, 74
_MARKERS = {"circle": "o", "square": "s", "up": "^", "down": "v", "diamond": "D", "cross": "x", "star": "*"}
_COLOURS = ("#12467b", "#a3271f", "#1b1b1b", "#7a4b00", "#1d6b45", "#666666")
_LARGE = {"star": 13, "diamond": 7}


def picture(chart: Chart, kind: Literal["png", "svg"]) -> bytes:
    figure = Figure(figsize=(WIDTH_MM / 25.4, HEIGHT_MM / 25.4))
    axes = figure.add_axes((0.10, 0.16, 0.61, 0.74))
    lines = []
    for series in chart.series:
        colour = _COLOURS[series.colour % len(_COLOURS)]
        lines += axes.plot(
            series.x,
            series.y,
            color=colour,
            marker=_MARKERS.get(series.marker or ""),
            markersize=_LARGE.get(series.marker or "", 4.5),
            markerfacecolor="white" if series.hollow else colour,
            linestyle=series.line or "none",
            linewidth=1.1,
        )
    axes.set(xscale="log" if chart.log_x else "linear", yscale="log" if chart.log_y else "linear")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(
            FuncFormatter(lambda value, _: format_number(round(value, 12), 6, trim=True))
        )
        axis.set_minor_formatter(NullFormatter())
    axes.tick_params(labelsize=8)
    axes.grid(color="#dddddd", linewidth=0.5)
    axes.set_title(chart.title, fontsize=9, fontweight="bold", loc="left", parse_math=False)
    axes.set_xlabel(chart.x_label, fontsize=8, parse_math=False)
    axes.set_ylabel(chart.y_label, fontsize=8, parse_math=False)
    named = [
        (line, fill(series.label, 22))
        for line, series in zip(lines, chart.series, strict=True)
        if series.label
    ]
    if named:
        handles, labels = zip(*named, strict=True)
        legend = axes.legend(
            handles, labels, loc="upper left", bbox_to_anchor=(1.01, 1), fontsize=7.5, frameon=False
        )
        for text in legend.get_texts():
            text.set_parse_math(False)
    stream = BytesIO()
    figure.savefig(stream, format=kind, dpi=170)
    return stream.getvalue()
