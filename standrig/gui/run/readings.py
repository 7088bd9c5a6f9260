"""The live readings, large enough to read from the valves."""

from PySide6.QtWidgets import QWidget

from standrig.base.numbers import format_number
from standrig.base.text import tr
from standrig.base.units import Kind, Unit, display_unit
from standrig.method.points import Role
from standrig.stand.interlocks import gauge_value, is_watched
from standrig.stand.scan import Scan
from standrig.stand.sensorspec import ROLE_NAMES
from standrig.stand.simulation import Simulation
from standrig.stand.standfile import StandFile

from ..widgets.basic import column, label, panel, row, set_look
from .live import ROLES

_DECIMALS_OF = {"temperature": 1, "stroke": 1}


def unit_of(role: Role, stand: StandFile) -> Unit:
    kinds: dict[Role, Kind] = {"flow": stand.flow_kind, "temperature": "temperature", "stroke": "percent"}
    return display_unit(kinds.get(role, "pressure"))


def reading_text(role: Role, value: float, unit: Unit) -> str:
    """Four digits, but none that only noise about zero would fill."""
    shown = unit.from_si(value)
    finest = _DECIMALS_OF.get(role) or {"flow": 3}.get(role, 1 if unit.factor <= 1e3 else 4)
    return format_number(round(shown, finest) + 0.0, 4, trim=abs(shown) < 1 or role in _DECIMALS_OF)


class Readings(QWidget):
    def __init__(self, stand: StandFile) -> None:
        super().__init__()
        self._stand = stand
        self.values = {role: label("—", "reading") for role in ROLES if stand.measures(role)}
        tiles = []
        for role, value in self.values.items():
            reference = tr("gauge") if role in ("p1", "p2") else ""
            caption = f"{ROLE_NAMES[role]}, {unit_of(role, stand).label} {reference}"
            layout = column(label(caption, "hint"), value, margin=5)
            layout.setSpacing(0)
            value.setMinimumSize(60, 34)
            tiles.append((panel(layout, "card"), 1))
        self.setLayout(row(*tiles))

    def show_scan(self, scan: Scan | None, simulation: Simulation | None) -> None:
        for role, shown in self.values.items():
            value, watched = gauge_value(scan, role) if scan else None, is_watched(self._stand, role)
            if not watched and simulation and role == "temperature":
                value = simulation.dial(next(iter(self._stand.sensors_of(role))))
            elif not watched and simulation and role != "stroke":
                value = simulation.gauge(role)
            if value is not None:
                shown.setText(reading_text(role, value, unit_of(role, self._stand)))
            elif watched:
                shown.setText(f"✖ {scan.roles[role].quality.text}" if scan else "—")
            else:
                shown.setText(tr("read by eye"))
            set_look(shown, "reading" if value is not None else "problem" if scan and watched else "hint")
