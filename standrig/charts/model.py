"""A plot as data. The window draws it with pyqtgraph, and documents with matplotlib."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from standrig.method.curve import Curve

Marker = Literal["circle", "square", "up", "down", "diamond", "cross", "star"]
Line = Literal["solid", "dashed", "dotted"]
MARKERS: tuple[Marker, ...] = ("circle", "square", "up", "diamond", "down")


@dataclass(frozen=True)
class Series:
    """Told apart by marker and line, since colour is lost in print and to some eyes."""

    label: str
    """In the current language; empty keeps it out of the legend."""
    x: tuple[float, ...]
    y: tuple[float, ...]
    marker: Marker | None = None
    line: Line | None = None
    hollow: bool = False
    colour: int = 0
    """An index into the palette of whoever draws it."""
    keys: tuple[str, ...] = ()
    """The key of the point behind each marker, if any."""


@dataclass(frozen=True)
class Chart:
    title: str
    x_label: str
    y_label: str
    series: tuple[Series, ...]
    log_x: bool = False
    log_y: bool = False
    opening: float | None = None
    """Set when the chart shows one position."""


def series_of(label: str, rows: Iterable[Sequence[Any]], **style: Any) -> Series:
    """From rows of x, y and perhaps a key. Those with an unknown x or y are left out."""
    known = [row for row in rows if row[0] is not None and row[1] is not None]
    x, y = (tuple(float(row[index]) for row in known) for index in (0, 1))
    return Series(label, x, y, keys=tuple(row[2] for row in known if len(row) > 2), **style)


def curve_series(label: str, curve: Curve, line: Line, colour: int, x_scale: float = 1.0) -> Series:
    places = [curve.x_min + (curve.x_max - curve.x_min) * step / 40 for step in range(40)] + [curve.x_max]
    return series_of(label, [(x * x_scale, curve.y_at(x)) for x in places], line=line, colour=colour)
