"""The time of each row of a log, in seconds."""

import re
from datetime import date

import numpy as np
import pandas as pd

from standrig.base.errors import InputError
from standrig.base.text import Text
from standrig.base.units import find_unit

from .mapping import Numbers, candidates
from .options import ReadOptions
from .tables import MOMENT, Table

_DATE = re.compile(r"\d{1,4}[-./]\d{1,2}[-./]\d{1,4}")
_CLOCK = re.compile(r"(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,:](\d+))?)?\s*([AaPp](?=[Mm]))?")
_DAY = 86_400.0


def seconds_of(table: Table, options: ReadOptions) -> Numbers | None:
    """None if the log has no times. NaN for a row without one."""
    middle = len(table.rows) // 2
    named = candidates(table, options).get("time", [])
    stamped = [
        c for c in (named if "time" in options.columns else table.columns) if MOMENT.match(c.text(middle))
    ]
    clock = next((column for column in stamped if _CLOCK.search(column.text(middle))), None)
    if clock is None:
        elapsed = next((column for column in named if not np.isnan(column.values).all()), None)
        if elapsed is None:
            return None
        unit = find_unit(options.units.get("time") or elapsed.heading.unit_text or "s", "time")
        return elapsed.values * (unit.factor if unit else 1.0)
    seconds = np.fromiter(map(_time_of_day, clock.texts), np.float64, len(table.rows))
    dated = next((column for column in (clock, *stamped) if _DATE.match(column.text(middle))), None)
    if dated is None:
        return seconds + _DAY * np.cumsum(np.diff(seconds, prepend=seconds[0]) < -_DAY / 2)
    codes, dates = pd.factorize(
        np.array([match[0] if (match := _DATE.match(text)) else "" for text in dated.texts], object)
    )
    orders = [
        np.array([_day(text, day_first) for text in dates])[codes] * _DAY + seconds
        for day_first in (True, False)
    ]
    # The order of day and month matters only at midnight, where the wrong one leaps by a month.
    best = min(
        orders, key=lambda times: (int(np.isnan(times).sum()), float(np.nansum(np.abs(np.diff(times)))))
    )
    if np.isnan(best).all():
        raise InputError(
            Text(
                "{place}: the dates in “{column}” cannot be read.",
                place=table.place(),
                column=dated.heading.text,
            )
        )
    return np.asarray(best, np.float64)


def _time_of_day(text: str) -> float:
    match = _CLOCK.search(text)
    if match is None:
        return np.nan
    hour, minute, second, fraction, half = match.groups()
    hours = int(hour) % 12 + 12 * (half in "Pp") if half else int(hour)
    return 3600 * hours + 60 * int(minute) + float(f"{second or 0}.{fraction or 0}")


def _day(text: str, day_first: bool) -> float:
    try:
        first, second, third = map(int, re.split("[-./]", text))
        year, month, day = (
            (first, second, third)
            if first > 31
            else (third, second, first)
            if day_first
            else (third, first, second)
        )
        return float(date(year if year > 99 else 2000 + year, month, day).toordinal())
    except ValueError:
        return np.nan
