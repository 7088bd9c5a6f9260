"""Clause 8.2: the resistance coefficient of a shut-off valve."""

from pydantic import Field

from standrig.base.language import N_
from standrig.base.text import Text
from standrig.method.conditions import THRESHOLD_MEASURED_ABOVE_DN, TURBULENT_FROM
from standrig.running.bench import Bench
from standrig.running.procedure import Procedure
from standrig.stand.checking import Needs

from .plateau import climb
from .series import Openings, Series, SeriesSettings, flow_at_reynolds

_SEARCH_FROM = 1.5e4
_SEARCH_STEP = 0.09
_USUAL_SEARCH_POINTS = 12


class ZetaSettings(SeriesSettings):
    openings: Openings = Field((100.0,), min_length=1, title=N_("Openings, %"))


class ZetaTest(Procedure[ZetaSettings]):
    title = Text("Resistance coefficient ζ")
    reduced_as = "zeta"
    settings_model = ZetaSettings

    def needs(self) -> Needs:
        return {**super().needs(), "dp": self.settings.drops}

    def expected_points(self) -> int:
        return len(self.settings.openings) * self.settings.points + self._is_large * _USUAL_SEARCH_POINTS

    def run(self, bench: Bench) -> None:
        threshold = self._find_threshold(bench) if self._is_large else TURBULENT_FROM
        series = Series(bench, self.setup, self.settings)
        for opening in self.settings.openings:
            series.at_opening(opening, threshold)

    @property
    def _is_large(self) -> bool:
        return self.setup.valve.dn > THRESHOLD_MEASURED_ABOVE_DN

    def _find_threshold(self, bench: Bench) -> float:
        """Clause 8.2.4."""

        def prepare() -> None:
            bench.set_opening(100.0)
            bench.zero_transducers()

        plateau = climb(
            bench,
            self.setup,
            "search",
            Text("Search for turbulent flow"),
            first_flow=flow_at_reynolds(bench, self.setup, _SEARCH_FROM),
            growth=_SEARCH_STEP,
            settling=self.settings.settling,
            prepare=prepare,
            threshold_search=True,
        )
        return min((point.reynolds or TURBULENT_FROM for point in plateau), default=TURBULENT_FROM)
