"""Whatever goes wrong, the stand ends safe and the record tells the truth."""

import sqlite3
from itertools import pairwise

import pytest
from sqlalchemy import event

from standrig.base.clock import RealClock
from standrig.base.errors import StandrigError
from standrig.base.quality import Quality
from standrig.running.session import Session
from standrig.stand.rig import Rig
from standrig.stand.standfile import load_stand

from ..simulating import job_of, simulate
from ..wire.lines import until

WATER = load_stand("sim-water")


def run_until_second_point(archive, then, stand=WATER, **options):
    def on_event(news):
        if news["event"] == "point" and not struck and news["key"].endswith("/2"):
            struck.append(True)
            then(session)

    struck = []
    session = Session(archive, job_of("kv", stand, openings=[100], points=5), on_event=on_event, **options)
    session.start()
    return session


def ended_safely(session, archive, status="aborted"):
    assert session.join(120)
    positions = [session.simulation.handwheel(role) for role in ("supply", "back_pressure")]
    assert (positions, archive.run(session.view.run).status) == ([0, 1], status)
    return str(session.view.alarm)


def test_stop(archive):
    assert ended_safely(run_until_second_point(archive, Session.stop), archive) == "Stopped by the operator."


def test_an_exception(archive):
    assert "Traceback" not in ended_safely(run_until_second_point(archive, lambda _: 1 / 0), archive)


def test_a_tripped_limit(archive):
    def shut_the_outlet(session):
        session.simulation.turn("back_pressure", 0)

    stand = WATER.replace(limits=WATER.limits.replace(p1=1e6))
    assert "beyond the stand's limit of 1000 kPa" in ended_safely(
        run_until_second_point(archive, shut_the_outlet, stand), archive
    )


def test_a_lost_guarded_channel_and_its_gap_in_the_record(archive):
    def spoil(session):
        session.simulation.servers["scanner"].inject("short", count=None)

    session = run_until_second_point(archive, spoil)
    assert "so its limit is unguarded" in ended_safely(session, archive)
    last = archive.samples(session.view.run).iloc[-1]
    assert last.isna()["P1"]
    assert last["P1 quality"] != Quality.GOOD


def test_a_failed_step_does_not_keep_the_next_from_being_made(archive):
    def jam_the_supply(session):
        module = session.simulation.devices["outputs"]
        obey = module.write
        module.write = lambda address, value: address == 0 or obey(address, value)
        session.stop()

    session = run_until_second_point(archive, jam_the_supply)
    assert session.join(120)
    assert session.simulation.handwheel("back_pressure") == 1
    assert "shut the supply valve by hand" in str(session.view.alarm)


def test_actuators_keep_to_their_ramp(archive):
    seen = []
    slow = WATER.actuators | {"supply": WATER.actuators["supply"].replace(ramp=0.5)}
    session = Session(
        archive,
        job_of("kv", WATER.replace(actuators=slow), openings=[100], points=2),
        on_scan=lambda scan: seen.append((scan.time, session.simulation.handwheel("supply"))),
    )
    session.run()
    rates = [abs(b[1] - a[1]) / (b[0] - a[0]) for a, b in pairwise(seen)]
    # The module moves in steps of 0.1 %, which at two scans a second can add 0.001.
    assert 0.004 < max(rates) < 0.0061


def test_faults_on_the_wire_leave_the_result_right(archive):
    kinds = ("exception", "short", "reset", "noise")
    faults = [{"link": "scanner", "kind": kind, "after": 40} for kind in kinds]
    faults += [{"link": "plc", "kind": kind, "after": 30, "address": 16} for kind in kinds[:3]]
    links = {name: k.replace(settings=k.settings | {"timeout": "0.5 s"}) for name, k in WATER.links.items()}
    stand = WATER.replace(
        simulation={"faults": faults}, links=links, limits=WATER.limits.replace(lost_after=60)
    )
    view = simulate(archive, job_of("kv", stand, openings=[100]))
    assert (view.status, view.result.positions[0].mean) == ("complete", pytest.approx(40, rel=0.005))
    assert archive.samples(view.run).isna().any(axis=None)


def test_measuring_a_position_again(archive):
    session = run_until_second_point(archive, Session.repeat_position)
    ended_safely(session, archive, "complete")
    run = archive.run(session.view.run)
    assert (run.current.result.positions[0].n, len(run.points) - len(run.excluded)) == (5, 5)
    assert run.excluded


def test_a_locked_database_pauses_safely_and_the_test_goes_on(archive, own_home):
    other = sqlite3.connect(next(own_home.glob("*.sqlite*")).with_suffix(".sqlite"), check_same_thread=False)
    session = run_until_second_point(archive, lambda _: other.execute("BEGIN IMMEDIATE"), attended=True)
    until(lambda: session.view.phase == "paused", 90)
    assert "locked" in str(session.view.alarm)
    assert session.simulation.handwheel("supply") == 0
    other.close()
    session.pause(False)
    ended_safely(session, archive, "complete")
    run = archive.run(session.view.run)
    assert len(run.points) == 5
    assert "alarm" in [action.kind for action in run.actions]


def test_a_full_disk_is_an_alarm_and_never_a_complete_run(archive):
    def fill_the_disk(_):
        # SQLite answers a page limit exactly as it does a full disk.
        event.listen(
            archive.database.engine, "checkout", lambda raw, *_: raw.execute("PRAGMA max_page_count=1")
        )

    session = run_until_second_point(archive, fill_the_disk)
    assert "is full" in ended_safely(session, archive, "interrupted")


def test_one_stand_has_one_driver():
    stand = load_stand("example-manual")
    with Rig(stand, RealClock()), pytest.raises(StandrigError, match="in use"):
        Rig(stand, RealClock())
