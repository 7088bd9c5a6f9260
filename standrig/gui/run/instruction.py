"""The one thing that the technician must do or wait for now."""

from collections.abc import Callable, Mapping

from PySide6.QtWidgets import QFrame, QGridLayout

from standrig.base.errors import InputError
from standrig.base.text import Text, tr
from standrig.base.units import display_unit
from standrig.running.view import Prompt, RunView

from ..widgets.basic import STRETCH, button, clear, column, label, panel, row, set_look
from ..widgets.number_field import NumberField
from .target_bar import TargetBar

_ENTRIES_IN_A_ROW = 3


def clock_time(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{rest:02}" if minutes >= 60 else f"{minutes}:{rest:02}"


class InstructionCard(QFrame):
    def __init__(self, answer: Callable[[int, Mapping[str, float]], object]) -> None:
        super().__init__()
        self._answer = answer
        self._prompt: Prompt | None = None
        self.fields: dict[str, NumberField] = {}
        self.instruction = label("", "instruction", wrap=True)
        self.target = TargetBar()
        self.settling, self.steadiness, self.counter = (label("", "large") for _ in range(3))
        self._states = panel(row(self.settling, STRETCH, self.steadiness, STRETCH, self.counter))
        self._states.setMinimumHeight(40)
        self._entries = QGridLayout()
        self.done_button = button(f"{tr('Done')} (F5)", self.submit, "primary")
        self._asking = panel(row(self._entries, self.done_button, STRETCH))
        self._asking.setMinimumHeight(40)
        self.refusal = label("", "problem", wrap=True)
        self.setLayout(column(self.instruction, self.target, self._states, self._asking, self.refusal, margin=10))

    def show_view(self, view: RunView) -> None:
        shown = view.alarm or (view.prompt.text if view.prompt else view.instruction)
        self.instruction.setText(f"{'⚠ ' if view.alarm else ''}{shown or ''}")
        self.instruction.setStyleSheet("font-size: 20px" if len(self.instruction.text()) > 120 else "")
        set_look(self, "error" if view.alarm else "card")
        self._show_prompt(view.prompt)
        aiming = view.target is not None and view.prompt is None and view.settling_left is None
        if view.target and aiming:
            self.target.show_target(view.target)
        self.target.setVisible(aiming)
        self._states.setVisible(not aiming and view.prompt is None)
        left = view.settling_left
        self.settling.setText(tr("Settling: {time} left", time=clock_time(left)) if left else "")
        steadiness = {True: f"✔ {tr('Steady')}", False: f"≈ {tr('Not steady')}", None: ""}
        self.steadiness.setText(steadiness[view.steady])

    def submit(self) -> None:
        if self._prompt is None:
            return
        try:
            self._answer(self._prompt.id, {name: self._read(name) for name in self.fields})
        except InputError as error:
            self.refusal.setText(str(error))
            self.refusal.show()

    def _read(self, name: str) -> float:
        self.fields[name].setFocus()
        if (value := self.fields[name].value()) is None:
            raise InputError(Text("Fill in “{field}”.", field=self.fields[name].accessibleName()))
        return value

    def _show_prompt(self, prompt: Prompt | None) -> None:
        self._asking.setVisible(prompt is not None)
        previous, self._prompt = self._prompt, prompt
        if prompt == previous and prompt is not None:
            return
        refused = prompt is not None and prompt.refusal is not None
        self.refusal.setText(str(prompt.refusal) if prompt and refused else "")
        self.refusal.setVisible(refused)
        # A refused answer stays in its fields, to be corrected.
        if prompt is not None and not (refused and previous and previous.entries == prompt.entries):
            self._lay_out_entries(prompt)

    def _lay_out_entries(self, prompt: Prompt) -> None:
        clear(self._entries)
        self.fields = {}
        for index, entry in enumerate(prompt.entries):
            field = self.fields[entry.name] = NumberField(display_unit(entry.kind))
            field.setAccessibleName(str(entry.label))
            field.edit.setStyleSheet("font-size: 19px")
            field.edit.returnPressed.connect(self._next_field)
            line, place = divmod(index, _ENTRIES_IN_A_ROW)
            self._entries.addWidget(label(str(entry.label), wrap=True), line, 2 * place)
            self._entries.addWidget(field, line, 2 * place + 1)
        for field in list(self.fields.values())[:1]:
            field.setFocus()

    def _next_field(self) -> None:
        empty = [field for field in self.fields.values() if not field.edit.text().strip()]
        if empty:
            empty[0].setFocus()
        else:
            self.submit()
