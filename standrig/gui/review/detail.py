"""One run under review, with others laid over it."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QMenu, QPushButton, QTabWidget, QWidget

from standrig.base.files import writing
from standrig.base.text import tr
from standrig.method.result import Result
from standrig.method.setup import Setup, Valve
from standrig.report import tables
from standrig.report.document import Block, Paragraph
from standrig.report.passport import result_lines
from standrig.report.protocol import Subject, instruments_table, record_facts
from standrig.report.words import name_of
from standrig.store import portable, review
from standrig.store.archive import Archive
from standrig.store.combined import result_of
from standrig.store.comparing import compare
from standrig.store.records import StoredRun

from ..widgets.basic import STRETCH, button, column, label, row
from ..widgets.blocks import BlocksView
from ..widgets.choices import valve_fields
from ..widgets.dialogs import ask, ask_texts, file_to_save
from ..widgets.form import ModelForm
from ..workspace import Workspace
from .curves import CurveReader
from .points import PointsView

Loaded = list[tuple[StoredRun, Result]]


class Detail(QWidget):
    def __init__(self, workspace: Workspace, back: Callable[[], object]) -> None:
        super().__init__()
        self._workspace = workspace
        self.loaded: Loaded = []
        self.title, self.standing = label("", "heading", wrap=True), label("", "mark")
        self.points, self.curves = PointsView(workspace, self._mark), CurveReader()
        self.results, self.budget, self.comparison, self.trail = (BlocksView() for _ in range(4))
        self.tabs = QTabWidget()
        pages = (
            (self.points, tr("Plots and points")),
            (self.results, tr("Results")),
            (self.budget, tr("Uncertainty")),
            (self.curves, tr("Read a curve")),
            (self.comparison, tr("Comparison")),
            (self.trail, tr("Audit trail")),
        )
        for page, title in pages:
            self.tabs.addTab(page, title)
        more, self._menu = QPushButton(tr("More")), QMenu(self)
        more.setMenu(self._menu)
        actions = row(
            button(tr("Approve"), self._approve, "primary"),
            button(tr("Reject"), self._reject),
            button(tr("Reduce again"), self._revise),
            more,
            STRETCH,
            button(tr("Documents"), lambda: workspace.go("export", runs=self.names)),
        )
        self.setLayout(
            column(
                row(button(f"← {tr('All runs')}", back), (self.title, 1), self.standing),
                (self.tabs, 1),
                actions,
            )
        )

    @property
    def names(self) -> list[str]:
        return [run.run for run, _ in self.loaded]

    @property
    def _run(self) -> StoredRun:
        return self.loaded[0][0]

    def load(
        self,
        names: list[str],
        shown: Callable[[], object] = lambda: None,
        first: Callable[[], object] = lambda: None,
    ) -> None:
        """`first` is a change to make before reading."""

        def read() -> Loaded:
            first()
            return [(run, result_of([run])) for run in map(self._workspace.archive.run, names)]

        def show(loaded: Loaded) -> None:
            self._show(loaded)
            shown()

        self._workspace.work(self, tr("Reading…"), read, show)

    def _show(self, loaded: Loaded) -> None:
        self.loaded = loaded
        (run, result), *others = loaded
        subject = Subject([run], result)
        parts = (subject.valve_name, name_of(result.procedure), subject.days, run.run, name_of(run.status))
        self.title.setText(" · ".join(parts))
        self.standing.setText(tr("SIMULATED") if subject.simulated else name_of(run.standing))
        self.points.show_run(run, result, others)
        verdict = [Paragraph(line, strong=True) for line in result_lines(result)]
        self.results.show_blocks(
            [
                *verdict,
                tables.findings_table(result.findings),
                *tables.summary_tables(result, run.setup.valve),
            ]
        )
        self.tabs.setTabText(
            self.tabs.indexOf(self.results), tr("Results and findings: {count}", count=len(result.findings))
        )
        self.budget.show_blocks([tables.budget_table(result), instruments_table(run)])
        self.trail.show_blocks([record_facts(subject), tables.trail_table(run.actions)])
        self.tabs.setTabVisible(self.tabs.indexOf(self.curves), self.curves.show_result(result))
        self.comparison.show_blocks(
            self._comparisons()
            or [Paragraph(tr("Open several runs together, or make a revision, to compare them here."))]
        )
        self._menu.clear()
        self._menu.addAction(tr("Correct the valve's data"), self._correct)
        self._menu.addAction(
            tr("Export the run to a file"), lambda: self._export(portable.SUFFIX, portable.export_run)
        )
        self._menu.addAction(
            tr("Export the raw samples"), lambda: self._export(".csv", portable.export_samples)
        )
        for name in run.attachments:
            self._menu.addAction(
                tr("Save “{name}”", name=name).replace("&", "&&"), partial(self._save_original, name)
            )

    def _comparisons(self) -> list[Block]:
        (run, result), *others = self.loaded
        earlier = [
            (tr("revision {number}", number=each.number), each.result)
            for each in run.revisions
            if each is not run.current
        ]
        pairs = [*reversed(earlier), *((other.run, found) for other, found in others)]
        return [
            tables.differences_table(compare(theirs, result), name, tr("This result"))
            for name, theirs in pairs
        ]

    def _signed(self, title: str, action: Callable[..., object], reason_needed: bool = True) -> None:
        workspace, why = self._workspace, tr("Why")
        fields = {tr("Your name"): workspace.preferences.person, why: ""}
        if answer := ask_texts(self, title, fields, title, optional=() if reason_needed else (why,)):
            workspace.remember(person=answer[0])
            run = self._run.run
            self.load(
                self.names, first=lambda: action(workspace.archive, run, who=answer[0], reason=answer[1])
            )

    def _mark(self, key: str) -> None:
        restoring = key in self._run.excluded

        def mark_and_revise(archive: Archive, run: str, who: str, reason: str) -> None:
            (review.restore if restoring else review.exclude)(archive, run, key, who=who, reason=reason)
            review.revise(archive, run, who=who, reason=reason)

        self._signed(tr("Restore the point") if restoring else tr("Exclude the point"), mark_and_revise)

    def _approve(self) -> None:
        self._signed(
            tr("Approve"), partial(review.approve, seen=self._run.hash), bool(self.loaded[0][1].findings)
        )

    def _reject(self) -> None:
        self._signed(tr("Reject"), review.reject)

    def _revise(self) -> None:
        self._signed(tr("Reduce again"), review.revise, reason_needed=False)

    def _correct(self) -> None:
        setup: Setup = self._run.setup
        form = ModelForm(Valve, only=valve_fields(setup.procedure))
        form.set_value(setup.valve)
        if valve := ask(self, tr("Correct the valve's data"), form, form.value, tr("Reduce again")):
            self._signed(tr("Reduce again"), partial(review.revise, setup=setup.replace(valve=valve)))

    def _export(self, suffix: str, write: Callable[..., object]) -> None:
        workspace, run = self._workspace, self._run.run
        if path := file_to_save(self, workspace, tr("Save"), f"{suffix[1:]} (*{suffix})", f"{run}{suffix}"):
            workspace.save(self, path, lambda: write(workspace.archive, run, path))

    def _save_original(self, name: str) -> None:
        workspace, run = self._workspace, self._run.run
        if path := file_to_save(self, workspace, tr("Save"), f"(*{Path(name).suffix})", Path(name).name):

            def write() -> None:
                with writing(path) as draft:
                    draft.write_bytes(workspace.archive.attachments(run)[name])

            workspace.save(self, path, write)
