"""Setting up a test: the stand, the valve, the procedure and its settings."""

from typing import Any

from PySide6.QtWidgets import QCheckBox, QFormLayout, QTabWidget

from standrig.base import plugins, tomlfile
from standrig.base.model import FROM_FILE
from standrig.base.places import data_folder, file_stem, named_files, own_files
from standrig.base.text import tr
from standrig.method.setup import PipeSet, Valve
from standrig.running.plan import Occasion, Plan, load_plan
from standrig.running.preflight import Preflight, check_stand
from standrig.running.session import Job
from standrig.stand.standfile import StandFile, load_stand

from ..run.instruction import clock_time
from ..screen import Screen
from ..stand.remarks import RemarksTable
from ..widgets.basic import STRETCH, Choice, button, clear, column, label, panel, row, scrolling
from ..widgets.choices import valve_fields
from ..widgets.dialogs import ask_texts, confirm
from ..widgets.form import ModelForm, OptionalEditor
from ..workspace import Workspace


class NewTestScreen(Screen):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.plans, self.stand, self.known_valve = Choice(), Choice(), Choice()
        self.procedure = Choice(
            (name, str(plugins.load("procedures", name).title)) for name in plugins.names("procedures")
        )
        self.valve, self.occasion = ModelForm(Valve), ModelForm(Occasion)
        self.pipes = OptionalEditor(ModelForm(PipeSet))
        self.occasion.set_value({"operator": workspace.preferences.person})
        self.settings: ModelForm[Any]
        self._settings_place, self._loaded = column(margin=8), dict[str, Any]()
        self.by_hand = QCheckBox(tr("I turn the simulated valves myself"))
        self.remarks, self.duration = RemarksTable(), label("", "large", wrap=True)
        choices = QFormLayout()
        for title, choice in (
            (tr("Start from a plan"), self.plans),
            (tr("Stand"), self.stand),
            (tr("Procedure"), self.procedure),
        ):
            choices.addRow(label(title), choice)
        tabs = QTabWidget()
        known = row(label(tr("A valve tested before")), (self.known_valve, 1))
        tabs.addTab(scrolling(panel(column(known, self.valve, STRETCH, margin=8))), tr("Valve"))
        tabs.addTab(scrolling(panel(self._settings_place)), tr("Settings of the test"))
        tabs.addTab(scrolling(panel(column(self.occasion, STRETCH, margin=8))), tr("People and room"))
        other_pipes = label(tr("If the pipes are not the stand's usual ones:"), wrap=True)
        tabs.addTab(scrolling(panel(column(other_pipes, self.pipes, STRETCH, margin=8))), tr("Pipes"))
        actions = row(
            button(tr("Check"), self._check),
            button(tr("Save as a plan"), self._save),
            STRETCH,
            button(tr("Start the test"), self._start, "primary"),
        )
        checking = column(
            label(tr("Check before the start"), "heading"),
            (self.remarks, 1),
            self.duration,
            self.by_hand,
            actions,
            margin=12,
        )
        self.setLayout(
            column(
                label(tr("New test"), "title"),
                (row((column(choices, (tabs, 1)), 6), (panel(checking, "card"), 5)), 1),
            )
        )
        self._show_procedure()
        self.procedure.currentIndexChanged.connect(self._show_procedure)
        self.plans.currentIndexChanged.connect(self._take_plan)
        self.known_valve.currentIndexChanged.connect(self._take_valve)
        self.stand.currentIndexChanged.connect(self._stand_changed)

    def activate(self, example: str | None = None, plan: Plan | None = None) -> None:
        own, first_time = own_files("stands"), self.stand.count() == 0
        self.plans.set_options([(None, "—"), *((name, name) for name in named_files("plans"))])
        self.stand.set_options(
            (name, name)
            for name in (*own, *(n for n in named_files("stands") if n.startswith("sim-") and n not in own))
        )
        if first_time:
            self.stand.set_value(self.workspace.preferences.stand or next(iter(own), "sim-water"))
        if example:
            self.plans.set_value(example)
        if plan:
            self._load(plan)
        self._stand_changed()
        self.workspace.work(self, tr("Searching…"), self.workspace.archive.valves, self._show_valves)

    def _take_plan(self) -> None:
        if name := self.plans.value():
            self._load(load_plan(name))

    def _take_valve(self) -> None:
        if valve := self.known_valve.value():
            self.valve.set_value(valve)

    def _show_valves(self, valves: list[Valve]) -> None:
        names = (
            ", ".join(filter(None, (v.designation, v.drawing, v.serial, tr("DN {dn}", dn=v.dn))))
            for v in valves
        )
        self.known_valve.set_options([(None, "—"), *zip(valves, names, strict=True)])

    def _stand_changed(self) -> None:
        self.by_hand.setVisible(self.stand.value() in ("sim-hand-valved", "sim-manual"))
        self.remarks.show_remarks(None)
        self.duration.clear()

    def _show_procedure(self) -> None:
        procedure = plugins.load("procedures", self.procedure.value())
        clear(self._settings_place)
        self.settings = ModelForm(procedure.settings_model)
        self._settings_place.addWidget(self.settings)
        self.valve.show_only(valve_fields(procedure.reduced_as))

    def _load(self, plan: Plan) -> None:
        self.procedure.set_value(plan.procedure)
        self.stand.set_value(plan.stand)
        self.valve.set_value(plan.valve)
        self.pipes.set_value(plan.pipes)
        occasion = {name: getattr(plan, name) for name in Occasion.model_fields}
        self.occasion.set_value(occasion | {"operator": plan.operator or self.workspace.preferences.person})
        self.settings.set_value(plan.parsed_settings())
        self._loaded = {"pipes": plan.pipes, "roughness": plan.roughness}

    def _plan(self) -> Plan:
        pipes = self.pipes.value()
        return Plan(
            format=1,
            procedure=self.procedure.value(),
            stand=self.stand.value(),
            valve=self.valve.value(),
            pipes=pipes,
            roughness=self._loaded.get("roughness") if pipes == self._loaded.get("pipes") else None,
            settings=self.settings.value().model_dump(
                mode="json", context=FROM_FILE, exclude_unset=True, exclude_none=True
            ),
            **dict(self.occasion.value()),
        )

    def _check(self, then_start: bool = False) -> None:
        plan, stand, archive = self._plan(), load_stand(self.stand.value()), self.workspace.archive

        def show(found: Preflight) -> None:
            self.remarks.show_remarks(found.remarks)
            self.duration.setText(
                tr(
                    "The test takes about {time} (h:min:s).",
                    time=clock_time(round(found.expected_seconds or 0, -1), hours=True),
                )
            )
            if then_start:
                self._begin(plan, stand, found)

        self.workspace.work(
            self, tr("Reading the instruments…"), lambda: check_stand(stand, plan, archive), show
        )

    def _start(self) -> None:
        self._check(then_start=True)

    def _begin(self, plan: Plan, stand: StandFile, found: Preflight) -> None:
        if not found.can_start:
            self.duration.setText(f"✖ {tr('The stand is not ready.')}")
            return
        question = tr("The check found faults. The result will carry them as findings.")
        if found.passed or confirm(self, tr("Start anyway?"), question, tr("Start the test")):
            self.workspace.remember(
                stand=plan.stand, person=plan.operator or self.workspace.preferences.person
            )
            self.workspace.go(
                "run", job=Job(plan, stand), by_hand=self.by_hand.isChecked() and self.by_hand.isVisible()
            )

    def _save(self) -> None:
        plan = self._plan()
        if answer := ask_texts(self, tr("Save as a plan"), {tr("Name"): plan.valve.designation}, tr("Save")):
            path = data_folder() / "plans" / f"{file_stem(answer[0])}.toml"
            if not path.exists() or confirm(self, tr("Replace it?"), str(path), tr("Replace")):
                tomlfile.save(plan, path)
                self.activate()
                self.workspace.tell(tr("Saved as {file}", file=str(path)))
