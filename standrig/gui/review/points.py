"""A run's plots, its points and their raw samples, linked to each other."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from standrig.base.errors import InputError
from standrig.base.text import Text, tr
from standrig.charts.model import Chart
from standrig.charts.results import overlaid, result_charts
from standrig.charts.samples import samples_chart
from standrig.method.result import Result
from standrig.report.tables import points_table
from standrig.store import blocks
from standrig.store.records import StoredRun

from ..widgets.basic import STRETCH, Choice, button, column, label, row
from ..widgets.chart import ChartView
from ..widgets.table import TextTable
from ..workspace import Workspace

if TYPE_CHECKING:
    import pandas as pd


class PointsView(QWidget):
    def __init__(self, workspace: Workspace, mark: Callable[[str], object]) -> None:
        super().__init__()
        self._workspace, self._mark = workspace, mark
        self._run: StoredRun | None = None
        self._charts: list[Chart] = []
        self._frame: pd.DataFrame | None = None
        self.charts, self.chart, self.table = Choice(), ChartView(titled=False), TextTable()
        self.channel, self.samples, self.source = (
            Choice(),
            ChartView(marker_size=7, titled=False),
            label("", "hint", wrap=True),
        )
        self.samples.setMinimumHeight(150)
        self.marking = button(tr("Exclude the point"), self._toggle)
        left = column(self.charts, (self.chart, 1))
        right = column(
            (self.table, 3),
            row(label(tr("Raw samples")), (self.channel, 1), STRETCH, self.marking),
            (self.samples, 2),
            self.source,
        )
        self.setLayout(row((left, 1), (right, 1), margin=8))
        self.charts.currentIndexChanged.connect(self._show_chart)
        self.channel.currentIndexChanged.connect(self._show_samples)
        self.chart.point_clicked.connect(self.table.select_key)
        self.table.chosen.connect(self._choose)

    def show_run(self, run: StoredRun, result: Result, others: Sequence[tuple[StoredRun, Result]]) -> None:
        chosen = self.table.selected_keys() if self._run and self._run.run == run.run else []
        self._run, self._frame = run, None
        theirs = [
            (other.run, chart) for other, found in others for chart in result_charts(found, other.setup.valve)
        ]
        self._charts = [overlaid(chart, theirs) for chart in result_charts(result, run.setup.valve)]
        self.charts.set_options(enumerate(chart.title for chart in self._charts))
        columns = run.header.columns
        self.channel.set_options(
            (n, tr("{name}, signal", name=c.name) if c.raw else c.name) for n, c in enumerate(columns)
        )
        self.table.show_table(
            points_table(run.points, result, brief=True), [point.key for point in run.points]
        )
        self.samples.show_chart(None)
        self.source.setText(tr("Click a point, in the plot or in the table."))
        self._show_chart()
        for key in chosen:
            self.table.select_key(key)

    def _show_chart(self) -> None:
        self.chart.show_chart(self._charts[self.charts.value() or 0])

    def _toggle(self) -> None:
        if not (keys := self.table.selected_keys()):
            raise InputError(Text("Choose a point first."))
        self._mark(keys[0])

    def _choose(self, key: str) -> None:
        if (run := self._run) is None:
            return
        point = next(each for each in run.points if each.key == key)
        holding = [
            n for n, chart in enumerate(self._charts) if any(key in series.keys for series in chart.series)
        ]
        if holding and self.charts.value() not in holding:
            self.charts.set_value(holding[0])
        self.chart.highlight(key)
        self.marking.setText(tr("Exclude the point") if point.excluded is None else tr("Restore the point"))
        used = [each.instrument for each in point.accuracy.values()]
        self.source.setText(point.source or (tr("Instruments: {names}", names=used) if used else ""))
        self._frame = None
        self.samples.show_chart(None)
        if window := point.window:
            names = [each.name for each in run.header.columns]
            if self.channel.count() and names[self.channel.value()] not in used and used:
                self.channel.set_value(names.index(used[-1]))
            archive = self._workspace.archive
            self._workspace.work(
                self,
                tr("Reading…"),
                lambda: archive.samples(run.run, *window),
                lambda frame: self._got(key, frame),
            )

    def _got(self, key: str, frame: "pd.DataFrame") -> None:
        if self.table.selected_keys() == [key]:
            self._frame = frame
            self._show_samples()

    def _show_samples(self) -> None:
        if self._run and self._frame is not None:
            columns, index = self._run.header.columns, self.channel.value()
            values = self._frame[blocks.labels(columns)[index]]
            self.samples.show_chart(
                samples_chart(
                    self._frame[blocks.TIME].tolist(),
                    values.tolist(),
                    columns[index].unit,
                    raw=columns[index].raw,
                )
            )
