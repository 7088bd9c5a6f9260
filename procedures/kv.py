"""Clauses 8.3.4 and 8.3.5: the capacity of a control valve at each opening."""

from pydantic import Field

from standrig.base.language import N_
from standrig.base.text import Text
from standrig.running.bench import Bench
from standrig.running.procedure import Procedure
from standrig.stand.checking import Needs

from .series import ALL_OPENINGS, Openings, Series, SeriesSettings


class KvSettings(SeriesSettings):
    openings: Openings = Field(ALL_OPENINGS, min_length=1, title=N_("Openings, %"))


class KvTest(Procedure[KvSettings]):
    title = Text("Capacity Kv")
    reduced_as = "kv"
    settings_model = KvSettings

    def needs(self) -> Needs:
        return {**super().needs(), "dp": self.settings.drops}

    def expected_points(self) -> int:
        return len(self.settings.openings) * self.settings.points

    def run(self, bench: Bench) -> None:
        series = Series(bench, self.setup, self.settings)
        for opening in self.settings.openings:
            series.at_opening(opening)
