"""The stand: watch it, try its connections, and edit it."""

from typing import Any

from PySide6.QtWidgets import QTabWidget

from standrig.base.errors import InputError
from standrig.base.places import data_folder, file_stem, named_files, own_files
from standrig.base.text import tr
from standrig.running.preflight import Preflight, check_stand
from standrig.stand.standfile import StandFile, load_stand, save_stand

from ..screen import Screen
from ..widgets.basic import STRETCH, Choice, button, column, label, row
from ..widgets.dialogs import confirm
from ..workspace import Workspace
from .editor import StandEditor
from .monitor import Monitor
from .remarks import RemarksTable

_TEMPLATE = "example-hand-valved"


class StandScreen(Screen):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.choice, self.monitor, self.editor, self.remarks = (
            Choice(),
            Monitor(workspace),
            StandEditor(),
            RemarksTable(),
        )
        self.choice.setMinimumWidth(260)
        self._loaded: tuple[str, StandFile] | None = None
        self._as_shown: StandFile | None = None
        self.tabs = QTabWidget()
        for widget, title in (
            (self.monitor, tr("Readings")),
            (self.editor, tr("Description")),
            (self.remarks, tr("Result of the check")),
        ):
            self.tabs.addTab(widget, title)
        actions = (button(tr("Test the connection"), self._check), button(tr("Save the stand"), self._save))
        self.setLayout(
            column(row(label(tr("Stand"), "title"), self.choice, STRETCH, *actions), (self.tabs, 1))
        )
        self.choice.currentIndexChanged.connect(self._switch)

    def activate(self, edit: bool = False, name: str = "") -> None:
        own = own_files("stands")
        self.choice.set_options(
            (each, each) for each in (*own, *(n for n in named_files("stands") if n not in own))
        )
        if self._loaded is None or name:
            remembered = self.workspace.preferences.stand
            self.choice.blockSignals(True)
            self.choice.set_value(
                name
                or (remembered if remembered in own else next(iter(own), _TEMPLATE if edit else "sim-water"))
            )
            self.choice.blockSignals(False)
            self._load()
        if edit:
            self.tabs.setCurrentWidget(self.editor)

    def deactivate(self) -> None:
        self.monitor.release()

    def state(self) -> dict[str, Any]:
        return {"name": self.choice.value()}

    def _switch(self) -> None:
        if self._loaded and self._loaded[0] == self.choice.value():
            return
        if (
            self._loaded
            and self._is_edited()
            and not confirm(self, tr("Discard the changes?"), self._loaded[0], tr("Discard"))
        ):
            self.choice.set_value(self._loaded[0])
            return
        self._load()

    def _is_edited(self) -> bool:
        try:
            return self.editor.form.value() != self._as_shown
        except InputError:
            return True

    def _load(self) -> None:
        stand = load_stand(self.choice.value())
        self._loaded = (self.choice.value(), stand)
        self.monitor.show_stand(stand)
        self.editor.form.set_value(stand)
        self._as_shown = self.editor.form.value()
        self.remarks.show_remarks(None)

    def _check(self) -> None:
        stand, control = self.editor.form.value(), self.monitor.control
        self.monitor.release()

        def check() -> Preflight:
            if control:
                control.join()
            return check_stand(stand)

        def show(found: Preflight) -> None:
            self.remarks.show_remarks(found.remarks)
            self.tabs.setCurrentWidget(self.remarks)

        self.workspace.work(self, tr("Reading the instruments…"), check, show)

    def _save(self) -> None:
        stand = self.editor.form.value()
        renamed = self._loaded is None or self._loaded[1].name != stand.name
        name = file_stem(stand.name) if renamed else self.choice.value()
        path = data_folder() / "stands" / f"{name}.toml"
        if not (renamed and path.exists()) or confirm(self, tr("Replace it?"), str(path), tr("Replace")):
            save_stand(stand, path)
            self.workspace.remember(stand=name)
            self.activate(name=name)
            self.workspace.tell(tr("Saved as {file}", file=str(path)))
