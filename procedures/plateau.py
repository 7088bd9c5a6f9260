"""Raising the flow step by step until ζ stops changing (8.2.4, 8.5)."""

from collections.abc import Callable
from typing import Any

from standrig.base.text import Text
from standrig.method.points import Point
from standrig.method.result import PointValue
from standrig.method.setup import Setup
from standrig.running.bench import Bench, Goal

from .series import OUTLET, flow_of

ON_PLATEAU = 5
_MOST_POINTS = 45


def climb(
    bench: Bench,
    setup: Setup,
    name: str,
    title: Text,
    *,
    first_flow: float,
    growth: float,
    settling: float,
    prepare: Callable[[], None],
    **fields: Any,
) -> list[PointValue]:
    """Gives the points of the plateau; fewer than five if the stand's flow ran out first."""
    points: list[Point] = []
    for number in range(1, _MOST_POINTS + 1):
        slot = f"{name}/{number}"
        if (point := bench.taken(slot)) is None:
            level, former = _plateau(bench, points), bench.former(slot)
            flow = flow_of(former) if former else flow_of(points[-1]) * (1 + growth) if points else first_flow
            stalled = len(points) > 1 and flow_of(points[-1]) < flow_of(points[-2]) * (1 + growth / 4)
            if not former and (len(level) >= ON_PLATEAU or stalled or flow > 0.93 * bench.limit("flow")):
                break
            step = Text("{title}, point {number}", title=title, number=number)
            bench.show(step, (Text("Points on the plateau"), len(level), ON_PLATEAU))
            prepare()
            goal = Goal("flow", max(flow, first_flow), flow * growth / 9)
            reached = bench.steer(goal, OUTLET if setup.medium == "water" else None) or former or not points
            # A point at the flow of the one before would pass for a plateau.
            if not reached and bench.read("flow") < flow_of(points[-1]) * (1 + growth / 2):
                break
            point = bench.take(slot, settling, **fields)
        points.append(point)
    return _plateau(bench, points)


def _plateau(bench: Bench, points: list[Point]) -> list[PointValue]:
    if not points:
        return []
    result = bench.reduce(points)
    values = [*result.rising, *(value for position in result.positions for value in position.points)]
    return [value for value in values if value.on_plateau]
