"""The four calculations as forms, each with its sheet."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from PySide6.QtWidgets import QTabWidget, QWidget

from standrig.base import tomlfile
from standrig.base.errors import InputError
from standrig.base.text import Text, tr
from standrig.calc.common import Inputs, Outcome
from standrig.charts.model import Chart
from standrig.method.setup import Prediction
from standrig.report.document import Document
from standrig.report.exporting import DOCUMENT_SUFFIXES, write_document
from standrig.report.sheets.catalogue import CALCULATIONS, Calculation, with_measurements
from standrig.running.mounting import plan_for

from ..screen import Screen
from ..widgets.basic import STRETCH, Choice, button, column, label, panel, row, scrolling
from ..widgets.blocks import BlocksView
from ..widgets.chart import ChartView
from ..widgets.choices import file_kinds
from ..widgets.dialogs import ask, ask_texts, file_to_open, file_to_save
from ..widgets.form import ModelForm
from ..workspace import Workspace


class CalculationPage(QWidget):
    def __init__(self, workspace: Workspace, calculation: Calculation) -> None:
        super().__init__()
        self._workspace, self._calculation = workspace, calculation
        self.form, self.sheet, self.chart = ModelForm(calculation.inputs), BlocksView(), ChartView()
        self.form.set_value(tomlfile.parse(calculation.inputs, calculation.example, calculation.name))
        outputs = QTabWidget()
        outputs.addTab(self.sheet, tr("Sheet"))
        outputs.addTab(self.chart, tr("Plot"))
        fields = calculation.inputs.model_fields
        files = [button(tr("Open"), self._open), button(tr("Save"), self._save_inputs)]
        files += (
            [button(tr("Take an approved run"), self._take_run)] if fields.keys() & {"run", "runs"} else []
        )
        uses = [button(tr("Save the sheet"), lambda: self._calculate(self._save_sheet))]
        if "dn" in fields:
            uses += [
                button(tr("Attach to a valve"), lambda: self._calculate(self._attach)),
                button(tr("To the simulator"), lambda: self._calculate(self._mount)),
            ]
        left = column(
            (scrolling(panel(column(self.form, STRETCH, margin=4))), 1),
            row(button(tr("Calculate"), self._calculate, "primary"), *files, STRETCH),
        )
        self.setLayout(row((left, 1), (column((outputs, 1), row(*uses, STRETCH)), 1), margin=8))

    def _calculate(self, then: "Callable[[_Calculated], object]" = lambda found: None) -> None:
        calculation, given, archive = self._calculation, self.form.value(), self._workspace.archive
        self.sheet.clear()
        self.chart.show_chart(None)

        def run() -> _Calculated:
            inputs = with_measurements(given, archive.run)
            outcome = calculation.calculate(inputs)
            return _Calculated(inputs, outcome, calculation.sheet(inputs, outcome))

        def show(found: _Calculated) -> None:
            self.sheet.show_blocks(found.sheet.blocks)
            self.chart.show_chart(
                next((block for block in found.sheet.blocks if isinstance(block, Chart)), None)
            )
            then(found)

        self._workspace.work(self, tr("Calculating…"), run, show)

    def _open(self) -> None:
        if path := file_to_open(self, self._workspace, tr("Open"), file_kinds([".toml"])):
            self.form.set_value(tomlfile.load(self._calculation.inputs, path))
            self._calculate()

    def _save_inputs(self) -> None:
        inputs = self.form.value()
        if path := file_to_save(
            self, self._workspace, tr("Save"), file_kinds([".toml"]), f"{self._calculation.name}.toml"
        ):
            self._workspace.save(self, path, partial(tomlfile.save, inputs, path))

    def _take_run(self) -> None:
        runs = [
            each
            for each in self._workspace.archive.runs(standing="approved")
            if each.procedure in ("kv", "cavitation", "zeta")
        ]
        if not runs:
            raise InputError(Text("There is no approved run of Kv or ζ yet."))
        choice = Choice(
            (r, f"{r.designation} {r.serial}, DN {r.dn:g}, {r.started:%Y-%m-%d} ({r.run})") for r in runs
        )
        if chosen := ask(self, tr("Take an approved run"), choice, choice.value, tr("Add")):
            editors = self.form.editors
            if "runs" in editors:
                editors["runs"].set_value([*editors["runs"].value(), chosen.run])
            else:
                for name, value in (("run", chosen.run), ("dn", chosen.dn), ("kv", ())):
                    editors[name].set_value(value)

    def _save_sheet(self, found: "_Calculated") -> None:
        if path := file_to_save(
            self,
            self._workspace,
            tr("Save the sheet"),
            file_kinds(DOCUMENT_SUFFIXES),
            f"{self._calculation.name}.pdf",
        ):
            self._workspace.save(self, path, partial(write_document, found.sheet, path))

    def _attach(self, found: "_Calculated") -> None:
        if answer := ask_texts(
            self, tr("Attach to a valve"), {tr("Designation"): found.inputs.title}, tr("Save")
        ):
            self._workspace.archive.attach(found.prediction, answer[0], found.dn)
            self._workspace.tell(tr("Tests of “{name}” will now show this prediction.", name=answer[0]))

    def _mount(self, found: "_Calculated") -> None:
        self._workspace.go("new-test", plan=plan_for(found.prediction, found.dn, found.inputs.title))


@dataclass(frozen=True)
class _Calculated:
    inputs: Inputs
    outcome: Outcome
    sheet: Document

    @property
    def dn(self) -> float:
        return float(dict(self.inputs)["dn"])

    @property
    def prediction(self) -> Prediction:
        if self.outcome.prediction is None:
            raise InputError(Text("This calculation predicts no valve."))
        return self.outcome.prediction


class CalculationsScreen(Screen):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.pages = {name: CalculationPage(workspace, each) for name, each in CALCULATIONS.items()}
        self.tabs = QTabWidget()
        for name, page in self.pages.items():
            self.tabs.addTab(page, str(CALCULATIONS[name].title))
        hint = label(tr("Each form starts with the worked example of its method."), "hint")
        self.setLayout(column(row(label(tr("Calculations"), "title"), hint, STRETCH), (self.tabs, 1)))
