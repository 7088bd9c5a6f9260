"""Whole days' work, by mouse and keyboard."""

import time

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from standrig.store import review

from ..journals import write_journal


def turn_toward(board, target, step):
    """One touch of a handwheel, the way that the instruction says."""
    too_low = target.actual < target.value
    opening = too_low != (target.actuator == "back_pressure")
    QTest.mouseClick(board.simulator.turns[step if opening else -step], Qt.MouseButton.LeftButton)


def test_a_technician_runs_a_kv_test_by_hand(person, archive):
    person.open("start")
    person.click("Choose a simulated test")
    form = person.screen
    form.plans.set_value("kv-by-hand")
    person.type(form.valve.editors["designation"], "<b>7</b>")
    person.type(form.valve.editors["rated_travel"], "25,0")
    person.type(form.occasion.editors["operator"], "Operator 1")
    person.click("I turn the simulated valves myself")
    person.type(form.settings.editors["openings"], "100")
    person.click("Check")
    assert person.sees("The test takes about")
    person.click("Start the test")

    board, instructions, touched = person.screen.board, set(), 0.0
    session = board.session
    deadline = time.monotonic() + 200
    while (view := session.view).phase != "ended":
        assert time.monotonic() < deadline, view.instruction
        person.qtbot.wait(5)
        board.refresh()
        instructions.add(board.card.instruction.text())
        session.clock.pace = 3000 if view.settling_left else 600
        target, now = view.target, session.clock.now()
        if view.prompt:
            person.confirm(session)
        elif target and target.actual is not None and view.settling_left is None and now > touched + 6:
            miss = abs(target.actual - target.value)
            if miss > 0.7 * target.tolerance:
                share = miss / max(target.value, target.tolerance)
                far = miss > 0.06 if target.role == "stroke" else share > 0.5
                near = miss < 0.012 if target.role == "stroke" else share < 0.1
                turn_toward(board, target, 5.0 if far else 0.2 if near else 1.0)
                touched = now
    person.wait(lambda: person.window.workspace.stand_user is None)
    assert any(text.startswith("Open the supply valve until ΔP is") for text in instructions), instructions
    person.wait(lambda: person.sees("The rated capacity Kvy is"))
    person.click("Review the result")

    run = archive.run(session.view.run)
    assert (run.status, run.setup.valve.designation, len(run.points)) == ("complete", "<b>7</b>", 5)
    assert run.current.result.positions[-1].mean == pytest.approx(40, rel=0.01)
    assert person.sees("<b>7</b>")
    assert person.sees("SIMULATED")


def test_a_metrologist_excludes_a_point_and_approves(person, archive, tmp_path):
    journal = write_journal(tmp_path / "journal.csv")
    journal.write_text(journal.read_text() + "\n1,100,680,500,180,20,50")
    screen = person.open("import")
    person.will_pick(journal)
    person.click("Open a file")
    person.type(screen.valve.editors["designation"], "CV 50")
    person.type(screen.valve.editors["dn"], "50")
    person.click("Store as a run")
    person.wait(lambda: person.window.current == "review")
    person.click("All runs")
    search, detail = person.screen.search, person.screen.detail
    person.type(search.filters["valve"][1], "nothing like it")
    person.click("Find")
    assert search.table.texts() == []
    person.type(search.filters["valve"][1], "cv 50")
    person.click("Find")
    person.click("Open")

    before = detail.loaded[0][1].positions[-1].mean
    detail.points.table.selectRow(12)
    person.will_answer("Exclude the point", "Reviewer 1", "air in the impulse line")
    person.click("Exclude the point")
    person.will_answer("Approve", "Reviewer 1", "conditions are in the paper journal")
    person.click("Approve")
    assert person.message == ""
    assert person.sees("approved")
    assert "air in the impulse line" in detail.trail.toPlainText()

    run = archive.run(detail.names[0])
    assert (run.standing, len(run.revisions), len(run.excluded)) == ("approved", 2, 1)
    assert run.revisions[0].result.positions[-1].mean == before < 39.7
    assert run.current.result.positions[-1].mean == pytest.approx(40, rel=1e-3)
    person.click("All runs")
    person.click("Verify the records")
    assert "All records match" in person.message


def test_qa_exports_a_passport_in_russian(person, archive, save_journal, tmp_path):
    review.approve(archive, save_journal(), who="Reviewer 1", reason="checked")
    screen = person.open("export")
    screen.language.set_value("ru")
    person.wait()
    assert screen.pages.count() >= 1
    person.click("Copy the passport text")
    assert "Kvy равна 39,8 м³/ч" in QApplication.clipboard().text()
    person.will_pick(tmp_path / "passport.pdf")
    person.click("Save the document")
    text = PdfReader(tmp_path / "passport.pdf").pages[0].extract_text()
    assert "39,8" in text
    assert "ЧЕРНОВИК" not in text
