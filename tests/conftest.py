import json
import os
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from filelock import FileLock
from hypothesis import settings

from standrig.base.language import set_language
from standrig.base.units import set_display_unit, unit
from standrig.store.archive import Archive

from .journals import write_journal
from .simulating import SHORT, job_of, simulate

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


@pytest.fixture(scope="session")
def simulated_archive(tmp_path_factory):
    """A database with a short run of each procedure, made once for all workers; and the runs by plan."""
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "simulated"
    folder.mkdir(exist_ok=True)
    with FileLock(folder / "making"), pytest.MonkeyPatch.context() as patch:
        if not (folder / "runs.json").exists():
            patch.setenv("STANDRIG_HOME", str(folder))
            with Archive.open(None) as archive:
                runs = {name: simulate(archive, job_of(name, **SHORT[name])).run for name in SHORT}
            (folder / "runs.json").write_text(json.dumps(runs))
    return folder, json.loads((folder / "runs.json").read_text())


@pytest.fixture
def simulated(simulated_archive, own_home):
    """Those runs, in this test's default database. Name it before `person` or `archive`."""
    folder, runs = simulated_archive
    shutil.copytree(folder, own_home)
    return runs


@pytest.fixture
def archive():
    with Archive.open(None) as opened:
        yield opened


@pytest.fixture
def save_journal(cli, tmp_path):
    """Stores the hand-made journal as a run, which unlike a simulated one can be approved."""

    def save(*options, scale=1.0):
        path = write_journal(tmp_path / "journal.csv", scale=scale)
        valve = ("--procedure", "kv", "--dn", 50, "--kvy", 40, "--characteristic", "linear")
        return cli("reduce", path, *valve, "--save", "--json", *options).json["run"]

    return save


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
