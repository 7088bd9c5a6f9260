"""The main window: navigation, Stop, messages, and the screens."""

from importlib import import_module
from typing import Any

from PySide6.QtGui import QAction, QCloseEvent
from PySide6.QtWidgets import QMainWindow, QProgressBar, QPushButton, QStackedWidget

from standrig.base.language import N_, set_language, translate
from standrig.base.text import tr

from .collector import Collector
from .message_bar import MessageBar
from .screen import Screen
from .theme import dress
from .widgets.basic import STRETCH, button, column, label, panel, row
from .widgets.dialogs import confirm
from .workspace import Workspace

STOP_KEY = "F12"
# A screen's module is imported when it is first shown, so that the window opens quickly.
SCREENS = {
    "start": (N_("Home"), "start_screen", "StartScreen"),
    "stand": (N_("Stand"), "stand.screen", "StandScreen"),
    "new-test": (N_("New test"), "new_test.screen", "NewTestScreen"),
    "run": (N_("Test in progress"), "run.screen", "RunScreen"),
    "review": (N_("Review"), "review.screen", "ReviewScreen"),
    "export": (N_("Documents"), "export.screen", "ExportScreen"),
    "import": (N_("Journals"), "importing.screen", "ImportScreen"),
    "calculations": (N_("Calculations"), "calculations.screen", "CalculationsScreen"),
    "settings": (N_("Settings"), "settings_screen", "SettingsScreen"),
}


class MainWindow(QMainWindow):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace = workspace
        self.setWindowTitle("standrig")
        self.resize(1350, 700)
        self.screens: dict[str, Screen] = {}
        self.current = ""
        self._states: dict[str, dict[str, Any]] = {}
        self._collector = Collector(self)
        stop = QAction(self)
        stop.setShortcut(STOP_KEY)
        stop.triggered.connect(self.stop_stand)
        self.addAction(stop)
        self._build()
        workspace.navigated.connect(self.show_screen)
        workspace.notified.connect(self._notify)
        workspace.busy_changed.connect(self._show_busy)
        workspace.stand_user_changed.connect(self._show_stop)
        workspace.settings_changed.connect(self._rebuild)

    def show_screen(self, name: str, arguments: dict[str, Any] | None = None) -> None:
        self.message_bar.hide()
        if name not in self.screens:
            _, module, class_name = SCREENS[name]
            self.screens[name] = getattr(import_module(f"{__package__}.{module}"), class_name)(self.workspace)
            self._stack.addWidget(self.screens[name])
        if self.current not in ("", name):
            self.screens[self.current].deactivate()
        self.current = name
        for each, tab in self.tabs.items():
            tab.setChecked(each == name)
        self._stack.setCurrentWidget(self.screens[name])
        remembered = self._states.pop(name, {})
        self.screens[name].activate(**(arguments or remembered))

    def stop_stand(self) -> None:
        if self.workspace.stand_user:
            self.workspace.stand_user.stop()

    def closeEvent(self, event: QCloseEvent) -> None:
        question = tr(
            "Closing stops the stand and brings it to its safe state. Points already taken are kept."
        )
        asked_by_user = event.spontaneous() and self.workspace.stand_user
        if asked_by_user and not confirm(self, tr("The stand is in use"), question, tr("Stop and close")):
            event.ignore()
            return
        self.stop_stand()
        if self.current:
            self.screens[self.current].deactivate()
        self.workspace.close()
        self._collector.release()
        event.accept()

    def _build(self) -> None:
        self.tabs = {name: self._tab(name) for name in SCREENS}
        self.stop_button = button(f"■ {tr('Stop')}\n{STOP_KEY}", self.stop_stand, "danger")
        self._busy_text = label(wrap=True)
        spinner = QProgressBar(maximum=0, textVisible=False)
        spinner.setFixedHeight(8)
        self._busy = panel(column(self._busy_text, spinner, margin=10))
        name = row(label("standrig", "title"), margin=12)
        tabs = column(name, *self.tabs.values(), STRETCH, self._busy, self.stop_button)
        tabs.setSpacing(0)
        sidebar = panel(tabs)
        sidebar.setObjectName("navigation")  # Qt's file dialog has a "sidebar", which would take its style.
        sidebar.setFixedWidth(184)
        self.message_bar = MessageBar()
        self._stack = QStackedWidget()
        whole = row(sidebar, (column(self.message_bar, (self._stack, 1), margin=8), 1))
        whole.setSpacing(0)
        self.setCentralWidget(panel(whole))
        self._show_busy("")
        self._show_stop()

    def _tab(self, name: str) -> QPushButton:
        tab = button(translate(SCREENS[name][0]), lambda: self.show_screen(name))
        tab.setCheckable(True)
        return tab

    def _rebuild(self) -> None:
        if (user := self.workspace.stand_user) and user is not self.workspace.test:
            user.stop()
            user.join()
            self.workspace.hand_stand_to(None)
        if language := self.workspace.preferences.language:
            set_language(language)
        dress()
        self._states |= {name: screen.state() for name, screen in self.screens.items()}
        shown, self.current = self.current, ""
        self.screens[shown].deactivate()
        self.screens = {}
        self._build()
        self.show_screen(shown)

    def _notify(self, message: str, is_error: bool) -> None:
        self.message_bar.show_message(message, is_error)

    def _show_busy(self, doing: str) -> None:
        self._busy_text.setText(doing)
        self._busy.setVisible(bool(doing))

    def _show_stop(self) -> None:
        self.stop_button.setVisible(self.workspace.stand_user is not None)
