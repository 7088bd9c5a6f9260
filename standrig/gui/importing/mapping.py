"""Which column is which, and in what unit."""

from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from standrig.base.language import N_, translate
from standrig.base.text import tr
from standrig.base.units import units_of
from standrig.journal.headers import KINDS, ColumnRole
from standrig.journal.mapping import candidates
from standrig.journal.options import ReadOptions
from standrig.journal.tables import Table

from ..widgets.basic import Choice, column, label
from ..widgets.form import ModelForm

_ROLES: dict[ColumnRole, str] = {
    "q": N_("Flow"),
    "dp": N_("ΔP"),
    "p1": N_("P1"),
    "p2": N_("P2"),
    "t": N_("Temperature"),
    "opening": N_("Opening"),
    "sweep": N_("Sweep"),
    "sample": N_("Sample"),
    "volume": N_("Volume in the vessel"),
    "time": N_("Time"),
}


class MappingEditor(QWidget):
    """Only what the user changes is passed on, so that other sheets are still read by their own headings."""

    def __init__(self) -> None:
        super().__init__()
        self.columns = {role: Choice() for role in _ROLES}
        self.units = {
            role: Choice(
                [
                    (None, tr("as in the file")),
                    *((u.symbol, u.label) for k in KINDS[role] for u in units_of(k)),
                ]
            )
            for role in _ROLES
            if role in KINDS
        }
        self.others = ModelForm(ReadOptions)
        self.remembered = QCheckBox(tr("Remember for files with these headings"))
        self.remembered.setChecked(True)
        grid = QGridLayout()
        for line, (role, title) in enumerate(_ROLES.items()):
            grid.addWidget(label(translate(title)), line, 0)
            grid.addWidget(self.columns[role], line, 1)
            if role in self.units:
                grid.addWidget(self.units[role], line, 2)
        grid.setColumnStretch(1, 1)
        self.setLayout(column(grid, self.others, self.remembered))

    def show_table(self, table: Table, options: ReadOptions) -> None:
        found = candidates(table, ReadOptions())
        headings = [(heading.text, heading.text) for heading in table.headings if heading.text]
        for role, choice in self.columns.items():
            own = found.get(role) or (found.get("g", []) if role == "q" else [])
            guess = f"✔ {own[0].heading.text}" if len(own) == 1 else tr("choose one") if own else "—"
            choice.set_options([(None, guess), ("", tr("do not use")), *headings])
            choice.set_value(options.columns.get(role))
        for role, choice in self.units.items():
            choice.set_value(options.units.get(role))
        self.others.set_value(options)

    def value(self) -> ReadOptions:
        columns = {
            role: choice.value() for role, choice in self.columns.items() if choice.value() is not None
        }
        return self.others.value().replace(
            columns=columns, units={role: c.value() for role, c in self.units.items() if c.value()}
        )
