"""Uses an installed standrig: a demo, a Russian PDF and the Russian window. Takes the checkout's path."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import standrig

INSTALLED = Path(standrig.__file__).parent
CHECKOUT = Path(sys.argv[1])


def command(*arguments):
    script = Path(sys.executable).with_name("standrig")
    done = subprocess.run([script, *arguments], check=False, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def check_every_file_travels():
    folders = ["standrig", "config", "drivers", "procedures", "sim"]
    listing = ["git", "ls-tree", "-r", "--name-only", "HEAD", *folders]
    names = subprocess.check_output(listing, cwd=CHECKOUT, text=True).split()
    missing = [name for name in names if not (INSTALLED / name.removeprefix("standrig/")).is_file()]
    assert not INSTALLED.is_relative_to(CHECKOUT)
    assert not missing, missing


def check_demo_and_report(folder):
    result = json.loads(command("demo", "zeta", "--headless", "--json"))
    command("--lang", "ru", "report", result["run"], "-o", folder / "report.pdf")
    assert b"DejaVu" in (folder / "report.pdf").read_bytes()


def check_window():
    from PySide6.QtWidgets import QApplication

    from standrig.base.language import set_language
    from standrig.gui.theme import dress
    from standrig.gui.window import SCREENS, MainWindow
    from standrig.gui.workspace import Workspace
    from standrig.store.archive import Archive

    application = QApplication([])
    set_language("ru")
    dress()
    with Archive.open(None) as archive:
        window = MainWindow(Workspace(archive))
        window.show()
        for name in SCREENS:
            window.show_screen(name)
            application.processEvents()
        assert window.tabs["review"].text() == "Архив"
        window.close()


with tempfile.TemporaryDirectory() as home:
    os.environ.update(STANDRIG_HOME=home, QT_QPA_PLATFORM="offscreen")
    check_every_file_travels()
    check_demo_and_report(Path(home))
    check_window()
