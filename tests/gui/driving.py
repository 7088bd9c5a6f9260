"""Drives the window as a person does."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QFileDialog, QLabel, QLineEdit

PATIENCE_MS = 90_000


class Person:
    def __init__(self, window, qtbot, monkeypatch):
        self.window, self.qtbot, self._monkeypatch = window, qtbot, monkeypatch

    @property
    def screen(self):
        return self.window.screens[self.window.current]

    @property
    def message(self):
        """What the message bar says, if it is shown."""
        return self.window.message_bar.message.text() if self.window.message_bar.isVisible() else ""

    def open(self, name):
        QTest.mouseClick(self.window.tabs[name], Qt.MouseButton.LeftButton)
        self.wait()
        return self.screen

    def wait(self, condition=None):
        """For background work to end, and for the condition if there is one."""
        ready = lambda: not self.window.workspace.busy and (condition is None or bool(condition()))  # noqa: E731
        self.qtbot.waitUntil(ready, timeout=PATIENCE_MS)
        QApplication.processEvents()

    def button(self, text, within=None):
        """The one visible button whose text holds this."""
        shown = [each for each in (within or self.screen).findChildren(QAbstractButton) if each.isVisible()]
        found = [each for each in shown if each.text() == text] or [
            each for each in shown if text in each.text()
        ]
        assert len(found) == 1, f"{text!r} among {[each.text() for each in shown]}"
        return found[0]

    def click(self, text, within=None):
        button = self.button(text, within)
        assert button.isEnabled(), text
        QTest.mouseClick(button, Qt.MouseButton.LeftButton)
        if within is None:
            self.wait()

    def type(self, field, text):
        edit = field if isinstance(field, QLineEdit) else field.findChild(QLineEdit)
        edit.clear()
        edit.insert(text)

    def press(self, key):
        self.window.activateWindow()
        self.qtbot.waitUntil(self.window.isActiveWindow, timeout=PATIENCE_MS)
        QTest.keyClick(self.window, key)

    def confirm(self, session):
        """Read the prompt, and press F5."""
        prompt = session.view.prompt
        self.qtbot.wait(600)
        self.press(Qt.Key.Key_F5)
        self.wait(lambda: session.view.prompt is not prompt)

    def sees(self, text, within=None):
        return any(
            text in each.text() for each in (within or self.window).findChildren(QLabel) if each.isVisible()
        )

    def will_answer(self, button, *texts):
        """Fill in the next modal dialog's fields in order, and press its button."""

        def answer():
            dialog = QApplication.activeModalWidget()
            if dialog is None:
                QTimer.singleShot(10, self.window, answer)
                return
            try:
                for edit, text in zip(dialog.findChildren(QLineEdit), texts, strict=False):
                    self.type(edit, text)
                self.click(button, dialog)
                assert not dialog.isVisible(), [each.text() for each in dialog.findChildren(QLabel)]
            finally:
                dialog.hide()

        QTimer.singleShot(0, self.window, answer)

    def will_pick(self, path):
        """Choose this file in the system's next open or save dialog."""
        for name in ("getOpenFileName", "getSaveFileName"):
            self._monkeypatch.setattr(QFileDialog, name, lambda *_: (str(path), ""))
