"""Draws a `Chart` with pyqtgraph."""

import html
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from standrig.base.numbers import localise
from standrig.charts.model import Chart, Series

from .basic import column, label

PALETTE = ("#1f6fb2", "#c8500a", "#1b7f4b", "#8a3fa0", "#56626f", "#b3261e", "#8a6d00", "#00808a")
_SYMBOLS = {
    "circle": "o",
    "square": "s",
    "up": "t1",
    "down": "t",
    "diamond": "d",
    "cross": "x",
    "star": "star",
}
_LINES = {"solid": Qt.PenStyle.SolidLine, "dashed": Qt.PenStyle.DashLine, "dotted": Qt.PenStyle.DotLine}
_INK = "#1b2530"


class LocalAxis(pg.AxisItem):  # type: ignore[misc]
    """Ticks with the language's decimal mark, and no hidden scale factor."""

    def __init__(self, side: str) -> None:
        super().__init__(side, pen=_INK, textPen=_INK, tickPen="#9aa7b4")
        self.enableAutoSIPrefix(False)

    def tickStrings(self, values: Any, scale: float, spacing: float) -> list[str]:
        return [localise(text) for text in super().tickStrings(values, scale, spacing)]


def new_plot(bottom: Any = None) -> Any:
    axes = {"left": LocalAxis("left"), "bottom": bottom or LocalAxis("bottom")}
    plot = pg.PlotWidget(background="w", axisItems=axes, enableMenu=False)
    plot.showGrid(x=True, y=True, alpha=0.3)
    plot.getPlotItem().layout.setContentsMargins(4, 6, 12, 2)
    return plot


class ChartView(QWidget):
    point_clicked = Signal(str)

    def __init__(self, *, marker_size: int = 10, titled: bool = True) -> None:
        super().__init__()
        self.chart: Chart | None = None
        self._marker_size = marker_size
        self._title = label("", "heading", wrap=True)
        self.plot = new_plot()
        self._legend = pg.LegendItem(labelTextColor=_INK, labelTextSize="10pt", verSpacing=-4)
        # Below the axes, where it cannot hide a point.
        self.plot.getPlotItem().layout.addItem(self._legend, 4, 1)
        self._ring = pg.PlotDataItem(pen=None, symbol="o", symbolSize=2.2 * marker_size, symbolBrush=None)
        self._ring.setSymbolPen(pg.mkPen(_INK, width=2))
        self.setMinimumSize(280, 200)
        self.setLayout(column(self._title, (self.plot, 1)))
        self._title.setVisible(titled)

    def show_chart(self, chart: Chart | None) -> None:
        if chart == self.chart:
            return
        self.chart = chart
        self.plot.clear()
        self._legend.clear()
        self._title.setText(chart.title if chart else "")
        if chart is None:
            return
        self.plot.setLogMode(x=chart.log_x, y=chart.log_y)
        self.plot.setLabel("bottom", html.escape(chart.x_label))
        self.plot.setLabel("left", html.escape(chart.y_label))
        self._legend.setColumnCount(3 if self.width() > 600 else 2)
        for series in chart.series:
            self._draw(series)
        self._ring.setData([], [])
        self.plot.addItem(self._ring, ignoreBounds=True)
        self.plot.enableAutoRange()

    def highlight(self, key: str | None) -> None:
        """Ring the marker of this point."""
        places = [
            (x, y)
            for series in (self.chart.series if self.chart else ())
            for x, y, each in zip(series.x, series.y, series.keys, strict=False)
            if each == key
        ]
        self._ring.setData([x for x, _ in places], [y for _, y in places])

    def _draw(self, series: Series) -> None:
        colour = PALETTE[series.colour % len(PALETTE)]
        item = self.plot.plot(
            list(series.x),
            list(series.y),
            pen=pg.mkPen(colour, width=2, style=_LINES[series.line]) if series.line else None,
            symbol=_SYMBOLS[series.marker] if series.marker else None,
            symbolSize=self._marker_size * (1.8 if series.marker == "star" else 1),
            symbolPen=pg.mkPen(colour, width=1.5),
            symbolBrush="w" if series.hollow else colour,
            antialias=True,
            **({"data": list(series.keys)} if series.keys else {}),
        )
        if series.label:
            self._legend.addItem(item, html.escape(series.label))
        if series.keys:
            item.sigPointsClicked.connect(self._clicked)

    def _clicked(self, _item: Any, points: Any, _event: Any = None) -> None:
        self.point_clicked.emit(points[0].data())
