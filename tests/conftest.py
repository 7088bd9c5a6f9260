import json
import os
import sys
from dataclasses import dataclass
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from hypothesis import settings

from standrig.base.language import set_language
from standrig.base.units import set_display_unit, unit

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def own_home(tmp_path, monkeypatch):
    """Each test gets its own data folder, in English and the default units."""
    monkeypatch.setenv("STANDRIG_HOME", str(tmp_path / "home"))
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    monkeypatch.delenv("STANDRIG_DB", raising=False)
    yield tmp_path / "home"
    set_language("en")
    for symbol in ("kPa", "m3/h", "kg/h"):
        set_display_unit(unit(symbol))


@pytest.fixture(scope="session")
def outside_data():
    folder = Path(os.environ.get("STANDRIG_TEST_DATA") or Path(__file__).parents[2] / "shared" / "data")
    if not folder.is_dir():
        pytest.skip("outside reference data is absent; point STANDRIG_TEST_DATA at it")
    return folder


@dataclass
class Printed:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def cli(capsys):
    """Runs a command line in this process: cli("runs", "--json").json"""
    from standrig.cli.main import run

    def call(*arguments):
        capsys.readouterr()
        status = run([str(each) for each in arguments])
        return Printed(status, *capsys.readouterr())

    return call


@pytest.fixture
def person(qtbot, monkeypatch, own_home):
    """A person at the main window, whose archive is the default database of this test."""
    from standrig.base.errors import StandrigError
    from standrig.gui.theme import dress
    from standrig.gui.window import MainWindow
    from standrig.gui.workspace import Workspace
    from standrig.store.archive import Archive

    from .gui.driving import Person

    def show_or_fail(kind, error, trace, fail=sys.excepthook):
        window.workspace.report(error) if isinstance(error, StandrigError) else fail(kind, error, trace)

    dress()
    with Archive.open(None) as archive:
        window = MainWindow(Workspace(archive))
        monkeypatch.setattr(sys, "excepthook", show_or_fail)
        window.show()
        yield Person(window, qtbot, monkeypatch)
        window.close()
        window.deleteLater()
