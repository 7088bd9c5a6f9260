"""The first screen: where to begin, and what was left unfinished."""

from collections.abc import Callable

from PySide6.QtWidgets import QFrame

from standrig.base.places import own_files
from standrig.base.text import tr
from standrig.report.tables import runs_table
from standrig.store.records import RunSummary

from .screen import Screen
from .widgets.basic import STRETCH, button, column, label, panel, row
from .widgets.table import TextTable
from .workspace import Workspace

_MOST_UNFINISHED = 20


def _card(
    title: str, about: str, action: str, clicked: Callable[[], object], primary: bool = False
) -> QFrame:
    heading, hint = label(title, "heading", wrap=True), label(about, wrap=True)
    card = panel(
        column(heading, hint, STRETCH, button(action, clicked, "primary" if primary else ""), margin=14),
        "card",
    )
    card.setMinimumHeight(190)
    return card


class StartScreen(Screen):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        go = workspace.go
        self._testing = _card(
            tr("Test a valve"),
            tr("Choose the valve and the test. The program leads you through it."),
            tr("New test"),
            lambda: go("new-test"),
            True,
        )
        cards = (
            self._testing,
            _card(
                tr("Try a simulated test"),
                tr("A whole test on a simulated stand. Nothing needs connecting."),
                tr("Choose a simulated test"),
                lambda: go("new-test", example="cavitation"),
            ),
            _card(
                tr("Connect a stand"),
                tr("Describe your instruments and limits, and check that they answer."),
                tr("Set up the stand"),
                lambda: go("stand", edit=True),
            ),
            _card(
                tr("Open a journal"),
                tr("Reduce results that you keep in a spreadsheet or a log."),
                tr("Open a file"),
                lambda: go("import"),
            ),
        )
        self.unfinished = TextTable()
        resume = button(tr("Resume the test"), self._resume, "primary")
        self._resuming = panel(
            column(
                label(tr("Unfinished tests"), "heading"),
                (self.unfinished, 1),
                row(resume, STRETCH),
                margin=12,
            ),
            "card",
        )
        self._resuming.hide()
        title = label(tr("Valve tests by ST TsKBA 029"), "title")
        self.setLayout(column(title, row(*((card, 1) for card in cards)), (self._resuming, 4), STRETCH))

    def activate(self) -> None:
        self._testing.setVisible(bool(own_files("stands")))
        archive = self.workspace.archive

        def unfinished() -> list[RunSummary]:
            found = [
                run
                for status in ("interrupted", "aborted")
                for run in archive.runs(status=status, limit=_MOST_UNFINISHED)
            ]
            return sorted(found, key=lambda run: run.started, reverse=True)

        self.workspace.work(self, tr("Searching…"), unfinished, self._show)

    def _show(self, runs: list[RunSummary]) -> None:
        self.unfinished.show_table(runs_table(runs), [run.run for run in runs])
        self.unfinished.selectRow(0)
        self._resuming.setVisible(bool(runs))

    def _resume(self) -> None:
        from standrig.running.session import Job

        workspace = self.workspace
        for run in self.unfinished.selected_keys()[:1]:
            workspace.go("run", job=Job.resuming(workspace.archive.run(run)))
