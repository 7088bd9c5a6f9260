"""The points of one sample at one opening, reduced to a mean, its bounds and its uncertainty."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from standrig.base.text import Text

from . import formulas, uncertainty
from .findings import finding
from .regression import Side
from .result import Finding, PointValue, Position, Source
from .rows import Row, about
from .statistics import summarise, suspect_index

K = TypeVar("K", bound=Hashable)
STATED_TOLERANCE = 0.01


@dataclass(frozen=True)
class Measurand:
    symbol: str
    formula: Callable[[Row], float]
    side: Side | None
    """Which bound is accepted; None takes the mean."""
    fewest: int
    clause: str
    """The one that asks for `fewest` points."""
    uncorrected: Callable[[Row], float] | None = None
    other_errors: Callable[[Sequence[Row]], Sequence[tuple[Source, float]]] = lambda rows: ()


def grouped(rows: Iterable[Row], key: Callable[[Row], K]) -> dict[K, list[Row]]:
    groups: dict[K, list[Row]] = defaultdict(list)
    for row in rows:
        groups[key(row)].append(row)
    return dict(groups)


def by_position(rows: Iterable[Row]) -> list[list[Row]]:
    """Samples in the order met, each by rising opening."""
    samples = grouped(rows, lambda row: row.point.sample).values()
    positions = (grouped(each, lambda row: row.point.opening) for each in samples)
    return [openings[opening] for openings in positions for opening in sorted(openings)]


def place(sample: str, opening: float) -> Text:
    return Text("Sample {sample}, opening {opening} %", sample=sample, opening=opening)


def at(position: Position, problem: Text) -> Text:
    return Text("{source}: {problems}", source=place(position.sample, position.opening), problems=problem)


def point_value(row: Row, measurand: Measurand, **marks: object) -> PointValue:
    fields = row.state | {"rejected": not row.counts}
    if row.usable:
        value = measurand.formula(row)
        velocity = row.q / formulas.nominal_area(row.setup.valve.dn)
        fields |= {
            "value": value if value > 0 else None,
            "rejected": not row.counts or value <= 0,
            "reynolds": row.reynolds,
            "expansion": row.expansion,
            "uncorrected": measurand.uncorrected(row)
            if measurand.uncorrected and row.setup.roughness
            else None,
            "velocity": velocity,
            "velocity_pressure": row.density * velocity**2 / 2,
        }
    return PointValue(**fields | marks)


def reduce_position(rows: Sequence[Row], measurand: Measurand, *, quick: bool = False) -> Position:
    points = [point_value(row, measurand) for row in rows]
    values = {index: each.value for index, each in enumerate(points) if each.value and not each.rejected}
    summary = summarise(list(values.values()))
    kept = [index for index, keep in zip(values, summary.kept, strict=True) if keep]
    for index in values.keys() - set(kept):
        points[index] = points[index].model_copy(update={"rejected": True})
    if (suspect := suspect_index([values[index] for index in kept])) is not None:
        points[kept[suspect]] = points[kept[suspect]].model_copy(update={"suspect": True})
    budget = None
    if summary.sigma is not None and not quick:
        used = [rows[index] for index in kept]
        budget = uncertainty.budget(used, measurand.formula, summary.sigma, measurand.other_errors(used))
    accepted = {"upper": summary.upper, "lower": summary.lower, None: summary.mean}[measurand.side]
    return Position(
        sample=rows[0].point.sample,
        opening=rows[0].point.opening,
        n=summary.n,
        mean=summary.mean,
        sigma=summary.sigma,
        lower=summary.lower,
        upper=summary.upper,
        accepted=accepted if accepted is not None and accepted > 0 else None,
        uncertainty=budget.coverage_factor * budget.combined if budget else None,
        points=tuple(points),
        budget=budget,
        forced_open=rows[0].point.forced_open,
    )


def judge_position(position: Position, rows: Sequence[Row], measurand: Measurand) -> Iterator[Finding]:
    if position.n < measurand.fewest:
        text = Text(
            "the number of points is {n}, and {fewest} are required.", n=position.n, fewest=measurand.fewest
        )
        yield finding("too_few_points", at(position, text), clause=measurand.clause)
    if position.lower is not None and position.lower <= 0:
        text = Text(
            "the scatter is so large that mean − 3σ is not above zero. Find its cause and measure again."
        )
        yield finding("large_scatter", at(position, text))
    pairs = list(zip(rows, position.points, strict=True))
    for row, point in pairs:
        if point.suspect:
            text = Text(
                "Grubbs' test suspects point {name} ({symbol} = {value}, mean {mean}). It is kept; measure "
                "it again.",
                name=row.name,
                symbol=measurand.symbol,
                value=point.value,
                mean=position.mean,
            )
            yield finding("suspect_outlier", at(position, text), [point.key])
    yield from about(
        "unusable_point",
        Text("The pipes' own loss is not less than the whole measured loss. Check the pipe correction."),
        [row for row, point in pairs if row.counts and point.value is None],
    )
    yield from judge_stated(pairs, measurand.symbol)


def judge_stated(pairs: Iterable[tuple[Row, PointValue]], symbol: str) -> Iterator[Finding]:
    for row, point in pairs:
        stated, ours = row.point.stated, [value for value in (point.value, point.uncorrected) if value]
        if stated is not None and ours and all(abs(stated / value - 1) > STATED_TOLERANCE for value in ours):
            text = Text(
                "{place}: the file gives {symbol} = {stated}, but its readings give {value}.",
                place=row.name,
                symbol=symbol,
                stated=stated,
                value=ours[0],
            )
            yield finding("stated_mismatch", text, [point.key])


def reduce_positions(
    groups: Iterable[Sequence[Row]], measurand: Measurand, quick: bool
) -> tuple[list[Position], list[Finding]]:
    positions, findings = [], list[Finding]()
    for rows in groups:
        positions.append(reduce_position(rows, measurand, quick=quick))
        findings += judge_position(positions[-1], rows, measurand)
    return positions, findings


def safest(positions: Iterable[Position], side: Side) -> float | None:
    """The accepted value at full opening over all samples; None if any of them has none."""
    values = [position.accepted for position in positions if position.opening == 100]
    known = [value for value in values if value is not None]
    return (max if side == "upper" else min)(known) if known and len(known) == len(values) else None


def means(positions: Iterable[Position]) -> list[tuple[float, float]]:
    return [(position.opening, position.mean) for position in positions if position.mean is not None]
