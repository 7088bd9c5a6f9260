"""Labels, buttons and layouts. Use these, not Qt's own: a QLabel takes a user's "<b>" for markup."""

import html
from collections.abc import Callable, Iterable
from typing import Any, Literal

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

LabelLook = Literal["", "title", "heading", "hint", "instruction", "reading", "large", "problem", "mark"]
STRETCH = None
Item = QWidget | QLayout | tuple[QWidget | QLayout, int] | None
"""A layout's child, a child with its stretch factor, or STRETCH for empty space."""


def set_look(widget: QWidget, look: str) -> None:
    """Choose one of the looks in style.qss."""
    if widget.property("look") != look:
        widget.setProperty("look", look)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def set_hint(widget: QWidget, text: str) -> None:
    widget.setToolTip(f"<p>{html.escape(text)}</p>" if text else "")


def label(text: str = "", look: LabelLook = "", *, wrap: bool = False) -> QLabel:
    made = QLabel()
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setText(text)
    made.setWordWrap(wrap)
    made.setProperty("look", look)
    return made


def button(
    text: str, clicked: Callable[[], object], look: Literal["", "primary", "danger"] = ""
) -> QPushButton:
    made = QPushButton(text.replace("&", "&&"))
    made.setProperty("look", look)
    made.clicked.connect(lambda: clicked())
    return made


class Choice(QComboBox):
    """A drop-down of values with labels."""

    def __init__(self, options: Iterable[tuple[Any, str]] = ()) -> None:
        super().__init__()
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(10)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self._values: list[Any] = []
        self.set_options(options)

    def set_options(self, options: Iterable[tuple[Any, str]]) -> None:
        """Keeps the chosen value if it is still there, and signals nothing."""
        chosen, pairs = self.value(), list(options)
        self.blockSignals(True)
        self.clear()
        self._values = [value for value, _ in pairs]
        self.addItems([text for _, text in pairs])
        self.set_value(chosen)
        self.blockSignals(False)
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 24)

    def value(self) -> Any:
        return self._values[self.currentIndex()] if self.currentIndex() >= 0 else None

    def set_value(self, value: Any) -> None:
        if value in self._values:
            self.setCurrentIndex(self._values.index(value))

    def wheelEvent(self, event: Any) -> None:
        # Scrolling a long form must not change the values that pass under the pointer.
        event.ignore()


def _fill(layout: QBoxLayout, items: Iterable[Item], margin: int) -> None:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(8)
    for item in items:
        child, stretch = item if isinstance(item, tuple) else (item, 0)
        if child is None:
            layout.addStretch(1)
        elif isinstance(child, QLayout):
            layout.addLayout(child, stretch)
        else:
            layout.addWidget(child, stretch)


def row(*items: Item, margin: int = 0) -> QHBoxLayout:
    layout = QHBoxLayout()
    _fill(layout, items, margin)
    return layout


def column(*items: Item, margin: int = 0) -> QVBoxLayout:
    layout = QVBoxLayout()
    _fill(layout, items, margin)
    return layout


def panel(layout: QLayout, look: Literal["", "card", "error", "info"] = "") -> QFrame:
    frame = QFrame()
    frame.setProperty("look", look)
    frame.setLayout(layout)
    return frame


def scrolling(content: QWidget) -> QScrollArea:
    area = QScrollArea()
    area.setWidgetResizable(True)
    area.setWidget(content)
    return area


def clear(layout: QLayout) -> None:
    """Remove a layout's widgets."""
    while (item := layout.takeAt(0)) is not None:
        if widget := item.widget():
            widget.hide()
            widget.deleteLater()
