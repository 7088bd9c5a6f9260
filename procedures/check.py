"""Clause 8.5: the resistance of a check valve, and the flow that opens it fully."""

from functools import partial

from pydantic import Field

from standrig.base.language import N_
from standrig.base.model import Duration
from standrig.base.text import Text
from standrig.method.conditions import TURBULENT_FROM
from standrig.method.formulas import nominal_area
from standrig.method.points import Direction
from standrig.running.bench import Bench
from standrig.running.procedure import Procedure

from .plateau import climb
from .series import Series, SeriesSettings

_USUAL_POINTS = 17
_WATER_DENSITY = 1000.0
_HELD_OPEN: dict[Direction, tuple[Text, Text]] = {
    "forward": (Text("Forced open, forward"), Text("Force the valve fully open and lock it there.")),
    "reverse": (Text("Forced open, reversed"), Text("Turn the valve round, and lock it fully open.")),
}


class CheckSettings(SeriesSettings):
    repeats: int = Field(3, ge=1, le=20, title=N_("Repeats"))
    first_speed: float = Field(0.6, gt=0, le=10, title=N_("First water speed, m/s"))
    growth: float = Field(12.0, ge=3, le=50, title=N_("Step of the flow, %"))
    step_settling: Duration = Field(30.0, ge=0, le=3600, title=N_("Settling time of a step"))


class CheckValveTest(Procedure[CheckSettings]):
    title = Text("Check valve")
    reduced_as = "check"
    settings_model = CheckSettings

    def expected_points(self) -> int:
        return self.settings.repeats * _USUAL_POINTS + self._held_points

    def expected_seconds(self) -> float:
        saved = self.settings.settling - self.settings.step_settling
        return super().expected_seconds() - self.settings.repeats * _USUAL_POINTS * saved

    def run(self, bench: Bench) -> None:
        for repeat in range(1, self.settings.repeats + 1):
            self._open_by_flow(bench, repeat)
        for direction, (title, instruction) in _HELD_OPEN.items() if self.setup.valve.controlled else ():
            series = Series(bench, self.setup, self.settings)
            mount = partial(bench.mount, instruction, direction)
            series.take(direction, title, mount, TURBULENT_FROM, forced_open=direction)

    @property
    def _held_points(self) -> int:
        return 2 * self.settings.points if self.setup.valve.controlled else 0

    def _open_by_flow(self, bench: Bench, repeat: int) -> None:
        seated = False

        def prepare() -> None:
            nonlocal seated
            bench.mount(Text("Mount the valve the right way round, with its disc free."))
            if not seated:
                bench.shut_off()
                seated = True

        flow = self.settings.first_speed * nominal_area(self.setup.valve.dn)
        climb(
            bench,
            self.setup,
            f"r{repeat}",
            Text("Repeat {number}", number=repeat),
            first_flow=max(flow * (_WATER_DENSITY if bench.by_mass else 1), bench.least("flow")),
            growth=self.settings.growth / 100,
            settling=self.settings.step_settling,
            prepare=prepare,
            sweep=repeat,
        )
