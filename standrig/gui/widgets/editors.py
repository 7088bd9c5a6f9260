"""Editors of single values, for generated forms."""

import re
from collections.abc import Sequence
from datetime import date, datetime
from typing import Any, Protocol

from PySide6.QtWidgets import QCheckBox, QLineEdit, QPlainTextEdit, QWidget

from standrig.base.errors import InputError
from standrig.base.language import current_language
from standrig.base.numbers import format_number, parse_number
from standrig.base.text import Text, tr
from standrig.base.units import Unit

from .basic import label, row


class Editor(Protocol):
    """A widget. `value` gives None when it is empty, and raises InputError when it cannot be read."""

    def value(self) -> Any: ...

    def set_value(self, value: Any) -> None: ...


class TextEditor(QLineEdit):
    def __init__(self, *, empty: str | None = "") -> None:
        super().__init__()
        self._empty = empty

    def value(self) -> str | None:
        return self.text() or self._empty

    def set_value(self, value: object) -> None:
        self.setText("" if value is None else str(value))
        self.setCursorPosition(0)


class TextsEditor(QLineEdit):
    def __init__(self) -> None:
        super().__init__()
        self.setPlaceholderText(tr("separate with ;"))

    def value(self) -> list[str]:
        return [part.strip() for part in self.text().split(";") if part.strip()]

    def set_value(self, value: Sequence[str] | None) -> None:
        self.setText("; ".join(value or ()))


class FlagEditor(QCheckBox):
    def value(self) -> bool:
        return self.isChecked()

    def set_value(self, value: bool | None) -> None:
        self.setChecked(bool(value))


class DateEditor(QLineEdit):
    """Typed, since a date picker cannot be left empty."""

    def __init__(self) -> None:
        super().__init__()
        self.setPlaceholderText(tr("YYYY-MM-DD"))

    def value(self) -> date | None:
        written = self.text().strip()
        for pattern in ("%Y-%m-%d", "%d.%m.%Y"):
            try:
                return datetime.strptime(written, pattern).date()
            except ValueError:
                continue
        if written:
            raise InputError(Text("must be a date such as 2026-05-14"))
        return None

    def set_value(self, value: date | None) -> None:
        self.setText(
            value.strftime("%d.%m.%Y" if current_language() == "ru" else "%Y-%m-%d") if value else ""
        )


def _read_numbers(written: str, units: Sequence[Unit | None]) -> list[float]:
    # A comma with a space after it separates; one between digits is a decimal mark.
    parts = [part for part in re.split(r",\s+|[;\s]+", written) if part]
    numbers = []
    for index, part in enumerate(parts):
        number, unit = parse_number(part), units[index % len(units)]
        if number is None:
            raise InputError(Text("“{written}” is not a number", written=part))
        numbers.append(unit.to_si(number) if unit else number)
    return numbers


def _write_numbers(numbers: Sequence[float], units: Sequence[Unit | None]) -> str:
    shown = (unit.from_si(n) if (unit := units[i % len(units)]) else n for i, n in enumerate(numbers))
    return "; ".join(format_number(number, 12, trim=True) for number in shown)


class NumbersEditor(QWidget):
    def __init__(self, unit: Unit | None) -> None:
        super().__init__()
        self._units = [unit]
        self.edit = TextsEditor()
        self.setLayout(row((self.edit, 1), *([label(unit.label)] if unit else [])))
        self.setFocusProxy(self.edit)

    def value(self) -> list[float] | None:
        return _read_numbers(self.edit.text(), self._units) or None

    def set_value(self, value: Sequence[float] | None) -> None:
        self.edit.setText(_write_numbers(value or (), self._units))
        self.edit.setCursorPosition(0)


class RowsEditor(QPlainTextEdit):
    """A small table of numbers, a row to a line, so that it can be pasted from a spreadsheet."""

    def __init__(self, units: Sequence[Unit | None]) -> None:
        super().__init__()
        self._units = units
        self.setTabChangesFocus(True)
        self.setFixedHeight(96)
        self.setPlaceholderText(tr("a row to a line, its numbers separated with ;"))

    def value(self) -> list[list[float]] | None:
        return [
            _read_numbers(line, self._units) for line in self.toPlainText().splitlines() if line.strip()
        ] or None

    def set_value(self, value: Sequence[Sequence[float]] | None) -> None:
        self.setPlainText("\n".join(_write_numbers(numbers, self._units) for numbers in value or ()))
