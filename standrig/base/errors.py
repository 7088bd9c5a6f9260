"""Errors that are meant for the user: shown as their text, never as a traceback."""

from .text import Text


class StandrigError(Exception):
    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self.text = text

    def __str__(self) -> str:
        return str(self.text)


class InputError(StandrigError, ValueError):
    """Bad input. The text names the file, row, column or key, and says what to do."""
