"""Starting and ending the desktop application."""

import signal
import sys
from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QWidget

from standrig.base.errors import StandrigError
from standrig.base.language import set_language
from standrig.base.text import tr
from standrig.store.archive import Archive

from .preferences import Preferences
from .theme import dress
from .widgets.dialogs import confirm
from .window import MainWindow
from .workspace import Workspace

if TYPE_CHECKING:
    from standrig.running.session import Job


def run_application(
    db: str | None, *, language_given: bool, job: "Job | None" = None, pace: float | None = None
) -> None:
    application = QApplication.instance() or QApplication(sys.argv[:1])
    preferences = Preferences.load()
    preferences.apply_units()
    if preferences.language and not language_given:
        set_language(preferences.language)
    dress()
    with _open_archive(db) as archive:
        workspace = Workspace(archive, preferences)
        window = MainWindow(workspace)
        sys.excepthook = lambda _kind, error, _trace: workspace.report(error)
        _close_on_signals(window)
        try:
            window.show_screen("start")
            window.showMaximized()
            if job:
                window.show_screen("run", {"job": job, "pace": pace})
            application.exec()
        finally:
            workspace.close()


def _open_archive(db: str | None) -> Archive:
    try:
        return Archive.open(db)
    except StandrigError as error:
        # Started from a shortcut, the application has no terminal to complain to.
        confirm(QWidget(), tr("The records cannot be opened"), str(error), tr("Close"))
        raise


def _close_on_signals(window: MainWindow) -> None:
    def close(*_: object) -> None:
        window.stop_stand()
        QTimer.singleShot(0, QApplication.closeAllWindows)

    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), close)
