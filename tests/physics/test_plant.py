import math

import pytest
from fluids.friction import Colebrook
from hypothesis import given
from hypothesis import strategies as st
from standrig.sim.physics.loop import LoopSpec
from standrig.sim.physics.plant import Plant

from standrig.base.clock import SimulatedClock
from standrig.base.errors import InputError
from standrig.method.setup import PipeSet, Prediction, Setup, Valve

BORE_AREA = math.pi / 4 * 0.05**2


def plant_for(procedure, truth=None, medium="water", clock=None, **valve):
    pipes = PipeSet(tap_before=0.1, tap_after=0.25)
    setup = Setup(procedure=procedure, medium=medium, valve=Valve(dn=50, **valve), pipes=pipes)
    return Plant(LoopSpec(), setup, truth or {}, clock or SimulatedClock())


def settle(plant, **positions):
    for role, position in positions.items():
        plant.move(role, position, at_once=True)
    return plant.state()


def zeta_of(state):
    return 2 * state.dp * BORE_AREA**2 / (state.volume_flow**2 * state.density)


def test_kv_is_the_flow_in_m3_per_hour_at_one_kgf_per_cm2():
    state = settle(plant_for("kv", {"kvy": 63}), supply=0.7, back_pressure=0.5)
    assert state.volume_flow * 3600 == pytest.approx(
        63 * math.sqrt(state.dp / 98_066.5 * 1000 / state.density)
    )


def test_water_leaves_the_line_at_kc_and_gains_nothing_past_km():
    plant = plant_for("cavitation", {"kvy": 10, "kc": 0.5, "km": 0.75})
    states = [settle(plant, supply=1, back_pressure=step / 200) for step in range(20, 201)]
    ratios = [state.dp / (state.p1 - 2339) for state in states]
    kvs = [state.volume_flow * 35_650 * math.sqrt(state.density / state.dp) for state in states]
    clear_of_onset = [(kv, ratio) for kv, ratio in zip(kvs, ratios, strict=True) if abs(ratio - 0.5) > 0.005]
    assert all((kv > 9.9999) == (ratio < 0.5) for kv, ratio in clear_of_onset)
    choked = [state.mass_flow for state, ratio in zip(states, ratios, strict=True) if ratio > 0.751]
    assert len(choked) > 5
    assert choked == pytest.approx([max(state.mass_flow for state in states)] * len(choked))


def test_joined_pipes_lose_what_colebrook_says():
    state = settle(plant_for("pipe"), supply=0.6, back_pressure=0.5)
    reynolds = state.volume_flow / BORE_AREA * 0.05 / 1.003e-6
    assert zeta_of(state) == pytest.approx(Colebrook(reynolds, 0.002) * 7, rel=1e-3)


def test_a_shut_off_valve_adds_its_zeta_to_the_pipes():
    plant = plant_for("zeta", {"zeta": 2.0})
    state = settle(plant, supply=0.6, back_pressure=0.5)
    assert zeta_of(state) == pytest.approx(2.0 + 7 * plant.loop.friction_factor(state.mass_flow), rel=1e-4)


def test_a_prediction_is_mounted_as_predicted():
    plant = plant_for("kv", prediction=Prediction(source="ball-valve", kv=((50, 10), (100, 40))))
    assert [plant.valve.kv(h) for h in (0.5, 0.75, 1)] == pytest.approx([10, 20, 40])


def test_choked_air_follows_fliegners_formula():
    plant = plant_for("safety", {"alpha": 0.8}, "air", seat_diameter=0.02, set_pressure=6e5)
    state = settle(plant, supply=0.3)
    assert state.mass_flow == pytest.approx(0.0404 * 0.8 * math.pi * 1e-4 * state.p1 / 293.15**0.5, rel=1e-3)


@pytest.mark.parametrize("medium", ["water", "air"])
def test_a_safety_valve_pops_and_blows_down(medium):
    plant = plant_for("safety", medium=medium, seat_diameter=0.02, set_pressure=1e6)
    flows = [settle(plant, supply=mpa / 2.5).mass_flow for mpa in (0.95, 1.05, 0.95, 0.85, 0.95)]
    assert [flow > 0 for flow in flows] == [False, True, True, False, False]


def test_a_check_valve_lifts_with_the_flow_and_shuts_against_it():
    plant = plant_for("check", {"zeta": 3})
    states = [settle(plant, supply=supply) for supply in (0.02, 0.1, 0.5)]
    assert 0 < states[0].stroke < states[1].stroke < states[2].stroke == 100
    assert zeta_of(states[0]) > zeta_of(states[1]) > zeta_of(states[2]) > 3
    plant.remount(reverse=True)
    assert plant.state().mass_flow == 0
    plant.remount(reverse=True, forced_open=True)
    assert zeta_of(plant.state()) > 1.1 * zeta_of(states[2])


def test_the_stroke_lags_by_its_time_constant():
    clock = SimulatedClock()
    plant = plant_for("kv", clock=clock)
    plant.move("stroke", 0)
    clock.sleep(1.5)
    assert plant.state().stroke == pytest.approx(100 / math.e)


position = st.floats(0, 1)


@given(
    st.sampled_from(["zeta", "pipe", "kv", "safety", "check"]),
    st.sampled_from(["water", "air"]),
    st.fixed_dictionaries(dict.fromkeys(("pump", "supply", "back_pressure", "stroke"), position)),
)
def test_pressure_falls_along_the_loop_at_any_setting(procedure, medium, positions):
    state = settle(plant_for(procedure, medium=medium), **positions)
    assert 2.5e6 + 101_325 >= state.p1 >= state.p2 - 1e-3 >= 101_324
    assert state.mass_flow >= 0


@pytest.mark.parametrize(
    ("truth", "named"), [({"kv": 3}, "kvy"), ({"kc": 0.8, "km": 0.7}, "below km"), ({"zeta": -1}, "zeta")]
)
def test_an_impossible_truth_is_refused_by_name(truth, named):
    with pytest.raises(InputError, match=named):
        plant_for("kv", truth)
