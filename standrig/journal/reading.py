"""Users' files in, points out."""

import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from standrig.base.errors import InputError
from standrig.base.files import EMBEDDED_SHEET
from standrig.base.text import Text
from standrig.method.points import Point
from standrig.method.setup import Setup

from .mapping import lacking, read_columns
from .options import ReadOptions
from .rows import Fields, journal_rows, left_out
from .sheets import Source, sheets_of
from .tables import Table, find_tables

if TYPE_CHECKING:
    from .stretches import Trace


@dataclass
class Book:
    """The tables of one file."""

    source: Source
    tables: list[Table] = field(default_factory=list)
    setup: Setup | None = None
    """That of the run, if the file is our own report."""
    simulated: bool = False

    @property
    def main_table(self) -> Table:
        journals = [table for table in self.tables if not lacking(table, ReadOptions())]
        return max(journals or self.tables, key=lambda table: len(table.rows) * len(table.columns) ** 0.5)


@dataclass
class Journal:
    setup: Setup
    points: list[Point] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)
    """Every row that gave no point, and why."""
    traces: list["Trace"] = field(default_factory=list)


def open_book(source: Source, options: ReadOptions) -> Book:
    book, names = Book(source), []
    for sheet in sheets_of(source):
        names.append(sheet.name)
        if sheet.name == EMBEDDED_SHEET:
            with suppress(ValueError, KeyError, TypeError, IndexError, StopIteration):
                embedded = json.loads(next(iter(sheet.rows))[0])
                book.simulated, book.setup = (
                    bool(embedded["simulated"]),
                    Setup.model_validate(embedded["setup"]),
                )
                continue
        if not options.sheets or not sheet.name or sheet.name in options.sheets:
            book.tables += [table for table in find_tables(sheet, options.decimal) if table.rows]
    if book.setup:
        # The forms hold the points. The first sheet's uncertainty budget would pass for a journal too.
        book.tables = [table for table in book.tables if table.sheet != names[0]]
    if any(names) and (absent := [name for name in options.sheets if name not in names]):
        raise InputError(
            Text(
                "{file} has no sheet {absent}; it has {known}.", file=source.name, absent=absent, known=names
            )
        )
    if not book.tables:
        raise InputError(
            Text("{file} holds no table: a row of headings with numbers under it.", file=source.name)
        )
    return book


def describe(table: Table) -> dict[str, Any]:
    """How a table is read, in the file's own units."""
    columns = []
    for column in table.columns:
        known, texts = column.values[~np.isnan(column.values)], sum(map(bool, column.texts))
        heading, is_text = column.heading, texts > len(known)
        if heading.text or len(known) or texts:
            columns.append(
                {
                    "name": heading.name,
                    "unit": heading.unit_text or None,
                    "missing": len(table.rows) - len(known) - (texts if is_text else 0),
                    "mean": float(known.mean()) if len(known) and not is_text else None,
                    "header": heading.text,
                    "role": heading.role,
                    "reference": heading.reference,
                }
            )
    return {
        "rows": len(table.rows),
        "columns": columns,
        "sheet": table.sheet or None,
        "header_row": table.header_row,
    }


def read_journal(books: Sequence[Book], setup: Setup, options: ReadOptions) -> Journal:
    journal = Journal(setup)
    skipped, assumptions = list(setup.skipped if not books[0].setup else ()), list[Text]()
    parts: dict[tuple[int, str], list[tuple[Table, Fields]]] = {}
    for index, book in enumerate(books):
        for table in _journal_tables(book, options, journal.notes):
            readings = read_columns(table, options, setup)
            if options.log:
                from .stretches import steady_rows

                found, trace = steady_rows(readings, options)
                journal.traces.append(trace)
            else:
                found = journal_rows(readings, setup.procedure)
            parts.setdefault((index, table.sheet), []).extend((table, row) for row in found.rows)
            journal.notes += [*found.skipped, *([] if book.setup else found.notes)]
            skipped += found.skipped
            assumptions += readings.assumptions
    if not any(parts.values()):
        why = Text(
            "No steady stretch with flow was found. Try a shorter --steady-for or a larger --steady-percent."
        )
        raise InputError(left_out(books[0].main_table.place(), why if options.log else Text("no readings")))
    if not options.one_sample and _tell_samples_apart([[row for _, row in rows] for rows in parts.values()]):
        assumptions.append(
            Text(
                "Files or sheets that repeat an opening are taken as different samples. --one-sample joins "
                "them."
            )
        )
    for number, rows in enumerate(parts.values(), 1):
        journal.points += [_point(table, row, f"{number}." if len(parts) > 1 else "") for table, row in rows]
    journal.setup = setup.replace(skipped=tuple(skipped), assumptions=tuple(dict.fromkeys(assumptions)))
    return journal


def _journal_tables(book: Book, options: ReadOptions, notes: list[Text]) -> list[Table]:
    usable = [table for table in book.tables if not lacking(table, options)]
    if not usable:
        table = min(book.tables, key=lambda each: (len(lacking(each, options)), -len(each.rows)))
        text = Text(
            "{place}: no column was found for {roles}. A journal needs the flow (q or g) and ΔP (dp, or p1 "
            "and p2). "
            "Name a column with --column ROLE=HEADER; the headings are {headings}.",
            place=table.place(),
            roles=lacking(table, options),
            headings=[f"“{heading.text}”" for heading in table.headings if heading.text][:40],
        )
        raise InputError(text)
    others = [table for table in book.tables if all(table is not each for each in usable) and not book.setup]
    notes += [
        left_out(table.place(), Text("this table lacks the flow or ΔP, so it is left out"))
        for table in others
    ]
    return usable


def _tell_samples_apart(parts: Sequence[list[Fields]]) -> bool:
    """Whether any part had to become a sample of its own."""
    seen: set[tuple[object, ...]] = set()
    names = {row.get("sample", "1") for rows in parts for row in rows}
    renamed = False

    def slots(rows: list[Fields]) -> set[tuple[object, ...]]:
        return {
            (r.get("sample", "1"), r.get("opening", 100.0), r.get("sweep"), r.get("forced_open"))
            for r in rows
        }

    for rows in parts:
        if seen & slots(rows):
            renamed, fresh = True, {}
            for old in dict.fromkeys(row.get("sample", "1") for row in rows):
                fresh[old] = next(str(n) for n in range(2, len(names) + 3) if str(n) not in names)
                names.add(fresh[old])
            for row in rows:
                row["sample"] = fresh[row.get("sample", "1")]
        seen |= slots(rows)
    return renamed


def _point(table: Table, row: Fields, prefix: str) -> Point:
    fields = dict(row)
    first, last = fields.pop("row"), fields.pop("last_row", None)
    rows = f"{first}–{last}" if last else str(first)
    return Point(
        key=f"{prefix}{first}", source=f"{':'.join(filter(None, (table.file, table.sheet)))}:{rows}", **fields
    )
