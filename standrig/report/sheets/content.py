"""What one calculation puts on its sheet."""

from collections.abc import Sequence
from dataclasses import dataclass

from standrig.charts.model import Chart

from ..document import Block


@dataclass(frozen=True)
class Content:
    formulas: Sequence[str]
    steps: Sequence[Block]
    charts: Sequence[Chart]
    verdict: Sequence[str]
