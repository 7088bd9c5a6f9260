"""Each test's reduction, on points worked out by hand."""

import json
import math
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from standrig.base.errors import InputError
from standrig.method.points import Accuracy, Point
from standrig.method.reduction import reduce, reduce_together
from standrig.method.setup import PipeSet, Roughness

from .valves import DENSITY, ROOM, codes, kv_points, setup, zeta_points

AREA = math.pi / 4 * 0.05**2
PIPES = PipeSet(bore=0.05, tap_before=0.1, tap_after=0.25)
LINEAR = {"kvy": 40, "characteristic": "linear"}


def with_values(values):
    return [kv_points(value, count=n + 1)[-1] for n, value in enumerate(values)]


def nozzle_flow(area, p1, p2):
    """kg/s of air through an isentropic nozzle, by way of the Mach number at its throat."""
    mach = min(math.sqrt(5 * ((p1 / p2) ** (2 / 7) - 1)), 1)
    return area * p1 * math.sqrt(1.4 / (287.05 * ROOM)) * mach * (1 + mach**2 / 5) ** -3


def test_kv_is_the_lower_bound():
    position = reduce(with_values([39, 40, 41, 40, 40]), setup("kv")).positions[0]
    assert (position.mean, position.sigma) == pytest.approx((40, math.sqrt(0.5)))
    assert position.accepted == pytest.approx(40 - 3 * math.sqrt(0.5))
    assert (position.kv_iec, position.cv) == pytest.approx((40.336, 46.63), rel=1e-3)


def test_three_sigma_drops_a_point_only_from_many_and_grubbs_warns_of_it_among_few():
    many = reduce(with_values([40, 40.1, 39.9] * 5 + [45]), setup("kv")).positions[0]
    assert (many.n, many.points[-1].rejected, many.mean) == (15, True, pytest.approx(40))
    few = reduce(with_values([40, 40.1, 39.9] * 2 + [45]), setup("kv"))
    assert few.positions[0].n == 7
    assert "suspect_outlier" in codes(few)


def test_one_point_has_no_accepted_value():
    result = reduce(kv_points(40, count=1), setup("kv"))
    assert (result.positions[0].sigma, result.passport.kvy) == (None, None)
    assert "too_few_points" in codes(result)


def test_the_band_and_the_rangeability():
    measured = {5: 3.5, 20: 8.64, 50: 20.4, 100: 40}
    points = [point for opening, kv in measured.items() for point in kv_points(kv, opening)]
    result = reduce(points, setup("kv", valve=LINEAR))
    rows = result.characteristic.rows
    assert [row.in_band for row in rows] == [False, True, True, True]
    assert rows[2].deviation_percent == pytest.approx(10 * (1 / 0.51) ** 0.2)
    assert result.characteristic.rangeability == pytest.approx(40 / 8.64)
    assert "characteristic_out_of_band" in codes(result)


def test_two_samples_give_the_safe_one():
    assert reduce(kv_points(40) + kv_points(39, sample="2"), setup("kv")).passport.kvy == pytest.approx(39)
    together = reduce_together([(zeta_points(zeta), setup("zeta")) for zeta in (4, 5)])
    assert together.passport.zeta == pytest.approx(5)
    assert "too_few_samples" not in {finding.code for finding in together.findings}
    with pytest.raises(InputError, match="DN"):
        reduce_together([(zeta_points(4), setup("zeta")), (zeta_points(4), setup("zeta", 80))])


@pytest.mark.parametrize(("documented", "verdict"), [(5.1, "pass"), (4.9, "fail"), (None, None)])
def test_confirming_a_serial_valve(documented, verdict):
    confirming = setup("zeta", valve={"zeta": documented}, purpose="confirmation")
    assert reduce(zeta_points(5), confirming).verdict == verdict


@given(st.floats(0.5, 500))
def test_kv_and_zeta_of_the_same_points_agree(kv):
    zeta = reduce(kv_points(kv), setup("zeta")).positions[0].mean
    assert 5.04e4 * AREA / math.sqrt(zeta) == pytest.approx(kv, rel=2e-3)


def test_a_ball_valves_zeta_needs_the_logarithmic_curve():
    table = {20: 1000, 30: 370, 40: 137, 50: 51, 60: 18.7, 70: 6.9, 80: 2.56, 90: 0.95, 100: 0.35}
    result = reduce([p for h, zeta in table.items() for p in zeta_points(zeta, opening=h)], setup("zeta"))
    assert "poor_fit" in codes(result)
    assert result.passport.zeta_log_curve.y_at(50) == pytest.approx(51, rel=0.02)
    assert result.passport.zeta_log_curve.x_at(51) == pytest.approx([50], abs=0.3)


