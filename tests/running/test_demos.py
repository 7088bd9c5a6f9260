"""Whole tests through the real drivers, against the simulator's hidden truth."""

import pytest

from standrig.stand.standfile import load_stand

from ..simulating import job_of, simulate

FAULTS = {
    "not_settled",
    "stroke_moved",
    "step_too_small",
    "too_few_points",
    "sweep_incomplete",
    "dp_mismatch",
}


def codes(result):
    return {each.code for each in result.findings}


def test_the_demo(cli):
    result = cli("demo", "--json", "--set", "kvy=38", "--set", "kc=0.45", "--set", "km=0.7").json
    assert [each["opening"] for each in result["cavitation"]] == [5, *range(10, 101, 10)]
    for position, found in zip(result["positions"], result["cavitation"], strict=True):
        assert position["mean"] == pytest.approx(38 * (0.02 + 0.0098 * position["opening"]), rel=0.01)
        assert (found["kc_refined"], found["km_refined"]) == pytest.approx((0.45, 0.7), abs=0.04)
        assert (found["kc"], found["km"]) == pytest.approx((0.45, 0.7), abs=0.07)
        assert [min(s["positive_run"], s["choked"]) >= 5 for s in found["sweeps"]] == [True] * 3
    assert not FAULTS & {each["code"] for each in result["findings"]}

    (listed,) = cli("runs", "--json").json
    assert (listed["run"], listed["status"]) == (result["run"], "complete")
    shown = cli("show", result["run"], "--json").json
    assert all(shown[key] == result[key] for key in ("positions", "cavitation", "passport", "findings"))
    assert "SIMULATED" in cli("show", result["run"]).out


@pytest.mark.parametrize("sweep_kind", ["constant-p1", "rising-p1"])
@pytest.mark.parametrize(("seed", "kvy", "kc", "km"), [(2, 25, 0.35, 0.6), (3, 55, 0.6, 0.8)])
def test_other_valves_in_both_sweeps(archive, sweep_kind, seed, kvy, kc, km):
    truth = {"seed": seed, "kvy": kvy, "kc": kc, "km": km}
    result = simulate(
        archive, job_of("cavitation", truth=truth, openings=[100], sweep_kind=sweep_kind)
    ).result
    found = result.cavitation[0]
    assert result.positions[0].mean == pytest.approx(kvy, rel=0.01)
    assert (found.kc_refined, found.km_refined) == pytest.approx((kc, km), abs=0.04)
    assert (found.kc, found.km) == pytest.approx((kc, km), abs=0.07)


@pytest.mark.parametrize(
    ("plan", "name", "value"),
    [
        ("zeta", "zeta", 4.2),
        ("zeta-air", "zeta", 6),
        ("zeta-large", "zeta", 1.5),
        ("check", "zeta", 2),
        ("safety", "alpha", 0.55),
        ("safety-water", "alpha", 0.35),
        ("kv-air", "kvy", 12),
    ],
)
def test_a_demo_finds_the_truth(archive, plan, name, value):
    view = simulate(archive, job_of(plan, truth={name: value}))
    full = next(p for p in view.result.positions if p.opening == 100 and not p.forced_open)
    assert view.status == "complete"
    assert full.mean == pytest.approx(value, rel=0.02)
    assert not FAULTS & codes(view.result)
    assert (view.result.reynolds_threshold is not None) == (plan == "zeta-large")


def test_a_safety_valve_pops_and_blows_down(simulated, archive):
    cycles = archive.run(simulated["safety"]).current.result.cycles
    assert len(cycles) == 5
    assert all(0.8e6 < c.reseat_pressure < 1e6 <= c.popping_pressure < c.full_lift_pressure for c in cycles)


def test_a_leaking_seat_stops_the_test(archive):
    view = simulate(archive, job_of("safety", truth={"leak": 2}))
    assert view.status == "aborted"
    assert "leak_exceeded" in codes(view.result)


def test_a_controlled_check_valve_is_forced_open_both_ways(simulated, archive):
    result = archive.run(simulated["check"]).current.result
    forced = {each.forced_open: each.upper for each in result.positions if each.forced_open}
    assert result.passport.zeta_forced_open == forced["reverse"] > forced["forward"]


def test_a_later_zeta_test_picks_up_the_pipe_test(simulated, archive):
    roughness = simulate(archive, job_of("zeta")).result.roughness
    assert (roughness.run, roughness.measured_on is None) == (simulated["pipe"], False)


@pytest.mark.parametrize("stand", ["sim-hand-valved", "sim-manual"])
def test_stands_worked_by_hand(archive, stand):
    result = simulate(archive, job_of("kv-by-hand", stand)).result
    assert [each.mean for each in result.positions] == pytest.approx([20.4, 40], rel=0.01)


@pytest.mark.parametrize("timed", [False, True])
def test_flow_by_filling_a_vessel(archive, timed):
    stand = load_stand("sim-manual")
    name, meter = next(iter(stand.sensors_of("flow").items()))
    vessel = meter.replace(signal="vessel", unit="l", range=(0, 1000), resolution=0.5)
    job = job_of("kv-by-hand", stand.replace(sensors=stand.sensors | {name: vessel}), time_vessel=timed)
    view = simulate(archive, job)
    assert view.result.positions[-1].mean == pytest.approx(40, rel=0.01)
    assert all(point.fill_time for point in view.points)


def test_a_finding_is_raised_while_the_valve_is_still_mounted(archive):
    events = []
    simulate(archive, job_of("kv", openings=[100], settling="20 s"), on_event=events.append)
    kinds = [each.get("code") or each["event"] for each in events]
    assert kinds[kinds.index("point") + 1] == "not_settled"
