"""Finding runs, and looking after the archive as a whole."""

from collections.abc import Callable
from typing import get_args

from PySide6.QtWidgets import QGridLayout, QWidget

from standrig.base.errors import InputError
from standrig.base.text import Text, tr
from standrig.method.setup import ProcedureName
from standrig.report.tables import runs_table
from standrig.report.words import name_of
from standrig.store import portable, syncing, verifying
from standrig.store.archive import Archive
from standrig.store.location import server_url
from standrig.store.records import RunSummary, Standing, Status

from ..widgets.basic import STRETCH, Choice, button, column, label, row
from ..widgets.dialogs import ask, ask_texts, file_to_open
from ..widgets.editors import DateEditor, TextEditor
from ..widgets.table import TextTable
from ..workspace import Workspace

_MOST_ROWS = 500


def _any_of(codes: object) -> Choice:
    return Choice([(None, tr("any")), *((code, name_of(code)) for code in get_args(codes))])


class Search(QWidget):
    def __init__(self, workspace: Workspace, open_runs: Callable[[list[str]], object]) -> None:
        super().__init__()
        self._workspace, self._open_runs = workspace, open_runs
        self.filters: dict[str, tuple[str, TextEditor | DateEditor | Choice]] = {
            "valve": (tr("Valve"), TextEditor()),
            "procedure": (tr("Procedure"), _any_of(ProcedureName)),
            "operator": (tr("Operator"), TextEditor()),
            "instrument": (tr("Instrument"), TextEditor()),
            "since": (tr("From the day"), DateEditor()),
            "until": (tr("To the day"), DateEditor()),
            "status": (tr("State"), _any_of(Status)),
            "standing": (tr("Decision"), _any_of(Standing)),
        }
        grid = QGridLayout()
        for index, (title, editor) in enumerate(self.filters.values()):
            grid.addWidget(label(title), index // 4, 2 * (index % 4))
            grid.addWidget(editor, index // 4, 2 * (index % 4) + 1)
            grid.setColumnStretch(2 * (index % 4) + 1, 1)
            (editor.currentIndexChanged if isinstance(editor, Choice) else editor.returnPressed).connect(
                lambda: self.refresh()
            )
        self.table, self.count = TextTable(several=True), label("", "hint")
        self.table.doubleClicked.connect(self._open)
        upkeep = (
            button(tr("Import a run"), self._import),
            button(tr("Verify the records"), self._verify),
            button(tr("Sync with the server"), self._sync),
        )
        top = row(label(tr("Review"), "title"), STRETCH, *upkeep)
        bottom = row(button(tr("Open"), self._open, "primary"), self.count, STRETCH)
        self.setLayout(column(top, row((grid, 1), button(tr("Find"), self.refresh)), (self.table, 1), bottom))

    def refresh(self) -> None:
        conditions = {name: editor.value() for name, (_, editor) in self.filters.items()}
        self._workspace.work(
            self,
            tr("Searching…"),
            lambda: self._workspace.archive.runs(limit=_MOST_ROWS, **conditions),
            self._show,
        )

    def _show(self, runs: list[RunSummary]) -> None:
        self.table.show_table(runs_table(runs), [run.run for run in runs])
        self.table.selectRow(0)
        hint = tr("Runs: {count}. Choose several with Ctrl to see them together.", count=len(runs))
        self.count.setText(
            tr("Only the latest {count} are shown. Narrow the search.", count=len(runs))
            if len(runs) == _MOST_ROWS
            else hint
        )

    def _open(self) -> None:
        if not (runs := self.table.selected_keys()):
            raise InputError(Text("Choose a run first."))
        self._open_runs(runs)

    def _import(self) -> None:
        workspace = self._workspace
        if path := file_to_open(self, workspace, tr("Import a run"), f"standrig (*{portable.SUFFIX})"):
            workspace.work(
                self, tr("Copying…"), lambda: portable.import_runs(workspace.archive, path), self._open_runs
            )

    def _verify(self) -> None:
        def show(verdict: verifying.Verdict) -> None:
            if verdict.problems:
                self._list(
                    tr("The records have been tampered with"),
                    [(p.run or tr("register"), str(p.text)) for p in verdict.problems],
                )
            else:
                self._workspace.tell(str(verdict.summary))

        self._workspace.work(
            self, tr("Verifying…"), lambda: verifying.verify(self._workspace.archive.database), show
        )

    def _sync(self) -> None:
        workspace, names = self._workspace, (tr("Server"), tr("Database"), tr("User"), tr("Password"))
        fields = dict(zip(names, (*(workspace.preferences.server or ("", "", "")), ""), strict=True))
        answer = ask_texts(
            self, tr("Sync with the server"), fields, tr("Sync"), optional=names[3:], secret=names[3]
        )
        if answer:
            workspace.remember(server=tuple(answer[:3]))
            self._sync_with(server_url(*answer), [])

    def _sync_with(self, url: str, settled: list[str]) -> None:
        workspace = self._workspace

        def run() -> syncing.SyncReport:
            with Archive.open(url) as server:
                for each in settled:
                    syncing.settle(workspace.archive, server, each, who=workspace.preferences.person)
                return syncing.sync(workspace.archive, server)

        def show(report: syncing.SyncReport) -> None:
            self.refresh()
            workspace.tell(str(report.summary))
            troubles = [(name, str(text)) for name, text in (report.conflicts | report.damaged).items()]
            action = tr("Settle, keeping both histories") if report.conflicts else None
            if (
                troubles
                and self._list(tr("Some runs were not copied"), troubles, action)
                and report.conflicts
            ):
                self._sync_with(url, list(report.conflicts))

        workspace.work(self, tr("Copying…"), run, show)

    def _list(self, title: str, rows: list[tuple[str, str]], action: str | None = None) -> bool:
        table = TextTable(wrap=True)
        table.show_rows((tr("Run"), tr("Problem")), rows)
        return bool(ask(self, title, table, lambda: True, action or tr("Close")))
