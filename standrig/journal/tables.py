"""Finding the tables in a sheet, among titles, repeated headers and signatures."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice, pairwise, zip_longest

from standrig.base.errors import InputError
from standrig.base.numbers import parse_number
from standrig.base.text import Text

from .columns import BLANKS, Column, Decimal, plain_numbers
from .headers import KINDS, Heading, is_unit, read_heading
from .sheets import MAX_CELLS, Sheet

_BATCH = 2000
_MOST_HEADER_ROWS = 3
MOMENT = re.compile(r"\d{1,4}[-./]\d{1,2}[-./]\d{2,4}|\d{1,2}:\d\d")
Row = tuple[int, list[str]]


@dataclass
class Table:
    file: str
    sheet: str
    header_row: int
    columns: list[Column]
    separator: str
    rows: list[int] = field(default_factory=list)
    """Each data row's number in the file."""
    asides: list[tuple[int, str]] = field(default_factory=list)
    """The rows around and among the data that hold none."""

    def place(self, row: int | None = None) -> Text:
        where = f"{self.file}, {self.sheet}" if self.sheet else self.file
        return Text("{file}, row {row}", file=where, row=row or self.header_row)

    @property
    def headings(self) -> list[Heading]:
        return [column.heading for column in self.columns]


def find_tables(sheet: Sheet, decimal: Decimal | None = None) -> list[Table]:
    finder = _Finder(sheet, decimal)
    numbered, cells = enumerate(sheet.rows, 1), 0
    while batch := list(islice(numbered, _BATCH)):
        cells += len(batch) * max(len(row) for _, row in batch)
        if cells > 2 * MAX_CELLS:
            raise InputError(
                Text("{file} has more than {cells} cells. Split it.", file=sheet.file, cells=2 * MAX_CELLS)
            )
        if not finder.take_plain(batch):
            for number, row in batch:
                finder.take(number, [cell.strip() for cell in row])
            finder.flush()
    finder.set_aside(len(finder.waiting))
    return finder.tables


class _Finder:
    def __init__(self, sheet: Sheet, decimal: Decimal | None) -> None:
        self._sheet, self._decimal = sheet, decimal
        self.tables: list[Table] = []
        self.waiting: list[Row] = []
        """Rows of text, which are a header if data follows."""
        self._data: list[Row] = []
        self._header: list[str] = []

    def take_plain(self, batch: Sequence[Row]) -> bool:
        """The body of a long log, a column at a time. False if anything in it needs a closer look."""
        if not self.tables or self.waiting or len({len(row) for _, row in batch}) > 1:
            return False
        table, cells = self.tables[-1], list(zip(*(row for _, row in batch), strict=True))
        numbers = [plain_numbers(column) for column in cells]
        full = any(each is not None and all(column) for each, column in zip(numbers, cells, strict=True))
        if not full or len(cells) != len(table.columns):
            return False
        for column, own, values in zip(table.columns, cells, numbers, strict=True):
            column.add(own, values)
        table.rows += [number for number, _ in batch]
        return True

    def take(self, number: int, row: list[str]) -> None:
        filled = [cell for cell in row if cell not in BLANKS]
        if not filled or (number == 1 and row[0].startswith("sep=")):
            return
        figures = sum(parse_number(cell) is not None or bool(MOMENT.match(cell)) for cell in filled)
        starts = bool(self.waiting) and figures >= min(2, len(filled)) and 3 * figures >= len(filled)
        if not figures or not (starts or self.tables) or (not starts and _recognised(row) > 2 * figures):
            self.waiting.append((number, row))
            return
        if self.waiting and not starts and _looks_like_a_title(row):
            self.waiting.append((number, row))
            return
        if starts:
            self._begin()
        if not self.tables:
            self.waiting.append((number, row))
        elif len(filled) > 2 and filled == [str(n) for n in range(1, len(filled) + 1)] and starts:
            self.set_aside(len(self.waiting))
            self.tables[-1].asides.append((number, " ".join(filled)))
        else:
            self.set_aside(len(self.waiting))
            self._data.append((number, row))

    def set_aside(self, count: int) -> None:
        if self.tables:
            rows, self.waiting = self.waiting[:count], self.waiting[count:]
            self.tables[-1].asides += [(n, " ".join(dict.fromkeys(filter(None, row)))) for n, row in rows]

    def flush(self) -> None:
        if not self._data:
            return
        table, width = self.tables[-1], len(self.tables[-1].columns)
        for number, row in self._data:
            if table.separator in (",", " ") and any(parse_number(cell) is not None for cell in row[width:]):
                text = Text(
                    "{place} has more numbers than the header has columns. Save the file with “;” between "
                    "cells.",
                    place=table.place(number),
                )
                raise InputError(text)
        padded = ((row + [""] * width)[:width] for _, row in self._data)
        for column, cells in zip(table.columns, zip(*padded, strict=True), strict=True):
            column.add(cells)
        table.rows += [number for number, _ in self._data]
        self._data = []

    def _begin(self) -> None:
        """Start a table if the waiting rows end in a header other than the present one."""
        found = _header_in(self.waiting)
        if found is None:
            return
        number, header = found
        if self.tables and (header == self._header or not self._replaces_header(header)):
            return
        self.flush()
        labview = next((row for _, row in reversed(self.waiting) if row[0] == "Y_Unit_Label"), [])
        units = ["", *labview[1 : len(header)]]
        named = [
            f"{name} [{unit}]" if unit else name for name, unit in zip_longest(header, units, fillvalue="")
        ]
        columns = [Column(read_heading(name), self._decimal) for name in named]
        sheet, self._header = self._sheet, header
        self.tables.append(Table(sheet.file, sheet.name, number, columns, sheet.separator))
        self.waiting = [
            (n, row) for n, row in self.waiting if n < number or (n > number and _is_caption(row))
        ]

    def _replaces_header(self, header: list[str]) -> bool:
        """A row of remarks among readings is no header: the readings after it would be lost."""
        named = [cell for cell in header if cell]
        return _recognised(header) >= 2 or (_recognised(self._header) < 2 and len(set(named)) == len(named))


