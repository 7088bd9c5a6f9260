"""What the PDF and the DOCX lay out alike."""

import re

from .document import Table, cell_text

TEXT_WIDTH_MM = 178.0
_LETTER_MM_PER_POINT = 0.225
_PADDING_MM = 2.2
_LONGEST_WORD = 26


def printable(text: str) -> str:
    """XML holds no control characters."""
    return re.sub("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]", "\ufffd", text)


def _width(word: str) -> float:
    """In digits; letters, and Cyrillic ones above all, are wider."""
    return len(word) + 0.12 * sum(map(str.isalpha, word))


def fit_table(table: Table) -> tuple[float, list[float]]:
    """The font size in points, and column widths in mm, at which no number has to be broken."""
    least, wanted = [], []
    for column, name in enumerate(table.header):
        cells = [cell_text(row[column]) for row in table.rows]
        pieces = [word for cell in cells for word in cell.split()]
        longest = max([2, *map(_width, [*name.split(), *pieces])])
        least.append(min(longest, _LONGEST_WORD))
        wanted.append(max([least[-1], min(len(name), 12), *(min(len(cell), 150) for cell in cells)]))
    room = TEXT_WIDTH_MM - _PADDING_MM * len(least)
    size = min(8.5, room / (sum(least) * _LETTER_MM_PER_POINT))
    spare = room / (size * _LETTER_MM_PER_POINT) - sum(least)
    extras = [more - less + 0.5 for more, less in zip(wanted, least, strict=True)]
    letters = [less + spare * extra / sum(extras) for less, extra in zip(least, extras, strict=True)]
    return size, [each * size * _LETTER_MM_PER_POINT + _PADDING_MM for each in letters]
