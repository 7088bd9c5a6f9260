"""A stand's live channels, its zeroing, and its actuators under the technician's hand."""

from datetime import date
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from standrig.base.errors import InputError
from standrig.base.text import Amount, Text, tr
from standrig.base.units import unit
from standrig.report.protocol import day
from standrig.running.hand_control import HandControl
from standrig.stand.checking import certificate_state
from standrig.stand.scan import ActuatorRole, Scan
from standrig.stand.sensorspec import ROLE_NAMES, Sensor
from standrig.stand.standfile import ACTUATOR_NAMES, StandFile

from ..widgets.basic import STRETCH, button, clear, column, label, panel, row
from ..widgets.number_field import NumberField
from ..widgets.table import TextTable
from ..workspace import Workspace
from .diagram import Diagram


class Monitor(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._stand: StandFile | None = None
        self.control: HandControl | None = None
        self.diagram, self.channels = Diagram(), TextTable()
        self.connecting = button("", self._toggle, "primary")
        self.vented = QCheckBox(tr("The line is vented: zero P1 and P2 too"))
        self.positions: dict[ActuatorRole, NumberField] = {}
        self._actuators = QGridLayout()
        zeroing = button(tr("Zero the transducers"), self._zero)
        self._by_hand = panel(column(self._actuators, zeroing, self.vented, STRETCH))
        side = column(self.connecting, (self._by_hand, 1))
        self.setLayout(column(self.diagram, (row((self.channels, 1), side), 1), margin=8))
        self._timer = QTimer(workspace, interval=250)
        self._timer.timeout.connect(self._refresh)
        self.destroyed.connect(self._timer.stop)

    def show_stand(self, stand: StandFile) -> None:
        self.release()
        self._stand = stand
        clear(self._actuators)
        self.positions = {
            role: NumberField(unit("%")) for role in stand.actuators if stand.is_automatic(role)
        }
        for line, (role, field) in enumerate(self.positions.items()):
            field.setMaximumWidth(110)
            for place, widget in enumerate(
                (label(str(ACTUATOR_NAMES[role])), field, button(tr("Move"), partial(self._move, role)))
            ):
                self._actuators.addWidget(widget, line, place)
        self._refresh()

    def release(self) -> None:
        """Nobody may leave a stand moving with nobody watching."""
        if self.control:
            self.control.stop()

    def _toggle(self) -> None:
        if self.control:
            self.release()
        elif self._workspace.stand_user:
            raise InputError(Text("The stand is in use. Stop what is running first."))
        elif self._stand:
            self.control = HandControl(self._stand)
            self._workspace.hand_stand_to(self.control)
            self._timer.start()
            self._refresh()

    def _zero(self) -> None:
        if self.control:
            self.control.zero(gauges_too=self.vented.isChecked())

    def _move(self, role: ActuatorRole) -> None:
        if (percent := self.positions[role].value()) is None:
            raise InputError(Text("Fill in “{field}”.", field=ACTUATOR_NAMES[role]))
        if self.control:
            self.control.move(role, percent / 100)

    def _refresh(self) -> None:
        if control := self.control:
            alive, messages = (
                control.alive,
                [control.messages.popleft() for _ in range(len(control.messages))],
            )
            if messages:
                self._workspace.notified.emit(
                    " ".join(str(text) for text, _ in messages), any(bad for _, bad in messages)
                )
            if not alive:
                self.control = None
                self._timer.stop()
                self._workspace.hand_stand_to(None)
        self.connecting.setText(tr("Disconnect") if self.control else tr("Connect"))
        self._by_hand.setEnabled(self.control is not None)
        if stand := self._stand:
            live = self.control if self.control and self.control.stand is stand else None
            scan = live.scan if live else None
            self.diagram.show_stand(stand, scan, live.positions if live else {})
            header = (tr("Name"), tr("Measures"), tr("Value"), tr("Quality"), tr("Verification"))
            self.channels.show_rows(
                header,
                [_channel(name, sensor, scan) for name, sensor in stand.sensors.items()],
                keep_place=True,
            )


def _channel(name: str, sensor: Sensor, scan: Scan | None) -> list[str]:
    reading, until = scan.sensors[name] if scan and sensor.is_wired else None, day(sensor.verified_until)
    papers = {
        "valid": f"✔ {tr('until {day}', day=until)}",
        "soon": f"⚠ {tr('until {day}', day=until)}",
        "overdue": f"✖ {tr('not valid')}",
        "unknown": f"? {tr('no date')}",
    }
    quality = "—" if sensor.is_wired else tr("read by eye")
    if reading:
        quality = f"{'✖' if reading.value is None else '✔'} {reading.quality.text}"
    value = f"{Amount(reading.value, sensor.scale.kind):4}" if reading and reading.value is not None else "—"
    return [
        name,
        str(ROLE_NAMES[sensor.role]),
        value,
        quality,
        papers[certificate_state(sensor, date.today())],
    ]