def _recognised(cells: Sequence[str]) -> int:
    headings = [read_heading(cell) for cell in dict.fromkeys(cells) if cell and parse_number(cell) is None]
    return len({heading.role for heading in headings if heading.role in KINDS})


def _looks_like_a_title(row: Sequence[str]) -> bool:
    return (
        len(set(filter(None, row))) == 1
        or row[0].endswith(":")
        or row[0].startswith(("Y_", "X_D", "Delta_X", "X0"))
    )


def _header_in(waiting: Sequence[Row]) -> tuple[int, list[str]] | None:
    """Of the last one, two or three rows joined, the reading that explains the most columns."""
    rows = [(n, row) for n, row in waiting[-6:] if len(set(filter(None, row))) > 1 or all(map(is_unit, row))]
    rows = rows[-_MOST_HEADER_ROWS:]
    options = []
    for start in reversed(range(len(rows))):
        if not all(map(is_unit, rows[start][1])) or _recognised(rows[start][1]) >= 2:
            options.append((rows[start][0], _joined([row for _, row in rows[start:]])))
    return max(options, key=lambda option: _merit(option[1]), default=None)


def _joined(rows: Sequence[list[str]]) -> list[str]:
    columns = [list(cells) for cells in zip_longest(*rows, fillvalue="")]
    for left, cells in pairwise(columns):
        # In a text file, a heading over several columns stands in the first of them only.
        if (
            not cells[0]
            and len(cells) > 1
            and all(below and not is_unit(below) for below in (left[1], cells[1]))
        ):
            cells[0] = left[0]
    return [
        _one_heading(list(dict.fromkeys(cell for cell in cells if cell not in BLANKS))) for cells in columns
    ]


def _one_heading(parts: list[str]) -> str:
    if (
        len(parts) > 1
        and is_unit(parts[-1])
        and not (len(parts[-1]) == 1 and read_heading(parts[0]).unit_text)
    ):
        return f"{_one_heading(parts[:-1])}, {parts[-1].removeprefix('[').removesuffix(']')}"
    if len(parts) > 1 and (top := read_heading(parts[0])).unit_text and not read_heading(parts[-1]).unit_text:
        reference = {"gauge": " gauge", "absolute": " abs", None: ""}[top.reference]
        return f"{top.name} {' '.join(parts[1:])}, {top.unit_text}{reference}"
    return " ".join(parts)


def _merit(header: Sequence[str]) -> int:
    headings = [read_heading(cell) for cell in header]
    roles = {heading.role for heading in headings if heading.role}
    return len(roles) + len(
        {h.role for h in headings if h.role in KINDS and h.role and h.unit(*KINDS[h.role])}
    )


def _is_caption(row: Sequence[str]) -> bool:
    return len(set(filter(None, row))) == 1 and not all(map(is_unit, row))
