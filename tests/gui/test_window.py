import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QListView

from standrig.base.errors import InputError
from standrig.base.language import set_language
from standrig.base.units import unit
from standrig.gui.run.history import History
from standrig.gui.widgets.number_field import NumberField
from standrig.stand.standfile import load_stand

from ..journals import write_journal
from ..simulating import job_of


def start(person, points=1, pace=600):
    workspace = person.window.workspace
    workspace.go("run", job=job_of("kv", openings=[100], points=5), pace=pace)
    session = workspace.test.session
    person.wait(lambda: len(session.view.points) >= points)
    return session


def wait_for_the_end(person):
    person.wait(lambda: person.window.workspace.stand_user is None)


@pytest.mark.parametrize("language", ["en", "ru"])
def test_a_number_field_takes_either_mark_and_refuses_the_rest(qtbot, language):
    set_language(language)
    field = NumberField(unit("kPa"))
    qtbot.addWidget(field)
    for written in ("1,6", "1.6"):
        field.edit.setText(written)
        assert field.value() == 1600
    for written in ("1,6,2", "1.6x", "nan"):
        field.edit.setText(written)
        assert field.edit.property("look") == "refused"
        with pytest.raises(InputError):
            field.value()


def test_the_stop_key_works_on_any_screen_and_the_run_resumes_from_home(person, archive):
    session = start(person, 2)
    person.open("settings")
    person.press(Qt.Key.Key_F12)
    wait_for_the_end(person)
    assert session.view.status == "aborted"
    assert session.simulation.handwheel("supply") == 0
    person.wait(lambda: person.sees("Stopped by the operator."))
    assert person.screen.board.readings.values["flow"].text() == "—"
    person.open("start")
    person.click("Resume the test")
    person.screen.board.simulator.pace.set_value(None)
    wait_for_the_end(person)
    run = archive.run(session.view.run)
    assert (run.status, len(run.points)) == ("complete", 5)


def test_the_stop_key_works_over_a_file_dialog(person, tmp_path):
    def stop_and_choose():
        dialog = QApplication.activeModalWidget()
        try:
            dialog.activateWindow()
            person.wait(dialog.isActiveWindow)
            QTest.keyClick(dialog, Qt.Key.Key_F12)
            person.type(dialog, str(write_journal(tmp_path / "chosen.csv")))
            dialog.accept()
        finally:
            dialog.hide()

    session = start(person)
    session.clock.pace = 1
    person.open("import")
    QTimer.singleShot(0, stop_and_choose)
    person.click("Open a file")
    wait_for_the_end(person)
    assert (session.view.status, person.window.current) == ("aborted", "run")
    assert "chosen.csv" in person.window.screens["import"].name.text()


def test_the_file_dialog_of_a_running_test_is_legible_and_in_russian(person):
    def look():
        dialog = QApplication.activeModalWidget()
        try:
            places = dialog.findChild(QListView, "sidebar").grab().toImage()
            seen["lightness"] = places.pixelColor(places.rect().center()).lightness()
            seen["labels"] = [each.text() for each in dialog.findChildren(QLabel)]
        finally:
            dialog.reject()

    seen = {}
    person.open("settings").language.set_value("ru")
    person.click("Apply")
    start(person).clock.pace = 1
    person.open("import")
    QTimer.singleShot(0, look)
    person.click("Открыть файл")
    assert seen["lightness"] > 200
    assert {text.isascii() for text in seen["labels"]} == {False}


def test_pause_and_repeat_keys(person):
    session = start(person)
    person.press(Qt.Key.Key_F7)
    person.wait(lambda: person.sees("Paused."))
    taken = len(session.view.points)
    person.press(Qt.Key.Key_F6)
    person.press(Qt.Key.Key_F7)
    session.clock.pace = None
    wait_for_the_end(person)
    assert [n for n, point in enumerate(session.view.points, 1) if point.excluded] == [taken]
    assert session.view.result.positions[0].n == 5


