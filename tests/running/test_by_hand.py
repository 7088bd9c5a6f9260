"""A person's slips at a hand-valved stand."""

from standrig.running.session import Session

from ..simulating import job_of
from ..wire.lines import until


def test_a_supply_step_skipped_with_no_flow_is_asked_for_again(archive):
    def next_target(wanted):
        view = session.view
        if view.prompt:
            session.answer(view.prompt.id)
        elif view.target and view.target.role == "stroke":
            session.simulation.turn("stroke", 1.0)
        return view.target and view.target.role == wanted

    session = Session(archive, job_of("kv-by-hand", openings=[100]), pace=1000)
    session.simulated_technician = False
    session.start()
    try:
        until(lambda: next_target("dp"))
        session.go_on()
        skipped = session.clock.now()
        until(lambda: session.clock.now() > skipped + 60)
        assert session.view.target.actuator == "supply"
    finally:
        session.stop()
        session.simulated_technician = True
        session.join()