def test_the_pipe_correction():
    gate = {"kind": "gate", "full_bore": True}
    assert "pipe_correction_missing" in codes(reduce(zeta_points(0.6), setup("zeta", valve=gate)))
    corrected = setup("zeta", valve=gate, pipes=PIPES, roughness=Roughness(relative=0.02))
    assert reduce(zeta_points(0.6), corrected).positions[0].mean == pytest.approx(0.6 - 0.049 * 7)


def test_a_pipe_test_gives_its_roughness():
    result = reduce(zeta_points(0.032 * 7), setup("pipe", pipes=PIPES))
    assert (result.positions[0].mean, result.roughness.relative) == pytest.approx((0.032, 0.006))
    smooth = reduce(zeta_points(0.0125 * 7), setup("pipe", pipes=PIPES))
    assert smooth.roughness.colebrook
    assert "outside_table" in codes(smooth)


@pytest.mark.parametrize("beta", [0.2, 0.5, 0.6, 0.85])
def test_air_agrees_with_an_isentropic_nozzle(beta):
    throat = AREA / 2
    points = [
        Point(key=str(p1), p1=p1, p2=beta * p1, t=ROOM, g=nozzle_flow(throat, p1, beta * p1))
        for p1 in (6e5, 7e5, 8e5)
    ]
    assert reduce(points, setup("zeta", medium="air")).positions[0].mean == pytest.approx(4, rel=0.005)
    kv = reduce(points, setup("kv", medium="air")).positions[0].mean
    assert kv == pytest.approx(35700 * math.sqrt(2) * throat, rel=0.003)


def test_alpha_on_air_and_on_water():
    valve, seat = {"seat_diameter": 0.025}, math.pi / 4 * 0.025**2
    common = {"key": "1", "p1": 1.25e6, "p2": 101325, "t": ROOM}
    air = Point(g=0.6 * nozzle_flow(seat, 1.25e6, 101325), **common)
    water = Point(g=0.4 * seat * math.sqrt(2 * DENSITY * (1.25e6 - 101325)), **common)
    # The constants of 2002 refer to kgf/cm², which puts both about 1.3 % above the ideal nozzle's.
    on_air = reduce([air], setup("safety", valve=valve, medium="air")).positions[0].mean
    assert on_air == pytest.approx(0.6 * 1.013, rel=0.003)
    on_water = reduce([water], setup("safety", valve=valve)).positions[0].mean
    assert on_water == pytest.approx(0.4 * 3.6 * math.sqrt(2) / 5.03)
    with pytest.raises(InputError, match="seat diameter"):
        reduce([water], setup("safety"))


def check_points(speeds, repeats=3):
    """A disc that is fully open, with ζ = 2.5, from 2 m/s."""
    exact = {"flow": Accuracy(percent_of_reading=0.2), "dp": Accuracy(percent_of_reading=0.2)}
    return [
        Point(
            key=f"{repeat}/{speed}",
            sweep=repeat,
            q=speed * AREA,
            dp=2.5 * DENSITY * max(speed, 2) ** 2 / 2,
            p1=6e5,
            t=ROOM,
            accuracy=exact,
        )
        for repeat in range(1, repeats + 1)
        for speed in speeds
    ]


def test_a_check_valves_plateau():
    result = reduce(check_points([0.5, 1, 1.5, 2, 2.4, 2.8, 3.2, 3.6]), setup("check"))
    passport = result.passport
    found = (passport.zeta, passport.full_open_velocity_pressure, passport.full_open_velocity)
    assert found == pytest.approx((2.5, 2000, 2))
    assert not codes(result) & {"reynolds_low", "step_too_small", "plateau_not_reached"}
    early = reduce(check_points([0.5, 1, 1.5, 1.9]), setup("check"))
    assert early.passport.zeta is None
    assert "plateau_not_reached" in codes(early)


READING = st.none() | st.sampled_from([0.0, -1.0, 1e-30, 1e30]) | st.floats(0.001, 3)


@pytest.mark.parametrize("procedure", ["zeta", "pipe", "kv", "cavitation", "safety", "check"])
@given(st.lists(st.tuples(READING, READING, st.sampled_from([None, 1, 2])), max_size=25), st.booleans())
def test_any_readings_give_finite_numbers_or_a_refusal(procedure, readings, on_air):
    chance = random.Random(len(readings))
    points = [
        Point(key=str(n), q=q and q / 100, dp=dp and dp * 1e5, p1=5e5, t=ROOM, sweep=sweep).replace(
            opening=chance.choice([0, 30, 60, 100])
        )
        for n, (q, dp, sweep) in enumerate(readings)
    ]
    medium = "air" if on_air else "water"
    try:
        result = reduce(points, setup(procedure, valve={"seat_diameter": 0.02}, pipes=PIPES, medium=medium))
    except InputError:
        return
    assert json.dumps(result.model_dump(), allow_nan=False, default=str)
    assert all(value is None or value > 0 for value in (result.passport.kvy, result.passport.alpha))
