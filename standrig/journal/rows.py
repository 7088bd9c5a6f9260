"""A journal's rows as points."""

import math
import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from standrig.base.errors import InputError
from standrig.base.numbers import parse_number
from standrig.base.text import Text
from standrig.method.setup import ProcedureName

from .headers import ColumnRole
from .mapping import Readings

MAX_POINTS = 20_000
Fields = dict[str, Any]
_READINGS: tuple[ColumnRole, ...] = ("p1", "p2", "dp", "q", "g", "volume")
_SUMMARY = re.compile(
    r"(?:сред|ср\.|итог|всего|ско\b|мин|макс|mean|average|avg|total|sum\b|std|sigma|σ|min|max)", re.IGNORECASE
)
_OPENING = re.compile(
    r"(?:откры\w*|opening|ход|\bh)\D{0,12}?([0-9]+(?:[.,][0-9]+)?)\s*%|^\s*([0-9]+(?:[.,][0-9]+)?)\s*%\s*$",
    re.IGNORECASE,
)
_SAMPLE = re.compile(r"^\s*(?:образец|sample)\s*(?:№|no\.?|#)?\s*(\w+)\s*$", re.IGNORECASE)
_REMARKS: tuple[tuple[str, Fields], ...] = (
    ("forced open, reversed|принудительно открыт, обратн", {"forced_open": "reverse"}),
    ("forced open|принудительно открыт", {"forced_open": "forward"}),
    ("(?:search|поиск)$", {"threshold_search": True}),
)


@dataclass
class Found:
    """What one table gave."""

    rows: list[Fields] = field(default_factory=list)
    skipped: list[Text] = field(default_factory=list)
    """Rows or stretches that may have held readings."""
    notes: list[Text] = field(default_factory=list)


def left_out(place: Text, why: Text | str) -> Text:
    return Text("{source}: {problems}", source=place, problems=why[:80] if isinstance(why, str) else why)


def journal_rows(readings: Readings, procedure: ProcedureName) -> Found:
    table, found = readings.table, Found()
    if len(table.rows) > MAX_POINTS:
        text = Text(
            "{place}: a journal may have {most} rows. If this is a time series, give --log.",
            place=table.place(),
            most=MAX_POINTS,
        )
        raise InputError(text)
    found.notes += [left_out(table.place(number), text) for number, text in table.asides]
    captions = [(0, table.sheet), *table.asides]
    carried: Fields = {}
    for index, number in enumerate(table.rows):
        while captions and captions[0][0] < number:
            carried |= _from_caption(captions.pop(0)[1])
        texts = [c.text(index) for c in table.columns if c.heading.role != "remark" and c.text(index)]
        if any(map(_SUMMARY.match, texts)):
            found.notes.append(left_out(table.place(number), " ".join(texts)))
        elif all(
            math.isnan(readings.columns[role].values[index]) for role in _READINGS if role in readings.columns
        ):
            carried |= _position(readings, index, strict=False)
            unread = any(readings.columns[role].text(index) for role in _READINGS if role in readings.columns)
            (found.skipped if unread else found.notes).append(
                left_out(table.place(number), Text("no readings"))
            )
        else:
            carried |= _position(readings, index, strict=True)
            found.rows.append(_row(readings, index, carried))
    _number_sweeps(found.rows, readings, procedure)
    return found


def _from_caption(text: str) -> Fields:
    fields: Fields = {}
    if (match := _OPENING.search(text)) and (opening := parse_number(match[1] or match[2]) or 0) <= 100:
        fields["opening"] = opening
    return fields | {"sample": match[1]} if (match := _SAMPLE.match(text)) else fields


def _cell_error(readings: Readings, role: ColumnRole, index: int, problem: Text) -> InputError:
    place, column = readings.table.place(readings.table.rows[index]), readings.columns[role].heading.text
    return InputError(
        Text("{place}, column “{column}”: {problem}", place=place, column=column, problem=problem)
    )


