"""The one document model. All its strings are final, plain text in the document's language."""

from dataclasses import dataclass

from standrig.base.language import Language
from standrig.base.numbers import format_number
from standrig.charts.model import Chart


@dataclass(frozen=True)
class Number:
    """Shown to so many significant digits; a spreadsheet gets the whole value."""

    value: float
    digits: int = 4
    trim: bool = False


Cell = str | int | Number | None


def cell_text(cell: Cell) -> str:
    if isinstance(cell, Number):
        return format_number(cell.value, cell.digits, trim=cell.trim)
    return "" if cell is None else str(cell)


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1


@dataclass(frozen=True)
class Paragraph:
    text: str
    strong: bool = False


@dataclass(frozen=True)
class Facts:
    """Label and value pairs."""

    rows: tuple[tuple[str, Cell], ...]


@dataclass(frozen=True)
class Table:
    title: str
    header: tuple[str, ...]
    rows: tuple[tuple[Cell, ...], ...]
    sheet: str = ""
    """The name of a spreadsheet tab of its own, if it gets one."""
    note: str = ""
    """A line under the title."""
    spreadsheet_only: bool = False

    def is_numeric(self, column: int) -> bool:
        return any(isinstance(row[column], Number | int) for row in self.rows)


@dataclass(frozen=True)
class Signatures:
    """Role and name pairs."""

    people: tuple[tuple[str, str], ...]


Block = Heading | Paragraph | Facts | Table | Chart | Signatures


@dataclass(frozen=True)
class Document:
    title: str
    language: Language
    blocks: tuple[Block, ...]
    subtitle: str = ""
    mark: str = ""
    """Such as "DRAFT": printed on every page."""
    footer: str = ""
    embedded: str = ""
    """What a spreadsheet keeps on a hidden sheet, for reading the report back."""
