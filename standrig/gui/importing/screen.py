"""Opening a journal or a log: preview, mapping, result, and storing it as a run."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import get_args

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFormLayout, QTabWidget

from standrig.base.errors import InputError
from standrig.base.text import Text, tr
from standrig.charts.model import Chart
from standrig.charts.results import main_chart
from standrig.charts.samples import trace_chart
from standrig.journal import remembering
from standrig.journal.options import ReadOptions
from standrig.journal.reading import Book, Journal, open_book, read_journal
from standrig.journal.saving import save_journal
from standrig.journal.sheets import Source
from standrig.journal.tables import Table
from standrig.method.reduction import reduce
from standrig.method.result import Result
from standrig.method.setup import ProcedureName, Setup, Valve
from standrig.report import tables
from standrig.report.document import Cell, Paragraph
from standrig.report.passport import result_lines
from standrig.report.words import name_of

from ..screen import Screen
from ..widgets.basic import STRETCH, Choice, button, column, label, panel, row, scrolling
from ..widgets.blocks import BlocksView
from ..widgets.chart import ChartView
from ..widgets.choices import valve_fields
from ..widgets.dialogs import file_to_open
from ..widgets.form import ModelForm
from ..widgets.table import TextTable
from ..workspace import Workspace
from .mapping import MappingEditor

_PREVIEW_ROWS = 200


@dataclass(frozen=True)
class _Reduced:
    book: Book
    options: ReadOptions
    journal: Journal
    result: Result


class ImportScreen(Screen):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._book: Book | None = None
        self.name = label(tr("Open a file, or paste a table copied from a spreadsheet."), "hint", wrap=True)
        self.procedure = Choice((name, name_of(name)) for name in get_args(ProcedureName))
        self.procedure.set_value("kv")
        self.valve, self.test, self.mapping = ModelForm(Valve), ModelForm(Setup), MappingEditor()
        self.preview, self.result, self.skipped, self.chart = (
            TextTable(),
            BlocksView(),
            TextTable(wrap=True),
            ChartView(),
        )
        choosing = QFormLayout()
        choosing.addRow(label(tr("Procedure")), self.procedure)
        inputs, self.outputs = QTabWidget(), QTabWidget()
        for parts, title in (
            ((choosing, self.valve), tr("Valve")),
            ((self.mapping,), tr("Columns")),
            ((self.test,), tr("Conditions")),
        ):
            inputs.addTab(scrolling(panel(column(*parts, STRETCH, margin=8))), title)
        for page, title in (
            (self.preview, tr("As read")),
            (self.result, tr("Results")),
            (self.chart, tr("Plot")),
            (self.skipped, tr("Rows left out")),
        ):
            self.outputs.addTab(page, title)
        top = row(
            label(tr("Journals"), "title"),
            button(tr("Open a file"), self._open),
            button(tr("Paste"), self._paste),
            (self.name, 1),
        )
        actions = row(
            button(tr("Reduce"), lambda: self._reduce(self._show_result), "primary"),
            button(tr("Store as a run"), lambda: self._reduce(self._store)),
            STRETCH,
        )
        self.setLayout(column(top, (row((inputs, 1), (self.outputs, 1)), 1), actions))
        self.procedure.currentIndexChanged.connect(self._show_fields)
        self._show_fields()

    def _show_fields(self) -> None:
        self.valve.show_only(valve_fields(self.procedure.value()))

    def _open(self) -> None:
        kinds = f"{tr('Tables')} (*.csv *.tsv *.txt *.lvm *.xlsx *.xls *.ods);;{tr('All files')} (*)"
        if path := file_to_open(self, self.workspace, tr("Open a file"), kinds):
            self.workspace.work(
                self, tr("Reading…"), lambda: open_book(Source.read(path), ReadOptions()), self._show_book
            )

    def _paste(self) -> None:
        source = Source("clipboard.txt", QGuiApplication.clipboard().text().encode(errors="replace"))
        self.workspace.work(self, tr("Reading…"), lambda: open_book(source, ReadOptions()), self._show_book)

    def _show_book(self, book: Book) -> None:
        self._book, table = book, book.main_table
        self.name.setText(tr("{place}: {count} rows of data", place=table.place(), count=len(table.rows)))
        self.mapping.show_table(table, remembering.remembered(table) or ReadOptions())
        self.preview.show_rows([tr("Row"), *(heading.text for heading in table.headings)], _first_rows(table))
        if book.setup:
            self.procedure.set_value(book.setup.procedure)
            self.valve.set_value(book.setup.valve)
            self.test.set_value(book.setup)
        self.result.clear()
        self.chart.show_chart(None)
        self.skipped.show_rows([""], [])
        self.outputs.setCurrentWidget(self.preview)

    def _reduce(self, then: Callable[[_Reduced], None]) -> None:
        if (opened := self._book) is None:
            raise InputError(Text("Open a file first."))
        options, remember, archive = (
            self.mapping.value(),
            self.mapping.remembered.isChecked(),
            self.workspace.archive,
        )
        setup = self.test.value(procedure=self.procedure.value(), valve=self.valve.value())

        def run() -> _Reduced:
            book = open_book(opened.source, options) if options.decimal or options.sheets else opened
            corrected = setup.roughness is None and setup.procedure in ("zeta", "check")
            used = (
                setup.replace(roughness=archive.roughness_of(setup.pipes.name, False)) if corrected else setup
            )
            journal = read_journal([book], used, options)
            result = reduce(journal.points, journal.setup)
            if remember:
                remembering.remember(opened.main_table, options)
            return _Reduced(book, options, journal, result)

        self.workspace.work(self, tr("Reducing…"), run, then)

    def _show_result(self, reduced: _Reduced) -> None:
        journal, result = reduced.journal, reduced.result
        lines = [Paragraph(line, strong=True) for line in result_lines(result)]
        taken = [tables.points_table(journal.points, result)] if journal.traces else []
        self.result.show_blocks(
            [*lines, *tables.summary_tables(result), tables.findings_table(result.findings), *taken]
        )
        traces: list[Chart] = [
            trace_chart(each.seconds, each.flow, each.taken, each.kind) for each in journal.traces[:1]
        ]
        self.chart.show_chart(traces[0] if traces else main_chart(result, journal.setup.valve))
        self.skipped.show_rows([tr("Rows left out")], [[str(note)] for note in journal.notes[:2000]])
        self.outputs.setTabText(
            self.outputs.indexOf(self.skipped), f"{tr('Rows left out')}: {len(journal.notes)}"
        )
        self.outputs.setCurrentWidget(self.result)

    def _store(self, reduced: _Reduced) -> None:
        workspace = self.workspace
        self._show_result(reduced)
        workspace.work(
            self,
            tr("Saving…"),
            lambda: save_journal(
                workspace.archive,
                [reduced.book],
                reduced.journal,
                reduced.result,
                reduced.options,
                workspace.preferences.person,
            ),
            lambda run: workspace.go("review", runs=[run]),
        )


def _first_rows(table: Table) -> list[list[Cell]]:
    return [
        [
            number,
            *(
                c.text(index) if math.isnan(c.values[index]) else tables.exact(float(c.values[index]))
                for c in table.columns
            ),
        ]
        for index, number in enumerate(table.rows[:_PREVIEW_ROWS])
    ]