def _number(readings: Readings, role: ColumnRole, index: int) -> float | None:
    column = readings.columns.get(role)
    if column and (text := column.text(index)):
        raise _cell_error(
            readings,
            role,
            index,
            Text("“{cell}” is not a number. Correct it, or empty the cell.", cell=text[:40]),
        )
    value = float(readings.values[role][index]) if role in readings.values else math.nan
    return value if math.isfinite(value) else None


def _position(readings: Readings, index: int, strict: bool) -> Fields:
    """The sample and opening, which hold for the rows below until they are written again."""
    fields: Fields = {}
    if column := readings.columns.get("sample"):
        value = column.values[index]
        if name := (column.text(index) if strict else "") or ("" if math.isnan(value) else f"{value:.15g}"):
            fields["sample"] = name
    readable = "opening" in readings.columns and (strict or not readings.columns["opening"].text(index))
    if readable and (opening := _number(readings, "opening", index)) is not None:
        if not 0 <= opening <= 100:
            raise _cell_error(readings, "opening", index, Text("an opening lies between 0 and 100 %."))
        fields["opening"] = opening
    return fields


def _row(readings: Readings, index: int, carried: Fields) -> Fields:
    table = readings.table
    if (
        "opening" not in carried
        and "opening" in readings.columns
        and not all(map(math.isnan, readings.values["opening"]))
    ):
        raise _cell_error(readings, "opening", index, Text("the first row needs its opening."))
    numbers = {
        role: _number(readings, role, index)
        for role in ("p1", "p2", "dp", "t", "q", "g", "sweep", "volume", "time")
    }
    sweep, _, fill_time = numbers.pop("sweep"), numbers.pop("volume"), numbers.pop("time")
    if sweep is not None and not (sweep.is_integer() and 0 <= sweep < 10**6):
        raise _cell_error(readings, "sweep", index, Text("must be a whole number"))
    stated = float(readings.values["stated"][index]) if "stated" in readings.values else math.nan
    fields: Fields = {**carried, **numbers, "sweep": int(sweep) if sweep else None, "fill_time": fill_time}
    fields |= {"stated": stated if math.isfinite(stated) else None, "row": table.rows[index]}
    remark = readings.columns["remark"].text(index).casefold() if "remark" in readings.columns else ""
    fields |= next((marks for words, marks in _REMARKS if re.search(words, remark)), {})
    return fields | {"excluded": remark} if re.match("excluded|исключ", remark) else fields


def _number_sweeps(rows: list[Fields], readings: Readings, procedure: ProcedureName) -> None:
    positions: dict[object, list[Fields]] = {}
    for row in rows:
        if not row.get("forced_open"):
            positions.setdefault((row.get("sample"), row.get("opening")), []).append(row)
    is_form_b2 = procedure == "cavitation" and any(
        "q" in h.name.casefold() and h.is_derived for h in readings.table.headings
    )
    for own in positions.values() if procedure in ("cavitation", "check") else ():
        if "sweep" in readings.columns:
            # One point is no sweep, so a number that stands once heads the rows below it.
            if set(Counter(row["sweep"] for row in own if row["sweep"]).values()) == {1}:
                for above, row in pairwise(own):
                    row["sweep"] = row["sweep"] or above["sweep"]
        elif is_form_b2 or procedure == "check":
            _split_where_it_falls(own, procedure)


def _split_where_it_falls(rows: list[Fields], procedure: ProcedureName) -> None:
    """Forms Б.2 and Б.4 do not number their repeats: each starts again from a small flow."""

    def level(row: Fields) -> float:
        if procedure == "check":
            return float(row["q"] or row["g"] or 0)
        return float(row["dp"] or (row["p1"] or 0) - (row["p2"] or 0))

    numbers = [1]
    for above, row in pairwise(rows):
        numbers.append(numbers[-1] + (level(row) < 0.8 * level(above)))
    if procedure == "cavitation" or min(Counter(numbers).values()) >= 3:
        for row, number in zip(rows, numbers, strict=True):
            row["sweep"] = number
