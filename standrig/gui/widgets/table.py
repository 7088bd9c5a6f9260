"""A read-only table of plain text, whose rows may carry keys."""

from collections.abc import Iterable, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QTableView

from standrig.base.numbers import parse_number
from standrig.report.document import Cell, Table, cell_text

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_PADDING = 8


class _Rows(QAbstractTableModel):
    header: Sequence[str] = ()
    rows: Sequence[Sequence[Cell]] = ()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return len(self.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self.header)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.DisplayRole:
            return self.text(index.row(), index.column())
        if role == Qt.ItemDataRole.TextAlignmentRole and parse_number(self.data(index)) is not None:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        return None

    def text(self, row: int, column: int) -> str:
        cells = self.rows[row]
        return cell_text(cells[column]) if column < len(cells) else ""

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        wanted = orientation == Qt.Orientation.Horizontal and role == Qt.ItemDataRole.DisplayRole
        return self.header[section] if wanted and section < len(self.header) else None


class TextTable(QTableView):
    """With `wrap`, the last column takes the spare width and its text wraps; meant for short tables."""

    chosen = Signal(object)
    """The key of the row that became current."""

    def __init__(self, *, wrap: bool = False, several: bool = False) -> None:
        super().__init__()
        self._rows = _Rows(self)
        self._keys: Sequence[Any] = ()
        self._wrap = wrap
        self.setModel(self._rows)
        self.setWordWrap(wrap)
        self.setAlternatingRowColors(True)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        modes = QAbstractItemView.SelectionMode
        self.setSelectionMode(modes.ExtendedSelection if several else modes.SingleSelection)
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(25)
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setResizeContentsPrecision(20)
        self.selectionModel().currentRowChanged.connect(self._announce)

    def show_table(self, table: Table, keys: Sequence[Any] = ()) -> None:
        self.show_rows(table.header, table.rows, keys)

    def show_rows(
        self,
        header: Sequence[str],
        rows: Iterable[Sequence[Cell]],
        keys: Sequence[Any] = (),
        keep_place: bool = False,
    ) -> None:
        """Without keys, a row's key is its number."""
        place = self.verticalScrollBar().value()
        self._rows.beginResetModel()
        self._rows.header, self._rows.rows = header, list(rows)
        self._keys = keys or range(len(self._rows.rows))
        self._rows.endResetModel()
        for column in range(len(header) - self._wrap):
            self.resizeColumnToContents(column)
            self.setColumnWidth(column, self.columnWidth(column) + _PADDING)
        if self._wrap:
            self.resizeRowsToContents()
        if keep_place:
            self.verticalScrollBar().setValue(place)

    def selected_keys(self) -> list[Any]:
        return [self._keys[index.row()] for index in self.selectionModel().selectedRows()]

    def select_key(self, key: Any) -> None:
        if key in self._keys:
            self.selectRow(self._keys.index(key))

    def texts(self) -> list[list[str]]:
        columns = range(len(self._rows.header))
        return [[self._rows.text(row, column) for column in columns] for row in range(len(self._rows.rows))]

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._wrap:
            self.resizeRowsToContents()

    def _announce(self, current: QModelIndex) -> None:
        if current.isValid():
            self.chosen.emit(self._keys[current.row()])
