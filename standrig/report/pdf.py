"""A document as PDF, set by Typst in the DejaVu font that matplotlib carries."""

import json
from importlib.resources import files
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Literal

import matplotlib
import typst

from standrig.charts.model import Chart

from .document import Block, Document, Facts, Heading, Paragraph, Table, cell_text
from .figures import picture
from .layout import fit_table, printable

_PAGE_INCHES = 210 / 25.4


def pdf_bytes(document: Document) -> bytes:
    return _typeset(document, "pdf")[0]


def page_pictures(document: Document, width: int) -> list[bytes]:
    """One PNG a page, this many pixels wide."""
    return _typeset(document, "png", width / _PAGE_INCHES)


def _typeset(document: Document, kind: Literal["pdf", "png"], ppi: float | None = None) -> list[bytes]:
    with TemporaryDirectory() as name:
        folder = Path(name)
        blocks = [_described(block, folder / f"{index}.svg") for index, block in enumerate(document.blocks)]
        facts = {key: getattr(document, key) for key in ("title", "subtitle", "language", "mark", "footer")}
        content = json.dumps(facts | {"blocks": [each for each in blocks if each]}, ensure_ascii=False)
        (folder / "document.json").write_text(printable(content), encoding="utf-8")
        (folder / "page.typ").write_bytes((files(__package__) / "page.typ").read_bytes())
        fonts = str(Path(matplotlib.get_data_path(), "fonts", "ttf"))
        compiler = typst.Compiler(str(folder / "page.typ"), font_paths=[fonts], ignore_system_fonts=True)
        pages: Any = compiler.compile(format=kind, ppi=ppi)
    return pages if isinstance(pages, list) else [pages]


def _described(block: Block, figure: Path) -> dict[str, Any] | None:
    if isinstance(block, Heading):
        return {"kind": "heading", "text": block.text, "level": block.level}
    if isinstance(block, Paragraph):
        return {"kind": "paragraph", "text": block.text, "strong": block.strong}
    if isinstance(block, Facts):
        return {"kind": "facts", "rows": [[label, cell_text(value)] for label, value in block.rows]}
    if isinstance(block, Chart):
        figure.write_bytes(picture(block, "svg"))
        return {"kind": "chart", "file": figure.name}
    if not isinstance(block, Table):
        return {"kind": "signatures", "people": block.people}
    if block.spreadsheet_only:
        return None
    size, widths = fit_table(block)
    return {
        "kind": "table",
        "title": block.title,
        "note": block.note,
        "header": block.header,
        "rows": [list(map(cell_text, row)) for row in block.rows],
        "numeric": [block.is_numeric(column) for column in range(len(widths))],
        "size": size,
        "widths": widths,
    }
