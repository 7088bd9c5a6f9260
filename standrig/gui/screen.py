"""The base of every screen."""

from typing import Any

from PySide6.QtWidgets import QWidget

from .workspace import Workspace


class Screen(QWidget):
    """Built when first shown, and built anew when the language or the units change.

    It has about 1170 × 660 pixels on the smallest display. A StandrigError raised in any slot is shown in
    the window's message bar, so a slot may simply let it go.
    """

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace = workspace

    def activate(self) -> None:
        """Called each time the screen is shown; subclasses add optional keyword arguments."""

    def deactivate(self) -> None:
        """Called when another screen takes its place, or the window closes."""

    def state(self) -> dict[str, Any]:
        """The arguments of `activate` that bring a rebuilt screen back to where this one is."""
        return {}
