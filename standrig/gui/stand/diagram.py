"""The stand as a pipe, with each role's live value at its tap."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from standrig.base.text import tr
from standrig.method.points import Role
from standrig.stand.interlocks import gauge_value, is_watched
from standrig.stand.scan import ActuatorRole, Scan
from standrig.stand.sensorspec import ROLE_NAMES
from standrig.stand.standfile import ACTUATOR_NAMES, StandFile

from ..run.readings import reading_text, unit_of

_INK = QColor("#1b2530")
_PIPE_Y, _BOX_HEIGHT = 112, 54
_TAPS: dict[Role, float] = {"flow": 0.22, "temperature": 0.36, "p1": 0.50, "dp": 0.64, "p2": 0.78}
_VALVES: dict[ActuatorRole, float] = {"supply": 0.12, "stroke": 0.64, "back_pressure": 0.89}
_CENTRED = Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop | Qt.TextFlag.TextWordWrap


class Diagram(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setFixedHeight(180)
        self._stand: StandFile | None = None
        self._scan: Scan | None = None
        self._positions: dict[ActuatorRole, float] = {}

    def show_stand(self, stand: StandFile, scan: Scan | None, positions: dict[ActuatorRole, float]) -> None:
        self._stand, self._scan, self._positions = stand, scan, positions
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if (stand := self._stand) is None:
            return
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor("#8fbde6"), 8))
            painter.drawLine(30, _PIPE_Y, self.width() - 20, _PIPE_Y)
            painter.setPen(QPen(_INK, 1.5))
            painter.setBrush(QColor("white"))
            painter.drawEllipse(QPointF(30, _PIPE_Y), 17, 17)
            painter.drawPolygon([QPointF(22, _PIPE_Y - 10), QPointF(22, _PIPE_Y + 10), QPointF(42, _PIPE_Y)])
            for actuator, share in _VALVES.items():
                if stand.has_actuator(actuator):
                    self._valve(painter, stand, actuator, share * self.width())
            for role, share in _TAPS.items():
                if stand.measures(role):
                    self._tap(painter, stand, role, share * self.width())

    def _valve(self, painter: QPainter, stand: StandFile, actuator: ActuatorRole, x: float) -> None:
        painter.setBrush(_INK if actuator == "stroke" else QColor("white"))
        painter.drawPolygon(
            [QPointF(x + dx, _PIPE_Y + dy) for dx, dy in ((-20, -13), (20, 13), (20, -13), (-20, 13))]
        )
        state = tr("handwheel") if not stand.is_automatic(actuator) else ""
        if actuator in self._positions:
            state = f"{100 * self._positions[actuator]:.0f} %"
        painter.drawText(
            QRectF(x - 115, _PIPE_Y + 20, 230, 46), _CENTRED, f"{ACTUATOR_NAMES[actuator]}\n{state}"
        )

    def _tap(self, painter: QPainter, stand: StandFile, role: Role, x: float) -> None:
        scan, unit, watched = self._scan, unit_of(role, stand), is_watched(stand, role)
        value = gauge_value(scan, role) if scan else None
        faulty = scan is not None and watched and value is None
        reading = "—" if watched else tr("read by eye")
        if value is not None:
            reading = f"{reading_text(role, value, unit)} {unit.label}"
        elif scan and faulty:
            reading = f"✖ {scan.roles[role].quality.text}"
        half = 0.066 * self.width()
        for dx in (-50, 50) if role == "dp" else (0,):
            painter.drawLine(QPointF(x + dx, 8 + _BOX_HEIGHT), QPointF(x + dx, _PIPE_Y - 4))
        painter.setBrush(QColor("#fde7e5" if faulty else "white"))
        box = QRectF(x - half, 8, 2 * half, _BOX_HEIGHT)
        painter.drawRoundedRect(box, 5, 5)
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, f"{ROLE_NAMES[role]}\n{reading}")
