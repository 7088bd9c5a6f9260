"""Strip charts of the live readings."""

import html
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtWidgets import QWidget

from standrig.base.text import tr
from standrig.base.units import Unit

from ..widgets.basic import STRETCH, Choice, column, label, row
from ..widgets.chart import PALETTE, LocalAxis
from .history import SPANS, History


@dataclass(frozen=True)
class Strip:
    channel: int
    name: str
    unit: Unit


class Trends(QWidget):
    def __init__(self, history: History, strips: Sequence[Strip]) -> None:
        super().__init__()
        self._history, self._strips = history, strips
        self.span = Choice(
            zip(SPANS, (tr("1 minute"), tr("10 minutes"), tr("1 hour"), tr("12 hours")), strict=True)
        )
        self.span.set_value(600)
        self.span.currentIndexChanged.connect(self.refresh)
        self.canvas = pg.GraphicsLayoutWidget()
        self.canvas.setBackground("w")
        self.canvas.ci.setContentsMargins(2, 2, 8, 2)
        self.canvas.ci.setSpacing(4)
        self._plots = [self._add_plot(index, strip) for index, strip in enumerate(strips)]
        self.curves = [plot.plot(pen=PALETTE[0], connect="finite") for plot in self._plots]
        self._limits: list[tuple[float, float]] = [(0, 0)] * len(strips)
        self._shown_span = 0
        heading = row(label(tr("Minutes before now, over the last")), self.span, STRETCH)
        self.setLayout(column(heading, (self.canvas, 1), margin=4))

    def refresh(self) -> None:
        span = self.span.value()
        ages, values = self._history.outline(span)
        for index, strip in enumerate(self._strips):
            shown = (values[:, strip.channel] - strip.unit.offset) / strip.unit.factor
            self.curves[index].setData(ages / 60, shown)
            if span != self._shown_span:
                self._plots[index].setXRange(-span / 60, 0, padding=0.01)
            if np.isfinite(shown).any():
                self._fit(index, float(np.nanmin(shown)), float(np.nanmax(shown)))
        self._shown_span = span

    def _fit(self, index: int, least: float, greatest: float) -> None:
        """An axis that moved with every reading would be unreadable, and slow to draw."""
        margin = max(0.25 * (greatest - least), 0.01 * abs(greatest), 1e-6)
        low, high = self._limits[index]
        if least < low or greatest > high or high - low > 3 * (greatest - least + 2 * margin):
            self._limits[index] = (least - margin, greatest + margin)
            self._plots[index].setYRange(*self._limits[index], padding=0)

    def _add_plot(self, index: int, strip: Strip) -> Any:
        name = f"{html.escape(strip.name)}<br>{html.escape(strip.unit.label)}"
        self.canvas.addLabel(name, row=index, col=0, color="#1b2530", size="9pt")
        axes = {side: LocalAxis(side) for side in ("left", "bottom")}
        plot = self.canvas.addPlot(row=index, col=1, axisItems=axes, enableMenu=False)
        axes["left"].setWidth(52)
        axes["left"].setStyle(maxTickLevel=0)
        axes["bottom"].setStyle(showValues=index == len(self._strips) - 1, maxTickLevel=0)
        plot.setMouseEnabled(False, False)
        plot.hideButtons()
        plot.disableAutoRange()
        return plot
