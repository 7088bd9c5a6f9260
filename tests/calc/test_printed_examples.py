import math

import pytest
from fluids import K_from_f, Kv_to_K

from standrig.api import InputError, ball_valve, flow_path, throttle
from standrig.calc.ball_valve import gas_drop_share

from .examples import codes, example


def test_ball_valve_torque():
    given, by_formula = (ball_valve(example("ball-valve", **kv)).at_angle for kv in ({}, {"kv": ()}))
    assert (given.dp, given.torque, by_formula.torque) == pytest.approx((44.6e3, 102.3, 90.5), rel=0.002)


def test_ball_valve_tables():
    found = ball_valve(example("ball-valve", kv=()))
    assert [row.zeta for row in found.angles] == pytest.approx(
        [2150, 714, 237, 79, 26.2, 8.7, 2.9, 0.96, 0.31]
    )
    assert [row.torque_coefficient for row in found.angles] == [
        0.12,
        0.095,
        0.075,
        0.07,
        0.07,
        0.085,
        0.125,
        0.21,
        None,
    ]
    cam = [dict(found.cam)[lift] for lift in (0.04, 0.1, 0.3, 0.5)]
    assert cam == pytest.approx([31 + 37 / 60, 48 + 14 / 60, 68 + 10 / 60, 77 + 26 / 60], abs=1 / 60)
    assert found.greatest_torque == pytest.approx(0.12 * 0.3**3 * 1e6)
    for dn in (50, 65, 80, 100, 125, 150, 200, 250, 300, 400, 500, 600, 800, 1000, 1200, 1400):
        assert Kv_to_K(ball_valve(example("ball-valve", dn=dn, kv=())).kvy, dn / 1000) == pytest.approx(
            0.315, rel=0.05
        )


def test_ball_valve_in_a_viscous_liquid():
    oil = example("ball-valve", dn=50, kv=(), angle=90, viscosity=504e-6, mass_flow=3000 * math.pi / 1600)
    asked = ball_valve(oil)
    assert (round(asked.reynolds), asked.greatest_torque) == (298, None)
    assert "viscosity_factor_needed" in codes(asked)
    assert round(ball_valve(oil.replace(viscosity_factor=13.5)).at_angle.kv) == 49


def test_ball_valve_on_gas_and_in_a_system():
    shares = [gas_drop_share(*each) for each in ((0.299, 1.4), (0.485, 1.4), (0.45, 1.135))]
    assert shares == pytest.approx([0.1, 0.472, 0.423], abs=0.001)
    flow = 0.299 * 1134 * math.sqrt(1e6 * 12) / 35700
    assert ball_valve(
        example("ball-valve", duty="gas", density=12, mass_flow=flow)
    ).at_angle.dp == pytest.approx(1e5, rel=0.01)
    system = example("ball-valve", kv=(), duty="system", system_pressure=5e5, line_zeta=8.7)
    assert ball_valve(system).at_angle.torque == pytest.approx(0.085 * 0.027 * 2.5e5)


def test_a_measured_slope():
    found = ball_valve(example("ball-valve", kv=[(40, 400), (60, 1204), (80, 2000)]))
    assert [slope.within for slope in found.slopes] == [True, False]
    assert "slope_out_of_tolerance" in codes(found)


def test_the_throttle():
    stages = throttle(example("throttle")).stages
    assert [s.dp / 1e6 for s in stages] == pytest.approx([10, 5, 2.5, 1.25, 0.625, 0.313, 0.156], rel=0.03)
    assert [s.kv for s in stages] == pytest.approx(
        [0.080, 0.113, 0.160, 0.227, 0.320, 0.452, 0.641], rel=0.03
    )
    assert [s.area * 1e6 for s in stages] == pytest.approx(
        [2.67, 3.76, 5.32, 7.57, 10.7, 14.8, 20.3], rel=0.03
    )
    assert all(s.holes >= 2 and s.drill >= 1e-3 and abs(s.area_error) < 0.03 for s in stages)
    by_rule = throttle(example("throttle", stages=None))
    assert (by_rule.stage_count, round(by_rule.exact_stage_count, 2), codes(by_rule)) == (8, 7.06, set())
    assert sum(s.dp for s in by_rule.stages) == pytest.approx(19.85e6)


def test_the_throttle_as_drilled():
    drills = [1.3e-3, 1.5e-3, 1.8e-3, 2e-3, 2.2e-3, 2.5e-3, 3e-3]
    found = throttle(example("throttle", drills=drills, holes=[2, 2, 2, 2, 3, 3, 3]))
    kvs = [s.mu * s.holes * 0.785 * (s.drill * 1e3) ** 2 / 20 for s in found.stages]
    assert found.mass_flow_as_drilled == pytest.approx(
        1.25 / 36 * math.sqrt(19.85e3 / sum(kv**-2 for kv in kvs))
    )
    assert found.geometry.stage_spacing == pytest.approx((0.02, 0.03))
    assert "outside_range" in codes(throttle(example("throttle", dn=50)))


def test_the_flow_path():
    found = flow_path(example("flow-path"))
    assert [piece.zeta for piece in found.pieces] == pytest.approx(
        [0.0068, 0.0541, 0.0276, 0.11, 0.0068], abs=6e-5
    )
    assert (found.zeta, found.kv) == pytest.approx((0.2053, 3494.8), rel=3e-4)
    assert found.pieces[2].own_zeta == pytest.approx(K_from_f(0.027, 0.063, 0.158))
    assert Kv_to_K(found.kv, 0.2) == pytest.approx(found.zeta, rel=0.025)


def test_the_impossible_is_refused_by_name():
    with pytest.raises(InputError, match=r"pieces\[2\].bore.*wider than its pipe"):
        flow_path(example("flow-path", dn=150))
    with pytest.raises(InputError, match=r"outlet_pressure.*below the inlet"):
        throttle(example("throttle", outlet_pressure=21e6))
    with pytest.raises(InputError, match="flash"):
        throttle(example("throttle", temperature=400))
