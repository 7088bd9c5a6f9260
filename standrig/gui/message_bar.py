"""The strip above the screens that carries errors and notices. It blocks nothing, least of all Stop."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame

from standrig.base.text import tr

from .widgets.basic import button, label, row, set_look

_LONGEST = 700


class MessageBar(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self._sign = label("", "heading")
        self.message = label(wrap=True)
        self.message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.setLayout(row(self._sign, (self.message, 1), button(tr("Close"), self.hide), margin=6))
        self.hide()

    def show_message(self, message: str, is_error: bool) -> None:
        self._sign.setText("⚠" if is_error else "✔")
        self.message.setText(message if len(message) <= _LONGEST else f"{message[:_LONGEST]}…")
        set_look(self, "error" if is_error else "info")
        self.show()
