"""Language, units and the user's name."""

from collections.abc import Callable

from PySide6.QtWidgets import QFormLayout

from standrig import __version__
from standrig.base.language import current_language
from standrig.base.places import data_folder
from standrig.base.text import tr
from standrig.base.units import Kind, display_unit, units_of

from .screen import Screen
from .widgets.basic import STRETCH, Choice, button, column, label, panel, row
from .widgets.choices import LANGUAGE_NAMES
from .widgets.editors import TextEditor
from .workspace import Workspace

_UNIT_PREFERENCES: dict[str, tuple[Kind, Callable[[], str]]] = {
    "pressure_unit": ("pressure", lambda: tr("Unit of pressure")),
    "flow_unit": ("volume_flow", lambda: tr("Unit of flow")),
    "mass_flow_unit": ("mass_flow", lambda: tr("Unit of mass flow")),
}


class SettingsScreen(Screen):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        form = QFormLayout()
        form.setContentsMargins(16, 16, 16, 16)
        self.language = Choice(LANGUAGE_NAMES.items())
        self.language.set_value(current_language())
        form.addRow(label("Language / Язык"), self.language)
        self.units: dict[str, Choice] = {}
        for name, (kind, title) in _UNIT_PREFERENCES.items():
            self.units[name] = Choice((each.symbol, each.label) for each in units_of(kind))
            self.units[name].set_value(display_unit(kind).symbol)
            form.addRow(label(title()), self.units[name])
        self.person = TextEditor()
        self.person.set_value(workspace.preferences.person)
        form.addRow(label(tr("Your name, for the record")), self.person)
        self.apply_button = button(tr("Apply"), self._apply, "primary")
        form.addRow(row(self.apply_button, STRETCH))
        about = tr(
            "standrig {version}. Data and the log are in {folder}", version=__version__, folder=data_folder()
        )
        card = row((panel(form, "card"), 1), STRETCH)
        self.setLayout(column(label(tr("Settings"), "title"), card, label(about, "hint", wrap=True), STRETCH))

    def _apply(self) -> None:
        units = {name: choice.value() for name, choice in self.units.items()}
        self.workspace.remember(language=self.language.value(), person=self.person.text(), **units)
        self.workspace.settings_changed.emit()
