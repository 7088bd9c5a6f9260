"""A number field that takes either decimal mark, and visibly refuses what it cannot read whole."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from standrig.base.errors import InputError
from standrig.base.numbers import format_number, parse_number
from standrig.base.text import Text, tr
from standrig.base.units import Unit

from .basic import label, row, set_look


class NumberField(QWidget):
    """With a unit, it shows that unit while `value` and `set_value` speak SI."""

    changed = Signal()

    def __init__(self, unit: Unit | None = None, note: str = "") -> None:
        super().__init__()
        self._unit = unit
        self._given: tuple[str, float | None] = ("", None)
        self.edit = QLineEdit()
        self.edit.setMinimumWidth(70)
        self._refusal = label(f"✖ {tr('not a number')}", "problem")
        self._refusal.hide()
        suffix = label(f"{unit.label} {note}".strip() if unit else note)
        suffix.setHidden(not suffix.text())
        self.setLayout(row((self.edit, 1), suffix, self._refusal))
        self.setFocusProxy(self.edit)
        self.edit.textChanged.connect(self._judge)

    def value(self) -> float | None:
        """None when empty; raises InputError when the text is not one number."""
        written = self.edit.text()
        # Untouched, the value comes back exactly, whatever digits the display dropped.
        if written == self._given[0]:
            return self._given[1]
        if not written.strip():
            return None
        number = parse_number(written)
        if number is None:
            raise InputError(Text("“{written}” is not a number", written=written))
        return self._unit.to_si(number) if self._unit else number

    def set_value(self, value: float | None) -> None:
        shown = self._unit.from_si(value) if self._unit and value is not None else value
        self._given = ("" if shown is None else format_number(shown, 8, trim=True), value)
        self.edit.setText(self._given[0])

    def _judge(self, written: str) -> None:
        refused = bool(written.strip()) and parse_number(written) is None
        set_look(self.edit, "refused" if refused else "")
        self._refusal.setVisible(refused)
        self.changed.emit()
