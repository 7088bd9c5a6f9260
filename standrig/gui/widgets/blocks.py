"""A document's blocks on screen. Every string is escaped, so a user's text stays text."""

import html
from collections.abc import Iterable

from PySide6.QtGui import QTextOption
from PySide6.QtWidgets import QTextBrowser

from standrig.report.document import Block, Facts, Heading, Paragraph, Table, cell_text

_STYLE = """
th { background: #e7ecf1; font-weight: normal; }
td, th { padding: 2px 6px; }
h3, h4 { margin-bottom: 3px; }
"""


class BlocksView(QTextBrowser):
    def __init__(self) -> None:
        super().__init__()
        self.setOpenLinks(False)
        # A wide table scrolls; a number must never break across lines.
        self.setWordWrapMode(QTextOption.WrapMode.WordWrap)
        self.document().setDefaultStyleSheet(_STYLE)

    def show_blocks(self, blocks: Iterable[Block]) -> None:
        self.setHtml("".join(map(_markup, blocks)))


def _markup(block: Block) -> str:
    escape = html.escape
    if isinstance(block, Heading):
        return f"<h3>{escape(block.text)}</h3>"
    if isinstance(block, Paragraph):
        return f"<p><b>{escape(block.text)}</b></p>" if block.strong else f"<p>{escape(block.text)}</p>"
    if isinstance(block, Facts):
        rows = (
            f"<tr><td>{escape(name)}</td><td>{escape(cell_text(value))}</td></tr>"
            for name, value in block.rows
        )
        return f"<table>{''.join(rows)}</table>"
    if not isinstance(block, Table) or not block.rows:
        return ""
    starts = ["<td align=right nowrap>" if block.is_numeric(n) else "<td>" for n in range(len(block.header))]
    cells = (
        "".join(f"{s}{escape(cell_text(c))}</td>" for s, c in zip(starts, row, strict=True))
        for row in block.rows
    )
    header = "".join(f"<th>{escape(name)}</th>" for name in block.header)
    grid = "<table border=1 style='border-collapse: collapse; border-color: #c3ccd5'>"
    return f"<h4>{escape(block.title)}</h4>{grid}<tr>{header}</tr><tr>{'</tr><tr>'.join(cells)}</tr></table>"
