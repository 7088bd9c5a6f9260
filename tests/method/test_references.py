"""Against certified and printed values."""

import csv
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from standrig.method import fluid, regression, statistics
from standrig.method.curve import Curve
from standrig.method.friction import friction_factor, table_roughness
from standrig.method.rounding import round_safely, safe_coefficients
from standrig.method.setup import Roughness

TABLE_A2 = {0: 0.484, 0.12: 0.516, 0.24: 0.555, 0.4: 0.625, 0.5: 0.685, 0.54: 0.714, 0.6: 0.757}
TABLE_A2 |= {0.68: 0.811, 0.8: 0.886, 0.88: 0.933, 0.9: 1}


def test_regression_matches_nist_pontius(outside_data):
    lines = (outside_data / "nist" / "Pontius.dat").read_text().splitlines()[60:100]
    pairs = [(float(x), float(y)) for y, x in map(str.split, lines)]
    certified = (0.673565789473684e-03, 0.732059160401003e-06, -0.316081871345029e-14)
    assert regression.fit(pairs).coefficients == pytest.approx(certified, rel=1e-8, abs=0)


def test_sigma_matches_nist_numacc3():
    # The set is defined by this pattern.
    values = [1000000.2] + [1000000.1, 1000000.3] * 500
    assert statistics.mean_and_sigma(values) == pytest.approx((1000000.2, 0.1), rel=1e-8)


def test_water_matches_if97(outside_data):
    with (outside_data / "if97_verification.csv").open() as file:
        rows = list(csv.DictReader(file))
    volumes = [row for row in rows if row["table"] == "5" and row["unit"] == "m3/kg"]
    pressures = [row for row in rows if row["table"] == "35"]
    assert len(volumes) == len(pressures) == 3
    for row in volumes:
        density = fluid.water_density(float(row["T_K"]), float(row["p_MPa"]) * 1e6)
        assert 1 / density == pytest.approx(float(row["value"]), rel=1e-8)
    for row in pressures:
        assert fluid.vapour_pressure(float(row["T_K"])) / 1e6 == pytest.approx(float(row["value"]), rel=1e-8)


@pytest.mark.parametrize(("beta", "printed"), TABLE_A2.items())
def test_expansion_matches_table_a2(beta, printed):
    assert fluid.expansion_factor(beta) == pytest.approx(printed, abs=0.001)


def test_air_density_is_that_of_the_gas_law():
    assert fluid.air_density(293.15, 101325) == pytest.approx(1.204, rel=2e-3)


def test_friction_is_read_both_ways_from_the_table():
    assert friction_factor(Roughness(relative=0.006), 1e5) == pytest.approx(0.030)
    assert friction_factor(Roughness(relative=0.004), math.sqrt(2) * 1e5) == pytest.approx(0.027)
    assert friction_factor(Roughness(relative=0.001), 1e6) == pytest.approx(0.017)
    assert table_roughness(0.026, 1e5) == pytest.approx(0.004)
    assert table_roughness(0.018, 1e5) == pytest.approx(0.0006)
    assert table_roughness(0.012, 1e5) is None


@pytest.mark.parametrize(("n", "printed"), [(5, 1.715), (7, 2.020), (10, 2.290)])
def test_grubbs_limits(n, printed):
    assert statistics.grubbs_limit(n) == pytest.approx(printed, abs=1e-3)


@given(st.floats(1e-6, 1e6))
def test_rounding_goes_to_the_safe_side_and_no_further(value):
    assert value * 0.99 <= round_safely(value, "lower") <= value * (1 + 1e-12)
    assert value * (1 - 1e-12) <= round_safely(value, "upper") <= value * 1.01


@given(st.floats(30, 60), st.floats(-0.2, 0.2), st.floats(0, 0.003), st.sampled_from(["lower", "upper"]))
def test_printed_coefficients_keep_a_curve_on_its_safe_side(a0, a1, a2, side):
    curve = Curve(coefficients=(a0, a1, a2), x_min=5, x_max=100, factor=1.01)
    (b0, b1, b2), _ = safe_coefficients(curve, side)
    for x in range(5, 101, 5):
        ratio = (b0 + b1 * x + b2 * x * x) / (1.01 * (a0 + a1 * x + a2 * x * x))
        assert -1e-11 <= (ratio - 1 if side == "upper" else 1 - ratio) < 0.01


def test_a_curve_is_read_both_ways_and_never_beyond_its_range():
    curve = Curve(coefficients=(5, -4, 1), x_min=0, x_max=3.5)
    assert curve.x_at(2) == pytest.approx([1, 3])
    assert (curve.y_at(2), curve.y_at(4), curve.x_at(0.5)) == (1, None, [])
