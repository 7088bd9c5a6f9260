"""The screen of the test in progress, or of the last one."""

from PySide6.QtCore import QTimer

from standrig.base.text import tr
from standrig.running.session import Job

from ..screen import Screen
from ..widgets.basic import STRETCH, button, clear, column, label, panel, row
from ..workspace import Workspace
from .board import Board
from .live import LiveTest

_FRAME_MS = 40


class RunScreen(Screen):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.board: Board | None = None
        start = button(tr("New test"), lambda: workspace.go("new-test"), "primary")
        self._layout = column(
            panel(column(label(tr("No test is running."), "title"), row(start, STRETCH), STRETCH))
        )
        self.setLayout(self._layout)
        self._timer = QTimer(self, interval=_FRAME_MS)
        self._timer.timeout.connect(lambda: self.board and self.board.refresh())

    def activate(self, job: Job | None = None, pace: float | None = None, by_hand: bool = False) -> None:
        if job:
            self.workspace.test = LiveTest(self.workspace, job, pace, by_hand)
        test = self.workspace.test
        if test and (self.board is None or self.board.session is not test.session):
            clear(self._layout)
            self.board = Board(self.workspace, test)
            self._layout.addWidget(self.board)
            self.board.refresh()
        self._timer.start()

    def deactivate(self) -> None:
        self._timer.stop()
