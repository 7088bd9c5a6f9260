"""What the four calculations share."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field

from standrig.base.errors import InputError
from standrig.base.language import N_
from standrig.base.model import Model
from standrig.base.text import Text
from standrig.method.result import Finding
from standrig.method.setup import Prediction

Pairs = Sequence[tuple[float, float]]


def _rising(pairs: tuple[tuple[float, float], ...]) -> tuple[tuple[float, float], ...]:
    if any(a[0] >= b[0] for a, b in pairwise(pairs)) or not all(x >= 0 and 1e-9 < y < 1e9 for x, y in pairs):
        raise InputError(Text("give pairs of positive numbers, the first of each pair rising"))
    return pairs


Points = Annotated[tuple[tuple[float, float], ...], AfterValidator(_rising)]


class Inputs(Model):
    format: Literal[1] = 1
    title: str = Field("", title=N_("Title"))


class Outcome(Model):
    findings: tuple[Finding, ...] = ()
    prediction: Prediction | None = None

    def as_json(self) -> dict[str, Any]:
        findings = [
            {"code": each.code, "clause": each.clause, "message": each.message} for each in self.findings
        ]
        return self.model_dump(mode="json") | {"findings": findings}


def outside_range(text: Text) -> Finding:
    return Finding(code="outside_range", clause="", text=text)


def refuse(key: str, problem: Text) -> InputError:
    return InputError(Text("key “{key}”: {problem}", key=key, problem=problem))


def interpolate(pairs: Pairs, x: float) -> float | None:
    """Never beyond the pairs.

    >>> interpolate([(0, 1), (2, 5)], 1), interpolate([(0, 1), (2, 5)], 3), interpolate([(2, 5)], 2)
    (3.0, None, 5)
    """
    for (x0, y0), (x1, y1) in pairwise((*pairs[:1], *pairs)):
        if x0 <= x <= x1:
            return y1 if x == x1 else y0 + (y1 - y0) * (x - x0) / (x1 - x0)
    return None
