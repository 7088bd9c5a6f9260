"""Opening the window, where this machine can show one."""

import os
import subprocess
import sys

from standrig.base.errors import InputError
from standrig.base.text import Text

_PROBE = "from PySide6.QtWidgets import QApplication; QApplication([])"


def why_no_window() -> Text | None:
    if sys.platform in ("win32", "darwin"):
        return None
    if not any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")):
        return Text("There is no display.")
    # Qt ends the whole process when a system library is missing, so another process tries first.
    if subprocess.run([sys.executable, "-c", _PROBE], capture_output=True, check=False).returncode:
        return Text("Qt cannot start: the display is unreachable, or its system libraries are missing.")
    return None


def open_window(db: str | None, *, language_given: bool) -> None:
    if cause := why_no_window():
        raise InputError(Text("{cause} See “standrig --help” for what works in a terminal.", cause=cause))
    from standrig.gui.application import run_application

    run_application(db, language_given=language_given)
