import math

import pytest
from fluids import Colebrook, size_control_valve_l

from standrig.api import select
from standrig.calc import pipeline

from .examples import codes, example

IEC = example("select")
GLOBE, DUTY = IEC.candidates[0], IEC.duties[0]


def judged(valve=None, duty=None, **changes):
    inputs = IEC.replace(
        candidates=[GLOBE.replace(**valve or {})], duties=[DUTY.replace(**duty or {})], **changes
    )
    return select(inputs).candidates[0]


def failures(candidate):
    return {each.name for each in candidate.criteria if each.passed is False}


@pytest.mark.parametrize(("km", "printed", "regime"), [(0.81, 165, "cavitating"), (0.36, 238, "choked")])
def test_the_iec_examples_and_fluids(km, printed, regime):
    point = judged({"km": km, "kc": km - 0.16}).points[0]
    peer = size_control_valve_l(965.4, 70.1e3, 22120e3, 3.1472e-4, 680e3, 220e3, 0.1, FL=math.sqrt(km))
    assert [point.kv / 0.99] * 2 == pytest.approx([printed, peer], rel=0.002)
    assert point.regime == regime


def test_the_friction_factor_against_colebrook():
    for roughness in (1e-4, 1e-3, 0.01, 0.07):
        for reynolds in (4e3, 2e4, 1e5, 1e6, 1e8):
            peer = Colebrook(reynolds, roughness)
            assert pipeline.friction_factor(reynolds, roughness) == pytest.approx(peer, rel=0.075)
    assert pipeline.friction_factor(1136, 0.001) == pytest.approx(64 / 1136, rel=1e-3)


def test_reducers_by_hand():
    point = judged({"dn": 100}, {"p2": 500e3}).points[0]
    m, area = 4 / 9, math.pi / 400
    reducer = 0.41 * 0.2032 * (0.55556 / 0.62222) ** 2 + point.friction * (1 - m * m) / (8 * 0.258819)
    expander = 0.3047 * 0.55556**2 + point.friction * (1 - m * m) / (8 * 0.130526)
    left = 180e3 * 965.4 / 96.54**2 - (reducer + expander) / (2 * area**2)
    assert point.kv == pytest.approx(3.564e4 / math.sqrt(left), rel=1e-3)
    assert "fittings" in failures(judged({"dn": 40}, {"p2": 500e3}))


def test_viscous_flow_by_hand():
    c0 = 460e3 * 965.4 / 96.54**2
    c = c0 - 965.4 * 500e-6 * 240 * 0.15**1.306 * c0**1.077 / 96.54
    point = judged(liquid=IEC.liquid.replace(viscosity=500e-6)).points[0]
    assert (point.reynolds, point.kv) == pytest.approx((1697.7, 3.564e4 / math.sqrt(c)), rel=1e-4)
    tar = select(IEC.replace(liquid=IEC.liquid.replace(viscosity=0.01)))
    assert tar.candidates[0].points[0].solved_implicitly
    assert "outside_range" in codes(tar)


@pytest.mark.parametrize(
    ("valve", "failed"),
    [
        ({}, set()),
        ({"kc": 0.7}, {"cavitation"}),
        ({"kvy": 400}, {"capacity"}),
        ({"kvy": 400, "characteristic": "equal-percentage"}, set()),
        ({"kvy": 160}, {"capacity", "kv_range"}),
        ({"highest_temperature": 350}, {"temperature"}),
        ({"highest_pressure": 5e5}, {"pressure"}),
        ({"highest_drop": 4e5}, {"drop"}),
        ({"dn": 100}, {"speed"}),
        ({"dn": 200}, {"size"}),
    ],
)
def test_each_criterion(valve, failed):
    candidate = judged({"kc": 0.8} | valve)
    assert (failures(candidate), candidate.passed) == (failed, not failed)


def test_the_ranking_over_two_duty_points():
    sound = GLOBE.replace(kc=0.8)
    catalogue = [GLOBE, sound.replace(name="narrow", rangeability=5), sound.replace(name="sound")]
    found = select(IEC.replace(candidates=catalogue, duties=[DUTY.replace(flow=0.01), DUTY]))
    assert (found.chosen, found.candidates[-1].name) == ("sound", "narrow")
    assert found.candidates[0].points[1].opening == pytest.approx((163.27 / 250 - 0.02) / 0.0098, rel=1e-3)


def test_the_remedies():
    remedies = {each.kind: each for each in judged().remedies}
    assert all(sum(e.dp for e in each.elements) == pytest.approx(460e3) for each in remedies.values())
    assert [e.dp for e in remedies["equal-drop"].elements] == pytest.approx([230e3] * 2)
    equal = 1 - math.sqrt(149.9 / 609.9)
    assert [e.required_kc for e in remedies["equal-kc"].elements] == pytest.approx([equal] * 2)
    assert remedies["orifice"].elements[0].required_kc == pytest.approx(0.65)
    assert max(e.required_kc for e in remedies["pack"].elements[1:]) <= 0.3
    assert remedies["pack"].suffices


@pytest.mark.parametrize(("p2", "said"), [(700e3, "below the inlet"), (60e3, "flash")])
def test_the_impossible_is_refused_by_name(cli, tmp_path, p2, said):
    text = cli("calc", "select", "--example").out.replace("220 kPa abs", f"{p2} Pa abs")
    (tmp_path / "in.toml").write_text(text, encoding="utf-8")
    printed = cli("calc", "select", tmp_path / "in.toml")
    assert (printed.status, "duties[1].p2" in printed.err, said in printed.err) == (2, True, True)
