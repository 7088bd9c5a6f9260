"""A document as DOCX."""

from collections.abc import Sequence
from copy import deepcopy
from io import BytesIO
from typing import Any

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor

from standrig.charts.model import Chart

from .document import Block, Document, Facts, Heading, Paragraph, Table, cell_text
from .figures import WIDTH_MM, picture
from .layout import TEXT_WIDTH_MM, fit_table, printable

_FONT = "Arial"
_LABEL_WIDTH_MM = 56.0


def docx_bytes(document: Document) -> bytes:
    file = docx.Document()
    _set_up(file, document)
    for text, style in ((document.title, "Title"), (document.subtitle, "Normal")):
        file.add_paragraph(printable(text), style).alignment = WD_ALIGN_PARAGRAPH.CENTER
    for block in document.blocks:
        _add(file, block)
    stream = BytesIO()
    file.save(stream)
    return stream.getvalue()


def add_mark(header: Any, mark: str) -> None:
    paragraph = header.add_paragraph()
    paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER
    paragraph.add_run(mark).bold = True


def _set_up(file: Any, document: Document) -> None:
    file.core_properties.title, file.core_properties.author, file.core_properties.comments = (
        document.title,
        "",
        "",
    )
    section = file.sections[0]
    section.page_width, section.page_height = Mm(210), Mm(297)
    section.left_margin, section.right_margin = Mm(20), Mm(12)
    section.top_margin, section.bottom_margin, section.header_distance = Mm(22), Mm(20), Mm(6)
    for name, size in (("Normal", 9.5), ("Title", 16), ("Heading 1", 12), ("Heading 2", 10)):
        style = file.styles[name]
        for theme in style.element.xpath("w:rPr/w:rFonts | w:pPr/w:pBdr"):
            theme.getparent().remove(theme)
        style.font.name, style.font.size, style.font.color.rgb = _FONT, Pt(size), RGBColor(0, 0, 0)
        style.paragraph_format.space_after = Pt(4)
    if document.mark:
        add_mark(section.header, document.mark)
    footer = section.footer.paragraphs[0]
    footer.style.font.size = Pt(7)
    footer.add_run(f"{document.footer}    ")
    for separator, field in (("", "PAGE"), (" / ", "NUMPAGES")):
        footer.add_run(separator)
        footer._p.append(OxmlElement("w:fldSimple", {qn("w:instr"): field}))


def _add(file: Any, block: Block) -> None:
    if isinstance(block, Heading):
        file.add_heading(printable(block.text), block.level)
    elif isinstance(block, Paragraph):
        file.add_paragraph().add_run(printable(block.text)).bold = block.strong
    elif isinstance(block, Facts):
        rows = [(label, cell_text(value)) for label, value in block.rows]
        _grid(file, rows, (_LABEL_WIDTH_MM, TEXT_WIDTH_MM - _LABEL_WIDTH_MM), 9, (False, False))
    elif isinstance(block, Chart):
        file.add_picture(BytesIO(picture(block, "png")), width=Mm(WIDTH_MM))
    elif not isinstance(block, Table):
        _keep_with_signatures(file)
        for role, name in block.people:
            line = file.add_paragraph(f"{role}\t{'_' * 26}  {printable(name)}").paragraph_format
            line.tab_stops.add_tab_stop(Mm(_LABEL_WIDTH_MM))
            line.space_before, line.keep_with_next = Pt(12), role != block.people[-1][0]
    elif not block.spreadsheet_only:
        _add_table(file, block)


def _keep_with_signatures(file: Any) -> None:
    """A signature stays on one page with the picture or the table before it."""
    last = file.paragraphs[-1]._p
    before = last.getprevious()
    for paragraph in (last, *(before.iter(qn("w:p")) if before.tag == qn("w:tbl") else ())):
        paragraph.get_or_add_pPr().keepNext_val = True


def _add_table(file: Any, table: Table) -> None:
    for text, bold in ((table.title, True), (table.note, False)):
        if text:
            paragraph = file.add_paragraph()
            paragraph.add_run(printable(text)).bold = bold
            paragraph.paragraph_format.keep_with_next = True
    size, widths = fit_table(table)
    rows = [table.header, *(list(map(cell_text, row)) for row in table.rows)]
    grid = _grid(file, rows, widths, size, [table.is_numeric(column) for column in range(len(widths))])
    grid.style = "Table Grid"
    header = grid.rows[0]
    header._tr.get_or_add_trPr().append(OxmlElement("w:tblHeader"))
    for cell in header.cells:
        cell.paragraphs[0].alignment = WD_ALIGN_PARAGRAPH.CENTER
        cell.paragraphs[0].paragraph_format.keep_with_next = True
        cell._tc.get_or_add_tcPr().append(
            OxmlElement("w:shd", {qn("w:val"): "clear", qn("w:fill"): "EBEBEB"})
        )


def _grid(
    file: Any, rows: Sequence[Sequence[str]], widths: Sequence[float], size: float, numeric: Sequence[bool]
) -> Any:
    """One row is styled and then copied, since python-docx takes quadratic time over a long table."""
    grid = file.add_table(1, len(widths))
    grid.autofit = False
    margins = OxmlElement("w:tblCellMar")
    margins.extend(
        OxmlElement(f"w:{side}", {qn("w:w"): "55", qn("w:type"): "dxa"}) for side in ("left", "right")
    )
    grid._tbl.tblPr.find(qn("w:tblLayout")).addnext(margins)
    pattern = grid.rows[0]
    pattern._tr.get_or_add_trPr().append(OxmlElement("w:cantSplit"))
    for column, cell, width, right in zip(grid.columns, pattern.cells, widths, numeric, strict=True):
        column.width = cell.width = Mm(width)
        paragraph = cell.paragraphs[0]
        paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT if right else WD_ALIGN_PARAGRAPH.LEFT
        paragraph.paragraph_format.space_after, paragraph.paragraph_format.line_spacing = Pt(1), 1.0
        paragraph.add_run().font.size = Pt(round(2 * size) / 2)
    grid._tbl.remove(pattern._tr)
    for row in rows:
        copy = deepcopy(pattern._tr)
        for run, text in zip(list(copy.iter(qn("w:r"))), row, strict=True):
            run.text = printable(text)
        grid._tbl.append(copy)
    file.add_paragraph().paragraph_format.space_after = Pt(0)
    return grid
