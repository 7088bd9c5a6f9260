"""One column of a table, filled a batch of rows at a time."""

import re
import sys
from collections.abc import Sequence
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from standrig.base.numbers import parse_number

from .headers import Heading

Decimal = Literal["point", "comma"]
OVERLOAD = 9e37
BLANKS = ("", "-", "–", "—")
_PLAIN = re.compile(r"[-+0-9.,eE\n]*")
_THOUSANDS = {
    mark: re.compile(rf"^\s*[-+]?[1-9][0-9]{{0,2}}\{mark}[0-9]{{3}}\s*$", re.MULTILINE) for mark in ".,"
}


def plain_numbers(cells: Sequence[str]) -> NDArray[np.float64] | None:
    """The quick way, for a batch that holds nothing but ordinary numbers and empty cells."""
    joined = "\n".join(cells)
    if not _PLAIN.fullmatch(joined) or joined.count("\n") != len(cells) - 1:
        return None
    try:
        return np.array([cell or "nan" for cell in joined.replace(",", ".").split("\n")], dtype=np.float64)
    except ValueError:
        return None


class Column:
    def __init__(self, heading: Heading, decimal: Decimal | None) -> None:
        self.heading = heading
        self._grouping = {"point": ",", "comma": ".", None: ""}[decimal]
        self._batches: list[NDArray[np.float64]] = []
        self._texts: list[str] = []
        self._count = 0
        self.sure_marks: set[str] = set()
        self.doubtful: dict[str, str] = {}
        """For each mark, a cell such as 1,250 in which it may part the thousands."""

    def add(self, cells: Sequence[str], numbers: NDArray[np.float64] | None = None) -> None:
        if numbers is None or self._grouping:
            cells = [self._ungrouped(cell.strip()) for cell in cells]
            known = {cell: self._number(cell) for cell in set(cells)}
            numbers = np.array([known[cell] for cell in cells], dtype=np.float64)
        numbers[np.abs(numbers) >= OVERLOAD] = np.nan
        unread = np.isnan(numbers)
        if unread.any() and any(
            texts := [c if u and c not in BLANKS else "" for c, u in zip(cells, unread.tolist(), strict=True)]
        ):
            self._texts += [""] * (self._count - len(self._texts)) + [
                sys.intern(t) if len(t) < 12 else t for t in texts
            ]
            cells = [cell for cell, text in zip(cells, texts, strict=True) if not text]
        self._note_marks("\n".join(cells))
        self._batches.append(numbers)
        self._count += len(numbers)

    @cached_property
    def values(self) -> NDArray[np.float64]:
        """NaN where a cell is empty, text or an overload."""
        values = np.concatenate(self._batches) if self._batches else np.empty(0)
        self._batches = []
        return values

    def text(self, index: int) -> str:
        """What a cell holds that is no number."""
        return self._texts[index] if index < len(self._texts) else ""

    @property
    def texts(self) -> list[str]:
        return self._texts + [""] * (self._count - len(self._texts))

    def _ungrouped(self, cell: str) -> str:
        mark = self._grouping
        if mark and re.fullmatch(rf"[-+]?[1-9][0-9]{{0,2}}(\{mark}[0-9]{{3}})+([.,][0-9]+)?", cell):
            return cell.replace(mark, "")
        return cell

    def _number(self, cell: str) -> float:
        number = parse_number(cell.removesuffix("%") if self.heading.role == "opening" else cell)
        if number is not None and cell.endswith("%") and not self.heading.unit_text:
            self.heading = Heading(self.heading.text, self.heading.name, "%", "opening")
        return np.nan if number is None else number

    def _note_marks(self, joined: str) -> None:
        for mark, pattern in _THOUSANDS.items():
            if mark not in self.sure_marks and (count := joined.count(mark)):
                if count > len(doubtful := pattern.findall(joined)):
                    self.sure_marks.add(mark)
                else:
                    self.doubtful.setdefault(mark, doubtful[0].strip())
