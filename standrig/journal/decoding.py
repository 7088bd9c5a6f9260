"""From the bytes of a text file to its rows of cells."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from standrig.base.errors import InputError
from standrig.base.numbers import parse_number
from standrig.base.text import Text

_SAMPLE_LINES = 300
_SEPARATORS = "\t;|,"
_RUSSIAN = re.compile("[а-яА-ЯёЁ№]")
_SIGNS = re.compile("[°²³·µ\u00a0«»–—]")


def encoding_of(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    head = content[:4000]
    if head.count(0) > len(head) / 8:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        # Libraries guess from prose. A table has a few short words, so count the letters that belong in one.
        odd = b"".join(match[0] for match in islice(re.finditer(rb"[\x80-\xff]+", content), 2000))
        return max(("cp1251", "cp1252", "cp866"), key=lambda name: _likeness(odd.decode(name, "replace")))
    return "utf-8-sig"


def _likeness(text: str) -> int:
    fitting = len(_RUSSIAN.findall(text)) + len(_SIGNS.findall(text))
    return fitting + text.count("°") - 3 * (len(text) - fitting)


def text_rows(content: bytes, name: str) -> tuple[Iterator[list[str]], str]:
    """The rows, and the separator between their cells."""
    encoding = encoding_of(content)

    def lines() -> io.TextIOWrapper:
        return io.TextIOWrapper(io.BytesIO(content), encoding, errors="replace", newline=None)

    sample = [line[:20_000] for line in islice(lines(), _SAMPLE_LINES)]
    if any("\0" in line for line in sample):
        raise InputError(Text("{file} is neither a text table nor an XLSX, XLS or ODS workbook.", file=name))
    stated = re.fullmatch(r'"?sep=([^\r\n"])"?\s*', sample[0]) if sample else None
    separator = stated[1] if stated else _separator_of(sample)
    if separator == " ":
        return (re.split(r"\s+(?![\[(])(?![^\[(]*[\])])", line.strip()) for line in lines()), separator
    return _checked(csv.reader(lines(), delimiter=separator), name), separator


def _separator_of(sample: list[str]) -> str:
    """A comma comes last, since it may be the decimal mark."""

    def numbers(separator: str) -> int:
        split = (line.split(separator) for line in sample if separator in line)
        return sum(parse_number(cell.strip('" \n')) is not None for cells in split for cell in cells)

    counts = {separator: numbers(separator) for separator in _SEPARATORS}
    spaced = numbers(" ")
    best = max(counts.values())
    if spaced > best:
        return " "
    return next(separator for separator, count in counts.items() if count >= 0.4 * best)


def _checked(rows: Iterator[list[str]], name: str) -> Iterator[list[str]]:
    number = 0
    try:
        for number, row in enumerate(rows, 1):
            # A quotation mark that is never closed would swallow the rows after it.
            if len(row) < 4000 and (not row or row[-1].count("\n") < 4):
                yield row
            else:
                raise csv.Error(number)
    except csv.Error:
        raise InputError(
            Text(
                "{file}, near row {row}: this is not a table. Look for a stray quotation mark.",
                file=name,
                row=number,
            )
        ) from None
