"""Any supported file as sheets of text cells."""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime, time
from pathlib import Path
from typing import Any

from standrig.base.errors import InputError
from standrig.base.numbers import parse_number
from standrig.base.text import Text

from .decoding import text_rows

MAX_MEGABYTES = 500
"""Of a file, and of what a workbook unpacks to."""
MAX_CELLS = 40_000_000
"""Of a sheet, counted to its furthest cell."""
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_CELL_ADDRESS = re.compile(rb'<(?:\w+:)?c [^>]*?r="([A-Z]{1,3})([0-9]{1,7})"')
_REPEATED = re.compile(
    rb'number-(rows|columns)-repeated="([0-9]+)"[^>]*?(?:value-type|[^/]>\s*<table:table-cell[^>]*value-type)'
)


@dataclass(frozen=True)
class Source:
    name: str
    content: bytes

    @classmethod
    def read(cls, path: Path) -> "Source":
        try:
            if path.stat().st_size > MAX_MEGABYTES * 10**6:
                raise _too_large(path.name)
            with path.open("rb") as stream:
                return cls(path.name, stream.read(min(path.stat().st_size or 10**7, MAX_MEGABYTES * 10**6)))
        except OSError as error:
            raise InputError(
                Text("{file}: cannot read it: {cause}", file=str(path), cause=error.strerror)
            ) from None


@dataclass(frozen=True)
class Sheet:
    file: str
    name: str
    rows: Iterable[list[str]]
    separator: str = ""
    """Empty in a workbook, whose numbers are not text."""


def sheets_of(source: Source) -> Iterator[Sheet]:
    if len(source.content) > MAX_MEGABYTES * 10**6:
        raise _too_large(source.name)
    if not source.content.startswith((_ZIP, _OLE)):
        yield Sheet(source.name, "", *text_rows(source.content, source.name))
        return
    from python_calamine import CalamineWorkbook

    try:
        if source.content.startswith(_ZIP):
            _refuse_swelling(source)
        book = CalamineWorkbook.from_filelike(io.BytesIO(source.content))
        sheets = [(name, _cells(book.get_sheet_by_name(name))) for name in book.sheet_names]
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException:  # A panic in the reader's Rust code is no Exception.
        raise InputError(
            Text("{file} is damaged, locked by a password, or not a workbook.", file=source.name)
        ) from None
    for name, cells in sheets:
        yield Sheet(source.name, name, ([_as_text(cell) for cell in row] for row in cells))


def _too_large(name: str) -> InputError:
    return InputError(
        Text(
            "{file} is too large: the limit is {size} MB unpacked, and {cells} cells a sheet. Split it.",
            file=name,
            size=MAX_MEGABYTES,
            cells=MAX_CELLS,
        )
    )


def _refuse_swelling(source: Source) -> None:
    """The reader makes a sheet dense, so one cell in a far corner is as costly as a full sheet."""
    with zipfile.ZipFile(io.BytesIO(source.content)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_MEGABYTES * 10**6:
            raise _too_large(source.name)
        for member in archive.infolist():
            if not member.filename.endswith(".xml"):
                continue
            rows = columns = 1
            with archive.open(member) as stream:
                tail = b""
                while piece := stream.read(1 << 22):
                    text, tail = tail + piece, piece[-300:]
                    if found := _CELL_ADDRESS.findall(text):
                        rows = max(rows, *map(int, {row for _, row in found}))
                        columns = max(columns, *map(_column_number, {letters for letters, _ in found}))
                    for axis, count in _REPEATED.findall(text):
                        rows, columns = (
                            (rows + int(count), columns)
                            if axis == b"rows"
                            else (rows, max(columns, int(count)))
                        )
                    if rows * columns > MAX_CELLS:
                        raise _too_large(source.name)


def _column_number(letters: bytes) -> int:
    return int(sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters))))


def _cells(sheet: Any) -> list[list[Any]]:
    """A merged heading stands over each of its columns, and a merged value in each of its rows."""
    rows: list[list[Any]] = sheet.to_python(skip_empty_area=False) if sheet.start else []
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
        if top < len(rows) and left < len(rows[top]):
            value = rows[top][left]
            end = (
                min(right + 1, len(rows[top]))
                if isinstance(value, str) and parse_number(value) is None
                else left + 1
            )
            for row in rows[top : bottom + 1]:
                row[left:end] = [value] * (end - left)
    return rows


def _as_text(cell: Any) -> str:
    if isinstance(cell, float):
        # The exponent keeps 1.234 from looking like a thousand and more.
        return (
            str(int(cell))
            if cell.is_integer() and abs(cell) < 1e15
            else (f"{cell!r}e0" if "e" not in repr(cell) else repr(cell))
        )
    return cell.isoformat() if isinstance(cell, datetime | time) else str(cell)
