"""The stand file as forms."""

from collections.abc import Mapping
from typing import Any

import tomlkit
from PySide6.QtWidgets import QComboBox, QGroupBox, QListWidget, QWidget

from standrig.base import plugins
from standrig.base.language import N_, translate
from standrig.base.places import named_files
from standrig.base.tomlfile import parse_table
from standrig.stand.scan import ActuatorRole
from standrig.stand.sensorspec import ROLE_NAMES
from standrig.stand.standfile import ACTUATOR_NAMES, Actuator, Device, Link, StandFile

from ..widgets.basic import STRETCH, Choice, clear, column, panel, row, scrolling
from ..widgets.editors import TextEditor
from ..widgets.form import FormOptions, ModelForm, OptionalEditor
from ..widgets.items_editor import ItemsEditor

_SECTIONS = {
    N_("General"): (
        "name",
        "laboratory",
        "medium",
        "atmospheric",
        "sample_rate",
        "stale_after",
        "response_time",
        "watchdog",
        "attestation",
    ),
    N_("Pipe set"): ("pipes",),
    N_("Links"): ("links",),
    N_("Devices"): ("devices",),
    N_("Sensors"): ("sensors",),
    N_("Actuators"): ("actuators",),
    N_("Limits"): ("limits",),
    N_("Safe state"): ("safe_state",),
}
_LABELS: dict[str, str] = {
    **{str(role): name.template for role, name in (*ROLE_NAMES.items(), *ACTUATOR_NAMES.items())},
    "stroke": N_("Opening of the valve under test"),
    "digital": N_("The value itself, or a dial"),
    "frequency": N_("Frequency"),
    "vessel": N_("Filling a vessel"),
    "inlet": N_("At the valve's inlet"),
    "outlet": N_("At the valve's outlet"),
    "line": N_("In a line of its own"),
    "atmosphere": N_("In the open air"),
    "none": N_("None"),
    "even": N_("Even"),
    "odd": N_("Odd"),
}


class _LinkEditor(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.driver = Choice((name, name) for name in plugins.names("drivers"))
        self._place = column()
        self.setLayout(column(self.driver, self._place))
        self._show_settings()
        self.driver.currentIndexChanged.connect(self._show_settings)

    def value(self) -> Link:
        return Link.of(self.driver.value(), self.settings.value())

    def set_value(self, link: Link | None) -> None:
        if link:
            self.driver.set_value(link.driver)
            self.settings.set_value(link.parsed())

    def _show_settings(self) -> None:
        clear(self._place)
        self.settings = ModelForm(
            Link(driver=self.driver.value()).load_driver().settings, FormOptions(_LABELS)
        )
        self._place.addWidget(self.settings)


class _ProfileEditor(QComboBox):
    def __init__(self) -> None:
        super().__init__(editable=True)
        self.addItems(sorted(named_files("profiles")))

    def value(self) -> str:
        return self.currentText()

    def set_value(self, value: str | None) -> None:
        self.setCurrentText(value or "")


class _OverridesEditor(TextEditor):
    def value(self) -> Any:
        return parse_table(f"options = {{{self.text()}}}", self.accessibleName())["options"]

    def set_value(self, value: Any) -> None:
        table = tomlkit.inline_table()
        table.update(value or {})
        self.setText(table.as_string().strip()[1:-1].strip())
        self.setPlaceholderText('byte_order = "CDAB"')


class _ActuatorsEditor(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._editors = {role: OptionalEditor(ModelForm(Actuator)) for role in ACTUATOR_NAMES}
        groups = [QGroupBox(str(name)) for name in ACTUATOR_NAMES.values()]
        for group, editor in zip(groups, self._editors.values(), strict=True):
            group.setLayout(column(editor, margin=8))
        self.setLayout(column(*groups))

    def value(self) -> dict[ActuatorRole, Actuator]:
        return {
            role: found for role, editor in self._editors.items() if (found := editor.value()) is not None
        }

    def set_value(self, value: Mapping[ActuatorRole, Actuator] | None) -> None:
        for role, editor in self._editors.items():
            editor.set_value((value or {}).get(role))


class StandEditor(QWidget):
    def __init__(self) -> None:
        super().__init__()
        editors: dict[Any, Any] = {
            (StandFile, "links"): lambda: ItemsEditor(_LinkEditor, named=True),
            (StandFile, "actuators"): _ActuatorsEditor,
            (Device, "profile"): _ProfileEditor,
            (Device, "options"): _OverridesEditor,
        }
        self.form = ModelForm(StandFile, FormOptions(_LABELS, editors))
        self.sections = QListWidget()
        self.sections.addItems(list(map(translate, _SECTIONS)))
        self.sections.setFixedWidth(200)
        self.sections.setSpacing(3)
        self.sections.currentRowChanged.connect(
            lambda index: self.form.show_only(list(_SECTIONS.values())[index])
        )
        self.sections.setCurrentRow(0)
        self.setLayout(
            row(self.sections, (scrolling(panel(column(self.form, STRETCH, margin=4))), 1), margin=8)
        )
