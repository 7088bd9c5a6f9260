"""The public Python API, with `standrig.plugin`. Other modules may change between releases.

Numbers are SI, except DN in mm, Kv in m³/h, openings in per cent and angles in degrees.
"""

from typing import TYPE_CHECKING

from .base.errors import InputError, StandrigError
from .calc.ball_valve import BallValveInputs, ball_valve
from .calc.duty import Candidate, Duty, Liquid, Pipe, SelectInputs
from .calc.flow_path import FlowPathInputs, Piece, flow_path
from .calc.selection import select
from .calc.throttle import ThrottleInputs, throttle
from .journal.options import ReadOptions
from .journal.reading import open_book, read_journal
from .journal.sheets import Source
from .method.points import Accuracy, Point
from .method.reduction import reduce
from .method.result import Result
from .method.setup import PipeSet, Roughness, Setup, Valve

if TYPE_CHECKING:
    import pandas as pd

__all__ = [
    "Accuracy", "BallValveInputs", "Candidate", "Duty", "FlowPathInputs", "InputError", "Liquid", "Piece",
    "Pipe", "PipeSet", "Point", "Result", "Roughness", "SelectInputs", "Setup", "StandrigError",
    "ThrottleInputs", "Valve", "ball_valve", "flow_path", "reduce", "reduce_table", "select", "throttle",
]  # fmt: skip


def reduce_table(table: "pd.DataFrame", setup: Setup) -> Result:
    """Reduce a journal whose column names carry their units, such as "dp [kPa]" and "q [m3/h]"."""
    options = ReadOptions(decimal="point")
    source = Source("DataFrame", table.to_csv(index=False, sep="\t").encode())
    journal = read_journal([open_book(source, options)], setup, options)
    return reduce(journal.points, journal.setup)
