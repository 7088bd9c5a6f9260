"""A plot as data. The window draws it with pyqtgraph, and documents with matplotlib."""

from dataclasses import dataclass
from typing import Literal

Marker = Literal["circle", "square", "up", "down", "diamond", "cross", "star"]
Line = Literal["solid", "dashed", "dotted"]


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
