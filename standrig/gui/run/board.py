"""Everything that one running test shows, and its keys."""

import math
import time
from collections.abc import Callable

from PySide6.QtGui import QShortcut
from PySide6.QtWidgets import QProgressBar, QPushButton, QTabWidget, QWidget

from standrig.base.clock import SimulatedClock
from standrig.base.errors import InputError
from standrig.base.text import Text, tr
from standrig.charts.results import live_chart, main_chart
from standrig.report.passport import result_lines
from standrig.report.tables import points_table
from standrig.report.words import name_of
from standrig.running.view import RunView
from standrig.stand.interlocks import is_watched
from standrig.stand.sensorspec import ROLE_NAMES

from ..widgets.basic import STRETCH, button, column, label, panel, row
from ..widgets.chart import ChartView
from ..widgets.table import TextTable
from ..workspace import Workspace
from .instruction import InstructionCard, clock_time
from .live import ROLES, LiveTest
from .readings import Readings, unit_of
from .simulator_bar import SimulatorBar
from .trends import Strip, Trends

_TRENDED = ("flow", "dp", "p1")
_JOURNAL_ROWS = 120
_FRAMES_A_TREND = 4
_DOUBLE_PRESS = 0.5


class Board(QWidget):
    def __init__(self, workspace: Workspace, test: LiveTest) -> None:
        super().__init__()
        self._workspace, self.session = workspace, test.session
        session, stand = test.session, test.session.job.stand
        self._shown: RunView | None = None
        self._frames, self._pressed = 0, -math.inf
        self.step, self.time_left, self.mark = (
            label("", "title"),
            label("", "large"),
            label(tr("SIMULATED"), "mark"),
        )
        self.step.setMinimumWidth(100)
        self.progress = QProgressBar(maximum=100)
        self.progress.setFixedWidth(150)
        self.card, self.readings, self.chart = (
            InstructionCard(session.answer),
            Readings(stand),
            ChartView(marker_size=11),
        )
        strips = [
            Strip(ROLES.index(r), str(ROLE_NAMES[r]), unit_of(r, stand))
            for r in ROLES
            if r in _TRENDED and is_watched(stand, r)
        ]
        self.trends, self.journal, self.findings = (
            Trends(test.history, strips),
            TextTable(),
            TextTable(wrap=True),
        )
        self.tabs = QTabWidget()
        if strips:
            self.tabs.addTab(self.trends, tr("Trends"))
        self.tabs.addTab(self._with_repeat(self.journal), tr("Journal"))
        self._findings_tab = self.tabs.addTab(self._with_repeat(self.findings), "")
        self.take = self._keyed(tr("Take the point now"), "F5", self._take)
        self.pause = self._keyed(tr("Pause"), "F7", lambda: session.pause(session.view.phase != "paused"))
        repeats = (
            self._keyed(tr("Repeat the point"), "F6", session.repeat),
            button(tr("Repeat the position"), session.repeat_position),
        )
        self._controls = panel(row(self.take, *repeats, self.pause, STRETCH))
        onward = [
            button(tr("Review the result"), lambda: self._go("review"), "primary"),
            button(tr("Documents"), lambda: self._go("export")),
        ]
        self._onward = panel(row(*onward, STRETCH))
        self.simulator = (
            SimulatorBar(session, session.clock) if isinstance(session.clock, SimulatedClock) else None
        )
        top = row((self.step, 1), self.mark, self.progress, self.time_left)
        middle = row((self.chart, 6), (self.tabs, 5))
        layout = column(
            top,
            self.card,
            self.readings,
            (middle, 1),
            self._controls,
            self._onward,
            *filter(None, [self.simulator]),
        )
        layout.setSpacing(5)
        self.setLayout(layout)
        self.mark.setVisible(stand.simulated)

    def refresh(self) -> None:
        view, before = self.session.view, self._shown
        if view is before:
            return
        self._shown, self._frames, ended = view, self._frames + 1, view.phase == "ended"
        outcome = f"{self.session.procedure.title}: {name_of(view.status or 'running')}"
        self.step.setText(outcome if ended else str(view.step or self.session.procedure.title))
        self.progress.setValue(round(100 * view.progress))
        self.time_left.setText(
            tr("{time} left", time=clock_time(view.seconds_left)) if view.seconds_left else ""
        )
        self.card.show_view(
            view, result_lines(view.result)[0] if ended and view.result and not view.alarm else ""
        )
        # Once nothing is read, the last readings would pass for the present ones.
        self.readings.show_scan(*((None, None) if ended else (view.scan, self.session.simulation)))
        self._show_controls(view)
        if before is None or (view.result, view.opening, view.phase == "ended") != (
            before.result,
            before.opening,
            before.phase == "ended",
        ):
            self._show_result(view)
        if self.trends.isVisible() and (ended or self._frames % _FRAMES_A_TREND == 1):
            self.trends.refresh()

    def _show_controls(self, view: RunView) -> None:
        ended = view.phase == "ended"
        self._controls.setHidden(ended)
        self._onward.setVisible(ended and view.run is not None)
        taking = (
            tr("Done")
            if view.prompt
            else tr("It goes no further")
            if view.target
            else tr("Take the point now")
        )
        self.take.setText(f"{taking} (F5)")
        self.pause.setText(f"{tr('Continue') if view.phase == 'paused' else tr('Pause')} (F7)")
        if self.simulator:
            self.simulator.setHidden(ended)
            self.simulator.show_view(view)

    def _show_result(self, view: RunView) -> None:
        valve, points = self.session.setup.valve, view.points[-_JOURNAL_ROWS:]
        if view.result:
            self.chart.show_chart(
                main_chart(view.result, valve)
                if view.phase == "ended"
                else live_chart(view.result, valve, view.opening)
            )
        self.journal.show_table(
            points_table(points, view.result, brief=True), [(point.key,) for point in points]
        )
        self.journal.scrollToBottom()
        self.findings.show_rows(
            [tr("Finding")],
            [[each.message] for each in view.findings],
            [each.points for each in view.findings],
        )
        count = len(view.findings)
        self.tabs.setTabText(self._findings_tab, f"⚠ {tr('Findings')}: {count}" if count else tr("Findings"))

    def _take(self) -> None:
        # The second press of a double one would skip a step that nobody has read yet.
        if (now := time.monotonic()) > self._pressed + _DOUBLE_PRESS:
            self._pressed = now
            self.card.submit() if self.session.view.prompt else self.session.go_on()

    def _keyed(self, text: str, key: str, action: Callable[[], object]) -> QPushButton:
        made = button(f"{text} ({key})", action)
        QShortcut(key, self, autoRepeat=False).activated.connect(made.click)
        return made

    def _with_repeat(self, table: TextTable) -> QWidget:
        def repeat() -> None:
            keys = [key for chosen in table.selected_keys() for key in chosen]
            if not keys or self.session.view.phase == "ended":
                raise InputError(Text("While the test runs, choose a row that names a point."))
            self.session.repeat(*keys)

        return panel(
            column((table, 1), row(button(tr("Measure the chosen again"), repeat), STRETCH), margin=4)
        )

    def _go(self, screen: str) -> None:
        self._workspace.go(screen, runs=[self.session.view.run])
