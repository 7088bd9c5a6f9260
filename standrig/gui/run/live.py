"""A test that is running behind the window. It outlives its screen, which is rebuilt when settings change."""

from PySide6.QtCore import QTimer

from standrig.base.errors import InputError
from standrig.base.text import Text
from standrig.method.points import Role
from standrig.running.session import Job, Session
from standrig.stand.interlocks import gauge_value
from standrig.stand.scan import Scan

from ..workspace import Workspace
from .history import History

ROLES: tuple[Role, ...] = ("flow", "dp", "p1", "p2", "temperature", "stroke")
USUAL_PACE = 60.0


class LiveTest:
    def __init__(self, workspace: Workspace, job: Job, pace: float | None, by_hand: bool) -> None:
        if workspace.stand_user:
            raise InputError(Text("The stand is in use. Stop what is running first."))
        self._workspace = workspace
        self.history = History(len(ROLES))
        self.session = Session(
            workspace.archive, job, attended=True, pace=pace or USUAL_PACE, on_scan=self._remember
        )
        self.session.simulated_technician = not by_hand
        self.session.start()
        workspace.hand_stand_to(self)
        self._watch = QTimer(workspace)
        self._watch.timeout.connect(self._notice_trouble_or_end)
        self._watch.start(100)
        self._alarm: Text | None = None

    def stop(self) -> None:
        self.session.stop()

    def join(self) -> None:
        self.session.join()

    def _remember(self, scan: Scan) -> None:
        self.history.add(scan.time, [gauge_value(scan, role) for role in ROLES])

    def _notice_trouble_or_end(self) -> None:
        alarm, earlier = self.session.view.alarm, self._alarm
        self._alarm = alarm
        if alarm and alarm != earlier:
            self._workspace.go("run")
        if self.session.join(0):
            self._watch.deleteLater()
            self._watch.stop()
            self._workspace.hand_stand_to(None)
