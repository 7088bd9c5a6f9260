"""The one thing that the technician must do or wait for now."""

from collections.abc import Callable, Mapping
from itertools import dropwhile

from PySide6.QtWidgets import QFrame, QGridLayout

from standrig.base.errors import InputError
from standrig.base.text import Text, tr
from standrig.running.view import Entry, Prompt, RunView

from ..widgets.basic import STRETCH, button, clear, column, label, panel, row, set_look
from ..widgets.number_field import NumberField
from .target_bar import TargetBar

_ENTRIES_IN_A_ROW = 6
_LONG_INSTRUCTION = 66


def clock_time(seconds: float, hours: bool = False) -> str:
    minutes, rest = divmod(round(seconds), 60)
    return (
        f"{minutes // 60}:{minutes % 60:02}:{rest:02}" if hours or minutes >= 60 else f"{minutes}:{rest:02}"
    )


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
        self._entries.setHorizontalSpacing(24)
        self._entries.setVerticalSpacing(2)
        self.done_button = button(f"{tr('Done')} (F5)", self.submit, "primary")
        self._asking = panel(row(self._entries, self.done_button, STRETCH))
        self._asking.setMinimumHeight(40)
        self.refusal = label("", "problem", wrap=True)
        self.setLayout(
            column(self.instruction, self.target, self._states, self._asking, self.refusal, margin=10)
        )

    def show_view(self, view: RunView, headline: str = "") -> None:
        parts = (
            view.alarm and f"⚠ {view.alarm}",
            headline,
            view.prompt.text if view.prompt else view.instruction,
        )
        text = "\n".join(str(part) for part in parts if part)
        self.instruction.setText(text)
        set_look(self.instruction, "title" if len(text) > _LONG_INSTRUCTION else "instruction")
        set_look(self, "error" if view.alarm else "card")
        self._show_prompt(view.prompt)
        aiming = view.target is not None and view.prompt is None and view.settling_left is None
        if view.target and aiming:
            self.target.show_target(view.target)
        self.target.setVisible(aiming)
        self._states.setVisible(not aiming and view.prompt is None and view.phase != "ended")
        left = view.settling_left
        self.settling.setText(tr("Settling: {time} left", time=clock_time(left)) if left else "")
        steadiness = {True: f"✔ {tr('Steady')}", False: f"≈ {tr('Not steady')}", None: ""}
        self.steadiness.setText(steadiness[view.steady])
        name, count, needed = view.counter or ("", 0, 0)
        dots = "●" * min(count, needed) + "○" * (needed - count)
        self.counter.setText(
            tr("{name}: {count} of {needed}", name=name, count=count, needed=needed) + f"  {dots}"
            if needed
            else ""
        )

    def submit(self) -> None:
        if self._prompt is None:
            return
        try:
            values = {entry.name: self._read(entry) for entry in self._prompt.entries}
            self._answer(
                self._prompt.id, {name: value for name, value in values.items() if value is not None}
            )
        except InputError as error:
            self.refusal.setText(str(error))
            self.refusal.show()

    def _read(self, entry: Entry) -> float | None:
        self.fields[entry.name].setFocus()
        if (value := self.fields[entry.name].value()) is None and not entry.optional:
            raise InputError(Text("Fill in “{field}”.", field=entry.label))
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
            field = self.fields[entry.name] = NumberField(entry.unit)
            field.setAccessibleName(str(entry.label))
            field.edit.setStyleSheet("font-size: 19px")
            field.edit.returnPressed.connect(self._next_field)
            line, place = divmod(index, _ENTRIES_IN_A_ROW)
            self._entries.addWidget(label(str(entry.label)), 2 * line, place)
            self._entries.addWidget(field, 2 * line + 1, place)
        for field in list(self.fields.values())[:1]:
            field.setFocus()

    def _next_field(self) -> None:
        later = list(dropwhile(lambda field: not field.edit.hasFocus(), self.fields.values()))[1:]
        if later:
            later[0].setFocus()
        else:
            self.submit()
