"""Where ζ stops changing with the flow: a check valve fully open, or fully turbulent flow."""

from collections.abc import Sequence
from statistics import fmean

from .conditions import RELATIVE_ERRORS, drop_error
from .positions import Measurand, point_value
from .result import PointValue
from .rows import Row

FEWEST = 3


def relative_tolerance(row: Row) -> float:
    """Δζ/ζ of formula (9). An instrument with no stated error is taken at the limit of clause 5.2."""
    flow = row.point.q if row.point.q is not None else row.g
    meter, drop = row.point.accuracy.get("flow"), drop_error(row)
    of_flow = max(meter.limit(flow), meter.resolution) / flow if meter else RELATIVE_ERRORS["flow"]
    return (RELATIVE_ERRORS["dp"] if drop is None else drop / row.dp) + 2 * of_flow


def plateau_length(values: Sequence[float], tolerances: Sequence[float]) -> int:
    """How many values at the end lie within their mean ± Δζ; 0 if fewer than three do.

    >>> plateau_length([9, 5, 2.1, 2.0, 2.0, 1.9], [0.15] * 6), plateau_length([9, 5, 3, 2], [0.15] * 4)
    (4, 0)
    """
    for length in range(len(values), FEWEST - 1, -1):
        mean = fmean(values[-length:])
        if all(abs(v - mean) <= d for v, d in zip(values[-length:], tolerances[-length:], strict=True)):
            return length
    return 0


def mark_plateau(rows: Sequence[Row], measurand: Measurand) -> list[tuple[Row, PointValue]]:
    """The rows by rising flow, each with its Δζ and whether it is on the plateau."""
    ordered = sorted(rows, key=lambda row: row.q)
    values = {row.point.key: measurand.formula(row) for row in ordered if row.usable}
    whole = measurand.uncorrected or measurand.formula
    tolerances = {row.point.key: whole(row) * relative_tolerance(row) for row in ordered if row.usable}
    counted = [row.point.key for row in ordered if row.counts and values[row.point.key] > 0]
    length = plateau_length([values[key] for key in counted], [tolerances[key] for key in counted])
    level = counted[len(counted) - length :]
    return [
        (
            row,
            point_value(
                row, measurand, tolerance=tolerances.get(row.point.key), on_plateau=row.point.key in level
            ),
        )
        for row in ordered
    ]
