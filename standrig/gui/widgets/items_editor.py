"""Edits a list of entries, or a table of named ones, one at a time."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, cast

from PySide6.QtWidgets import QLineEdit, QListWidget, QStackedWidget, QWidget

from standrig.base.errors import InputError
from standrig.base.text import Text, tr

from .basic import STRETCH, button, column, label, panel, row
from .editors import Editor


class ItemsEditor(QWidget):
    def __init__(self, make: Callable[[], Editor], *, named: bool = False) -> None:
        super().__init__()
        self._make, self._named = make, named
        self.entries: list[tuple[QLineEdit, Editor]] = []
        self.list = QListWidget()
        self.list.setFixedWidth(170 if named else 110)
        self.list.setMinimumHeight(60)
        self.list.setSizeAdjustPolicy(QListWidget.SizeAdjustPolicy.AdjustToContents)
        self._pages = QStackedWidget()
        self.list.currentRowChanged.connect(self._pages.setCurrentIndex)
        self.add_button = button(tr("Add"), self._add_empty)
        self.remove_button = button(tr("Remove"), self._remove)
        self.setLayout(row(column(self.list, self.add_button, self.remove_button, STRETCH), (self._pages, 1)))

    def value(self) -> list[Any] | dict[str, Any]:
        values: dict[str, Any] = {}
        for index, (name_edit, editor) in enumerate(self.entries):
            name = name_edit.text().strip() if self._named else str(index + 1)
            try:
                if not name or name in values:
                    raise InputError(Text("each entry needs a name of its own"))
                values[name] = editor.value()
            except InputError as error:
                self.list.setCurrentRow(index)
                raise InputError(Text("{source}: {problems}", source=name, problems=error.text)) from None
        return values if self._named else list(values.values())

    def set_value(self, value: Mapping[str, Any] | Sequence[Any] | None) -> None:
        while self.entries:
            self.list.setCurrentRow(0)
            self._remove()
        for name, item in (
            value.items() if isinstance(value, Mapping) else (("", item) for item in value or ())
        ):
            self._add(name).set_value(item)
        self.list.setCurrentRow(0)

    def _add_empty(self) -> None:
        self._add("")
        self.list.setCurrentRow(len(self.entries) - 1)

    def _add(self, name: str) -> Editor:
        name_edit, editor = QLineEdit(name), self._make()
        name_edit.textChanged.connect(self._retitle)
        naming = panel(row(label(tr("Name")), (name_edit, 1)))
        self._pages.addWidget(panel(column(naming, cast(QWidget, editor), STRETCH)))
        naming.setVisible(self._named)
        self.entries.append((name_edit, editor))
        self.list.addItem("")
        self._retitle()
        return editor

    def _remove(self) -> None:
        index = self.list.currentRow()
        if (page := self._pages.widget(index)) is None:
            return
        del self.entries[index]
        self.list.takeItem(index)
        self._pages.removeWidget(page)
        page.deleteLater()
        self._pages.setCurrentIndex(self.list.currentRow())
        self._retitle()

    def _retitle(self) -> None:
        for index, (name_edit, _) in enumerate(self.entries):
            self.list.item(index).setText(name_edit.text() or f"№ {index + 1}")
