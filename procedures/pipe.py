"""Clause 8.2.6: the friction of the two measuring pipes, joined with no valve between them."""

import math

from pydantic import Field

from standrig.base.language import N_
from standrig.base.text import Text
from standrig.method.pipe import LEAST_REYNOLDS
from standrig.method.points import Point
from standrig.method.setup import Setup
from standrig.method.zeta import lengths_between_taps
from standrig.running.bench import Bench, Goal
from standrig.running.procedure import Procedure, Settings

from .series import OUTLET, flow_at_reynolds, flow_of

_MARGIN = 1.12
_GROWTH = 1.12


class PipeSettings(Settings):
    points: int = Field(7, ge=1, le=50, title=N_("Number of flows"))


class PipeTest(Procedure[PipeSettings]):
    title = Text("Pipe friction λ")
    reduced_as = "pipe"
    settings_model = PipeSettings

    def __init__(self, settings: PipeSettings, setup: Setup) -> None:
        super().__init__(settings, setup)
        lengths_between_taps(setup)

    def expected_points(self) -> int:
        return self.settings.points

    def run(self, bench: Bench) -> None:
        count = self.settings.points
        last: Point | None = None
        for number in range(1, count + 1):
            slot = f"pipe/{number}"
            if (point := bench.taken(slot)) is None:
                bench.show(
                    Text("{title}, point {number} of {count}", title=self.title, number=number, count=count)
                )
                bench.zero_transducers()
                if former := bench.former(slot):
                    self._set_flow(bench, flow_of(former))
                elif last:
                    room = 0.9 * bench.limit("flow") / max(flow_of(last), 1e-9)
                    self._set_flow(
                        bench, flow_of(last) * min(_GROWTH, math.pow(room, 1 / (count - number + 1)))
                    )
                else:
                    self._find_first(bench)
                point = bench.take(slot, self.settings.settling)
            last = point

    def _find_first(self, bench: Bench) -> None:
        """Re must reach 10⁵, and the pipes' small ΔP what the stand can read well."""
        flow = _MARGIN * flow_at_reynolds(bench, self.setup, LEAST_REYNOLDS)
        self._set_flow(bench, flow)
        if 0 < (drop := bench.read("dp")) < (readable := _MARGIN * bench.least("dp")):
            self._set_flow(
                bench, min(flow * math.sqrt(readable / drop), max(0.5 * bench.limit("flow"), flow))
            )

    def _set_flow(self, bench: Bench, flow: float) -> None:
        flow = min(max(flow, 1e-6), 0.9 * bench.limit("flow"))
        bench.steer(Goal("flow", flow, 0.03 * flow), OUTLET if self.setup.medium == "water" else None)
