"""Where a reading is, against where the technician must bring it."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from standrig.base.text import Amount, tr
from standrig.running.view import Target

from ..widgets.basic import label, row

_BAND = 0.07
"""Half the width of the target band, as a share of the scale."""


class _Scale(QWidget):
    offset: float | None = None
    """The reading's distance from the target, in tolerances."""

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            width, height = self.width() - 24, self.height()
            painter.translate(12, 0)
            painter.setPen(QColor("#56626f"))
            painter.setBrush(QColor("#eceff2"))
            painter.drawRoundedRect(QRectF(0, 12, width, height - 16), 4, 4)
            painter.setBrush(QColor("#9bd8b0"))
            painter.drawRect(QRectF((0.5 - _BAND) * width, 12, 2 * _BAND * width, height - 16))
            if self.offset is not None:
                x = width * (0.5 + _squeeze(self.offset))
                painter.setPen(QPen(QColor("#1b2530"), 4))
                painter.setBrush(QColor("#1b2530"))
                painter.drawLine(QPointF(x, 8), QPointF(x, height - 2))
                painter.drawPolygon([QPointF(x - 8, 2), QPointF(x + 8, 2), QPointF(x, 12)])


def _squeeze(offset: float) -> float:
    """Linear inside the band and ever tighter outside, so that the needle moves however far off it is."""
    beyond = abs(offset) - 1
    distance = _BAND * abs(offset) if beyond <= 0 else _BAND + (0.5 - _BAND) * beyond / (beyond + 6)
    return distance if offset >= 0 else -distance


class TargetBar(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._scale = _Scale()
        self._scale.setMinimumSize(200, 40)
        self.numbers = label("", "large")
        self.advice = label("", "instruction")
        self.advice.setMinimumWidth(190)
        self.advice.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.numbers.setMinimumWidth(380)
        self.setLayout(row(self.numbers, (self._scale, 1), self.advice))

    def show_target(self, target: Target) -> None:
        actual = "—" if target.actual is None else Amount(target.actual, target.kind)
        self.numbers.setText(
            tr("Now {actual}, target {target}", actual=actual, target=Amount(target.value, target.kind))
        )
        offset = (
            None if target.actual is None else (target.actual - target.value) / max(target.tolerance, 1e-12)
        )
        self._scale.offset = offset
        self._scale.update()
        if offset is None:
            self.advice.setText("")
        elif abs(offset) <= 1:
            self.advice.setText(f"✔ {tr('Hold')}")
        else:
            self.advice.setText(f"▼ {tr('Too high')}" if offset > 0 else f"▲ {tr('Too low')}")
