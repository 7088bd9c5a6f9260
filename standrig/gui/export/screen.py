"""Documents: preview, save, and copy the passport's text."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QPixmap
from PySide6.QtWidgets import QFormLayout

from standrig.base.errors import InputError
from standrig.base.language import current_language, using_language
from standrig.base.text import Text, tr
from standrig.report import exporting
from standrig.report.protocol import Subject, passport_sheet, protocol
from standrig.report.words import name_of
from standrig.store.records import RunSummary

from ..screen import Screen
from ..widgets.basic import STRETCH, Choice, button, clear, column, label, panel, row, scrolling
from ..widgets.choices import LANGUAGE_NAMES, file_kinds
from ..widgets.dialogs import file_to_open, file_to_save
from ..workspace import Workspace

_RECENT = 100
_PAGE_WIDTH = 760


class ExportScreen(Screen):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._subject: Subject | None = None
        self._asked = 0
        self.runs, self.language = Choice(), Choice(LANGUAGE_NAMES.items())
        self.kind = Choice([("passport", tr("Passport entries")), ("report", tr("Test report"))])
        self.language.set_value(current_language())
        form = QFormLayout(rowWrapPolicy=QFormLayout.RowWrapPolicy.WrapAllRows)
        for title, choice in (
            (tr("Run"), self.runs),
            (tr("Document"), self.kind),
            (tr("Language"), self.language),
        ):
            form.addRow(label(title), choice)
            choice.currentIndexChanged.connect(self._preview)
        self.pages = column(margin=10)
        actions = (
            button(tr("Save the document"), self._save, "primary"),
            button(tr("Copy the passport text"), self._copy),
            button(tr("Fill in your own template"), self._fill),
        )
        hint = label(
            tr("For several samples in one document, open their runs together under Review."),
            "hint",
            wrap=True,
        )
        side = panel(column(label(tr("Documents"), "title"), form, *actions, hint, STRETCH))
        side.setFixedWidth(330)
        self.setLayout(row(side, (scrolling(panel(self.pages)), 1)))

    def activate(self, runs: list[str] | None = None) -> None:
        def show(recent: list[RunSummary]) -> None:
            options = {
                (r.run,): f"{r.started:%Y-%m-%d} {r.designation or r.run} {r.serial} · {name_of(r.procedure)}"
                for r in recent
            }
            wanted = tuple(runs or self.runs.value() or ())
            self.runs.set_options((({wanted: " + ".join(wanted)} if wanted else {}) | options).items())
            self.runs.blockSignals(True)
            self.runs.set_value(wanted)
            self.runs.blockSignals(False)
            self._preview()

        self.workspace.work(self, tr("Searching…"), lambda: self.workspace.archive.runs(limit=_RECENT), show)

    def state(self) -> dict[str, Any]:
        return {"runs": self.runs.value()}

    def _in_language(self, job: Callable[[], Any]) -> Callable[[], Any]:
        language = self.language.value()

        def run() -> Any:
            with using_language(language):
                return job()

        return run

    def _preview(self) -> None:
        from standrig.report.pdf import page_pictures

        names, sheet = self.runs.value(), passport_sheet if self.kind.value() == "passport" else protocol
        self._subject, self._asked = None, self._asked + 1
        asked, ratio = self._asked, self.devicePixelRatioF()
        clear(self.pages)
        if not names:
            self.pages.addWidget(label(tr("No runs."), "large"), alignment=Qt.AlignmentFlag.AlignCenter)
            return

        def typeset() -> tuple[Subject, list[bytes]]:
            subject = Subject.of([self.workspace.archive.run(name) for name in names])
            return subject, page_pictures(sheet(subject), round(_PAGE_WIDTH * ratio))

        def show(made: tuple[Subject, list[bytes]]) -> None:
            if asked == self._asked:
                self._subject = made[0]
                for picture in made[1]:
                    page, pixmap = label(), QPixmap()
                    pixmap.loadFromData(picture)
                    pixmap.setDevicePixelRatio(ratio)
                    page.setPixmap(pixmap)
                    self.pages.addWidget(page, alignment=Qt.AlignmentFlag.AlignHCenter)

        self.workspace.work(self, tr("Laying out the pages…"), self._in_language(typeset), show)

    def _shown(self) -> Subject:
        if self._subject is None:
            raise InputError(Text("Choose a run, and wait for its preview."))
        return self._subject

    def _save(self) -> None:
        subject, is_passport = self._shown(), self.kind.value() == "passport"
        suffixes = exporting.PASSPORT_SUFFIXES if is_passport else exporting.DOCUMENT_SUFFIXES
        write = exporting.write_passport if is_passport else exporting.write_report
        if path := file_to_save(
            self,
            self.workspace,
            tr("Save the document"),
            file_kinds(suffixes),
            f"{subject.runs[0].run}-{self.kind.value()}.pdf",
        ):
            self.workspace.save(self, path, self._in_language(lambda: write(subject, path)))

    def _copy(self) -> None:
        subject = self._shown()
        QGuiApplication.clipboard().setText(self._in_language(lambda: exporting.passport_text(subject))())
        self.workspace.tell(tr("The passport text is on the clipboard."))

    def _fill(self) -> None:
        subject, workspace, kinds = self._shown(), self.workspace, file_kinds([".docx"])
        template = file_to_open(self, workspace, tr("Fill in your own template"), kinds)
        if template and (
            path := file_to_save(
                self, workspace, tr("Save the document"), kinds, f"{subject.runs[0].run}.docx"
            )
        ):
            workspace.save(
                self, path, self._in_language(lambda: exporting.write_passport(subject, path, template))
            )
