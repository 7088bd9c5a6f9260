"""A document as XLSX: numbers as numbers, with their whole value, and text that is never a formula."""

import math
from collections.abc import Sequence
from io import BytesIO
from typing import Any

from openpyxl import Workbook
from openpyxl.drawing.image import Image
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter

from standrig.base.files import EMBEDDED_SHEET
from standrig.base.text import tr
from standrig.charts.model import Chart

from .document import Block, Cell, Document, Facts, Heading, Number, Paragraph, Table, cell_text
from .figures import picture
from .layout import printable

_COLUMN_WIDTH = 13
_SPAN = 11
"""The columns over which a line of prose is merged."""
_CHART_ROWS, _CHART_PIXELS = 18, (780, 340)
_BOLD = Font(bold=True)
_THIN = Side(style="thin", color="888888")
_BOXED = Border(_THIN, _THIN, _THIN, _THIN)
_SHADED = PatternFill("solid", fgColor="EBEBEB")
_WRAPPED = Alignment(wrap_text=True, vertical="top", horizontal="left")
_CENTRED = Alignment(wrap_text=True, vertical="center", horizontal="center")


def xlsx_bytes(document: Document) -> bytes:
    book = Workbook()
    book.remove(book.worksheets[0])
    main = _Sheet(book, tr("Report"), document)
    main.prose(document.title, Font(bold=True, size=14))
    main.prose(document.subtitle)
    for block in document.blocks:
        if isinstance(block, Table) and block.sheet:
            sheet = _Sheet(book, block.sheet, document)
            sheet.repeat_header(sheet.table(block))
            main.prose(tr("{title}: see the sheet “{sheet}”.", title=block.title, sheet=block.sheet))
        else:
            main.add(block)
    if document.embedded:
        hidden = book.create_sheet(EMBEDDED_SHEET)
        hidden.append([printable(document.embedded)])
        hidden.sheet_state = "hidden"
    stream = BytesIO()
    book.save(stream)
    return stream.getvalue()


class _Sheet:
    def __init__(self, book: Workbook, name: str, document: Document) -> None:
        sheet: Any = book.create_sheet(name)
        self._sheet, self._row = sheet, 1
        sheet.sheet_view.showGridLines = False
        sheet.page_setup.orientation, sheet.page_setup.paperSize, sheet.page_setup.fitToHeight = (
            "landscape",
            9,
            0,
        )
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        sheet.oddHeader.center.text = document.mark or None
        sheet.oddFooter.left.text, sheet.oddFooter.right.text = document.footer[:200], "&P / &N"
        for column in range(1, 20):
            sheet.column_dimensions[get_column_letter(column)].width = _COLUMN_WIDTH
        self.prose(document.mark, Font(bold=True, color="A3271F"))

    def add(self, block: Block) -> None:
        if isinstance(block, Heading):
            self._row += 1
            self.prose(block.text, Font(bold=True, size=12))
        elif isinstance(block, Paragraph):
            self.prose(block.text, _BOLD if block.strong else None)
        elif isinstance(block, Facts):
            for row in block.rows:
                self._line(row, (3, _SPAN - 3), alignment=_WRAPPED)
        elif isinstance(block, Table):
            self.table(block)
        elif isinstance(block, Chart):
            image = Image(BytesIO(picture(block, "png")))
            image.width, image.height = _CHART_PIXELS
            self._sheet.add_image(image, f"A{self._row}")
            self._row += _CHART_ROWS
        else:
            for role, name in block.people:
                self._row += 1
                self._line((role, "_" * 24, name), (3, 3, _SPAN - 6))

    def prose(self, text: str, font: Font | None = None) -> None:
        if text:
            self._line((text,), (_SPAN,), **({"font": font} if font else {}))

    def table(self, table: Table) -> int:
        """Gives the row of its header."""
        self.prose(table.title, _BOLD)
        self.prose(table.note)
        texts = [
            max((len(cell_text(row[c])) for row in table.rows), default=0) for c in range(len(table.header))
        ]
        spans = [1 if table.sheet else min(max(math.ceil(length / 18), 1), 7) for length in texts]
        header = self._row
        self._line(table.header, spans, font=_BOLD, border=_BOXED, fill=_SHADED, alignment=_CENTRED)
        for row in table.rows:
            self._line(row, spans, border=_BOXED)
        self._row += 1
        return header

    def repeat_header(self, row: int) -> None:
        self._sheet.print_title_rows = f"{row}:{row}"
        self._sheet.freeze_panes = f"A{row + 1}"

    def _line(self, values: Sequence[Cell], spans: Sequence[int], **style: Any) -> None:
        sheet, column, lines = self._sheet, 1, 1
        for value, span in zip(values, spans, strict=True):
            cell = sheet.cell(self._row, column)
            if isinstance(value, str) and value:
                cell.value = printable(value)
                cell.data_type, cell.quotePrefix, cell.alignment = "s", value[0] in "=+-@", _WRAPPED
                lines = max(
                    lines,
                    sum(math.ceil(1.1 * len(part) / (span * _COLUMN_WIDTH)) for part in value.split("\n")),
                )
            elif isinstance(value, Number):
                cell.value, cell.number_format = value.value, _format_of(value)
            elif isinstance(value, int):
                cell.value = value
            for name, setting in style.items():
                setattr(cell, name, setting)
            if span > 1:
                sheet.merge_cells(None, self._row, column, self._row, column + span - 1)
            column += span
        if lines > 1:
            sheet.row_dimensions[self._row].height = 15 * lines
        self._row += 1


def _format_of(number: Number) -> str:
    if number.trim or not number.value:
        return "General"
    decimals = number.digits - 1 - math.floor(math.log10(abs(number.value)))
    return "0.00E+00" if decimals > 9 else "0." + "0" * decimals if decimals > 0 else "0"