def test_closing_the_window_makes_the_stand_safe(person, archive):
    session = start(person)
    person.window.close()
    assert archive.run(session.view.run).status == "aborted"
    assert session.simulation.handwheel("supply") == 0


def test_language_and_units_change_while_a_test_runs(person):
    session = start(person, pace=200)
    settings = person.open("settings")
    settings.language.set_value("ru")
    settings.units["pressure_unit"].set_value("kgf/cm2")
    person.click("Apply")
    person.open("run")
    assert person.sees("ΔP, кгс/см²")
    assert session.view.status is None


def test_a_stand_edited_in_forms_is_saved_and_moved_by_hand(person):
    screen = person.open("stand")
    person.type(screen.editor.form.editors["name"], "Стенд 2")
    person.type(screen.editor.form.editors["limits"].editors["dp"], "2000,5")
    person.click("Save the stand")
    saved, shipped = load_stand(screen.choice.value()), load_stand("sim-water")
    assert (saved.name, saved.limits.dp) == ("Стенд 2", 2000500)
    assert saved.sensors == shipped.sensors
    person.click("Test the connection")
    assert screen.remarks.texts()[0] == ["✔ The stand is ready."]

    screen.tabs.setCurrentWidget(screen.monitor)
    person.click("Connect")
    control = screen.monitor.control
    person.wait(lambda: control.scan)
    person.click("Zero the transducers")
    person.wait(lambda: "Zero corrections" in person.message)
    control.move("supply", 0.1)
    person.wait(lambda: control.positions.get("supply") == pytest.approx(0.1))
    person.open("start")
    wait_for_the_end(person)


def test_a_wrong_field_is_named_without_a_traceback(person):
    screen = person.open("new-test")
    person.type(screen.valve.editors["dn"], "fifty")
    person.click("Start the test")
    assert person.message == "Nominal size DN: “fifty” is not a number"


def test_a_curve_is_read_both_ways(simulated, person):
    person.window.workspace.go("review", runs=[simulated["safety"]])
    person.wait()
    curves = person.screen.detail.curves
    person.type(curves.given_x, "60")
    alpha = curves.found_y.text().split("= ")[1]
    person.type(curves.given_y, alpha)
    assert float(curves.found_x.text().split("= ")[1]) == pytest.approx(60, abs=0.1)
    person.type(curves.given_x, "5")
    assert "outside the measured range" in curves.found_y.text()


def test_a_pasted_table_needs_its_units_and_remembers_them(person, qapp):
    qapp.clipboard().setText(
        "Расход\tПерепад, кПа\n" + "".join(f"{n * 4},0\t{n * n}\n" for n in range(5, 11))
    )
    screen = person.open("import")
    person.click("Paste")
    person.type(screen.valve.editors["dn"], "50")
    person.click("Reduce")
    assert "the unit is missing" in person.message
    screen.mapping.units["q"].set_value("m3/h")
    person.click("Reduce")
    assert "Kvy is 39.6 m³/h" in screen.result.toPlainText()
    screen.mapping.units["q"].set_value(None)
    person.click("Paste")
    assert screen.mapping.units["q"].value() == "m3/h"


def test_a_calculation_goes_to_the_simulator(person):
    screen = person.open("calculations")
    screen.tabs.setCurrentWidget(screen.pages["flow-path"])
    person.click("To the simulator")
    assert person.window.current == "new-test"
    assert person.screen.valve.value().prediction.source == "flow-path"


def test_a_spike_survives_in_the_twelve_hour_trend():
    history = History(1)
    for second in range(5000):
        history.add(second, [9.0 if second == 1234 else None if second == 7 else 1.0])
    values = history.outline(12 * 3600)[1]
    assert (values.min(), values.max()) == (1, 9)


def test_a_double_press_of_f5_counts_once(person, monkeypatch):
    session, presses = start(person), []
    monkeypatch.setattr(session, "go_on", lambda: presses.append(True))
    monkeypatch.setattr("standrig.gui.run.board._DOUBLE_PRESS", 60)
    for _ in range(2):
        person.press(Qt.Key.Key_F5)
    assert presses == [True]
