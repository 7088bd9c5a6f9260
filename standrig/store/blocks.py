"""Raw samples as binary blocks: the times, each column's values, then each column's qualities."""

import json
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from standrig.base.quality import Quality

from .chain import Content, Entry
from .records import SampleColumn

if TYPE_CHECKING:
    import pandas as pd

TIME = "time"
_DOUBLE = np.dtype("<f8")


def pack(times: ArrayLike, values: ArrayLike, qualities: ArrayLike, width: int) -> Content | None:
    """None for no rows. A bad sample's value is not kept, and what is not a number is not good."""
    moments = np.asarray(times, _DOUBLE)
    rows = len(moments)
    if rows == 0:
        return None
    numbers = np.array(np.transpose(values), _DOUBLE, order="C")
    marks = np.array(np.transpose(qualities), np.uint8, order="C")
    if not numbers.shape == marks.shape == (width, rows) or not np.isfinite(moments).all():
        raise ValueError(f"expected {rows} finite times and {rows} × {width} values and qualities")
    if marks.any() or not np.isfinite(numbers).all():
        marks[(marks == Quality.GOOD) & ~np.isfinite(numbers)] = Quality.BAD_REPLY
        numbers[marks != Quality.GOOD] = np.nan
    data = b"".join((moments.tobytes(), numbers.data, marks.data))
    # Adding zero turns −0.0, which SQLite would not give back, into 0.0.
    first, last = float(moments.min()) + 0.0, float(moments.max()) + 0.0
    return Content("samples", f'{{"rows":{rows},"columns":{width}}}', data, first, last)


def labels(columns: Sequence[SampleColumn]) -> list[str]:
    """The columns' names in a frame: their own, made unique."""
    taken = [TIME]
    for column in columns:
        label = column.name
        while label in taken or quality_label(label) in taken or label in map(quality_label, taken):
            label += " raw" if column.raw else "'"
        taken.append(label)
    return taken[1:]


def quality_label(label: str) -> str:
    return f"{label} quality"


def unpack(blocks: Sequence[Entry], columns: Sequence[SampleColumn]) -> "pd.DataFrame":
    import pandas as pd

    names, width = labels(columns), len(columns)
    sizes = [json.loads(block.body)["rows"] for block in blocks]
    numbers = np.empty((1 + width, sum(sizes)), _DOUBLE)
    marks = np.empty((width, sum(sizes)), np.uint8)
    row = 0
    for block, size in zip(blocks, sizes, strict=True):
        data, count = block.data or b"", (1 + width) * size
        numbers[:, row : row + size] = np.frombuffer(data, _DOUBLE, count).reshape(1 + width, size)
        marks[:, row : row + size] = np.frombuffer(data, np.uint8, offset=8 * count).reshape(width, size)
        row += size
    series = zip([TIME, *names, *map(quality_label, names)], [*numbers, *marks], strict=True)
    return pd.DataFrame(dict(series), copy=False)
