"""Every screen, in both languages, on the smallest display. STANDRIG_PICTURES names a folder for pictures."""

import os
import re
from pathlib import Path

import pytest
from PySide6.QtWidgets import QAbstractButton, QApplication, QGroupBox, QLabel, QTabWidget

from standrig.base.language import catalogue
from standrig.base.text import tr

from ..journals import write_journal
from ..simulating import job_of

ROOM = (1366, 700)
"""What a 1366×768 display leaves beside the task bar and the title bar."""


class Tour:
    def __init__(self, person, language):
        self.person, self.language, self.faults = person, language, []

    def look(self, name):
        window = self.person.window
        self.person.wait()
        self.person.qtbot.wait(60)
        if folder := os.environ.get("STANDRIG_PICTURES"):
            window.grab().save(str(Path(folder) / f"{self.language}-{name}.png"))
        if window.width() > ROOM[0] or window.height() > ROOM[1]:
            self.faults.append(f"{name}: needs {window.size().toTuple()}")
        if window.message_bar.isVisible():
            self.faults.append(f"{name}: {self.person.message}")
        for each in window.findChildren(QAbstractButton):
            if each.isVisible() and each.text() and each.width() < each.sizeHint().width():
                self.faults.append(f"{name}: “{each.text()}” is clipped")
        if self.language == "ru":
            self.faults += [f"{name}: “{text}” is English" for text in self._texts() if _is_english(text)]

    def look_through(self, name, tabs):
        for index in range(tabs.count()):
            if tabs.isTabVisible(index):
                tabs.setCurrentIndex(index)
                self.look(f"{name}-{index}")
        tabs.setCurrentIndex(0)

    def _texts(self):
        window = self.person.window
        yield from (each.text() for kind in (QLabel, QAbstractButton) for each in window.findChildren(kind))
        yield from (each.title() for each in window.findChildren(QGroupBox))
        yield from (tabs.tabText(n) for tabs in window.findChildren(QTabWidget) for n in range(tabs.count()))


def _is_english(text):
    return catalogue("ru").get(text, text) != text or (
        re.search("[a-z]{3,} [a-z]{3,}", text) and not re.search("[а-я]", text)
    )


@pytest.fixture(params=["en", "ru"])
def tour(request, simulated, person):
    person.window.resize(*ROOM)
    person.open("settings").language.set_value(request.param)
    person.click("Apply")
    QApplication.processEvents()
    visit = Tour(person, request.param)
    yield visit
    assert visit.faults == []


def test_setting_up(tour):
    person = tour.person
    tour.look("settings")
    person.open("start")
    tour.look("start")
    person.click(tr("Choose a simulated test"))
    person.click(tr("Check"))
    tour.look_through("new-test", person.screen.findChild(QTabWidget))
    stand = person.open("stand")
    person.click(tr("Connect"))
    person.wait(lambda: stand.monitor.channels.texts()[0][2] != "—")
    tour.look("stand")
    stand.tabs.setCurrentIndex(1)
    for section in range(stand.editor.sections.count()):
        stand.editor.sections.setCurrentRow(section)
        tour.look(f"stand-form-{section}")
    assert stand.editor.form.value().name == "sim-water"


def test_running(tour):
    person, workspace = tour.person, tour.person.window.workspace
    workspace.go("run", job=job_of("cavitation", openings=[100], points=5), pace=600)
    session = workspace.test.session
    person.wait(lambda: sum(point.sweep == 3 for point in session.view.points) > 3)
    session.clock.pace = 1
    tour.look_through("run", person.screen.board.tabs)
    session.clock.pace = None
    person.wait(lambda: workspace.stand_user is None)
    tour.look("run-ended")
    assert session.view.status == "complete"


@pytest.mark.parametrize("stand", ["sim-hand-valved", "sim-manual"])
def test_running_by_hand(tour, stand):
    person, workspace = tour.person, tour.person.window.workspace
    workspace.go("run", job=job_of("kv-by-hand", stand), pace=300)
    session = workspace.test.session
    person.wait(lambda: session.view.points)
    person.wait(lambda: session.view.settling_left)
    person.screen.board.simulator.technician.setChecked(False)
    person.wait(lambda: session.view.prompt or (len(session.view.points) > 1 and session.view.target))
    person.qtbot.wait(300)
    tour.look(f"run-{stand}")
    person.click(tr("Stop"), person.window)
    person.wait(lambda: workspace.stand_user is None)
    tour.look(f"stopped-{stand}")
    person.open("start")
    tour.look("start-unfinished")
    assert session.view.status == "aborted"


def test_reviewing(tour, simulated):
    person, workspace = tour.person, tour.person.window.workspace
    review = person.open("review")
    tour.look("search")
    for name, run in simulated.items():
        workspace.go("review", runs=[run])
        person.wait()
        review.detail.points.table.selectRow(3)
        tour.look(f"review-{name}")
        assert review.detail.points.samples.chart
    workspace.go("review", runs=[simulated["cavitation"], simulated["kv"]])
    person.wait()
    tour.look_through("review", review.detail.tabs)
    workspace.go("export", runs=[simulated["cavitation"]])
    tour.look("export")


def test_journals_and_calculations(tour, tmp_path):
    person = tour.person
    screen = person.open("import")
    person.will_pick(write_journal(tmp_path / "journal.csv"))
    person.click(tr("Open a file"))
    tour.look_through("import", next(t for t in screen.findChildren(QTabWidget) if t is not screen.outputs))
    person.type(screen.valve.editors["dn"], "50")
    person.click(tr("Reduce"))
    tour.look("import-result")
    screen = person.open("calculations")
    for name, page in screen.pages.items():
        screen.tabs.setCurrentWidget(page)
        person.click(tr("Calculate"))
        tour.look(f"calc-{name}")
        assert page.chart.chart
