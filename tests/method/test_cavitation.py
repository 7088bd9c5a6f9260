import pytest

from standrig.method.reduction import reduce

from .valves import cavitation_points, codes, setup, true_fl


@pytest.mark.parametrize("rising", [False, True], ids=["constant-p1", "rising-p1"])
@pytest.mark.parametrize("shape", ["smooth", "kinked", "chord"])
@pytest.mark.parametrize(("kc", "km"), [(0.5, 0.75), (0.35, 0.6)])
def test_accuracy(kc, km, shape, rising):
    for seed in range(4):
        found = reduce(cavitation_points(kc, km, shape, rising, seed), setup("cavitation")).cavitation[0]
        assert (found.kc_refined, found.km_refined) == pytest.approx((kc, km), abs=0.04)
        assert (found.kc, found.km) == pytest.approx((kc, km), abs=0.07)
        assert found.fl == pytest.approx(true_fl(kc, km, shape), rel=0.01)
        assert found.kc_interval[0] <= found.kc_refined <= found.kc_interval[1]


def test_a_sweep_that_never_cavitates_gives_only_a_lower_limit():
    result = reduce(cavitation_points(0.5, 0.75, last=0.45), setup("cavitation"))
    found = result.cavitation[0]
    assert (found.kc, found.km, found.kc_refined, found.fl) == (None,) * 4
    assert 0.3 < found.kc_at_least <= 0.5
    assert "onset_not_reached" in codes(result)


def test_a_sweep_that_never_chokes_gives_no_km():
    result = reduce(cavitation_points(0.4, 0.9, last=0.7), setup("cavitation"))
    found = result.cavitation[0]
    assert (found.km, found.km_refined, found.fl) == (None,) * 3
    assert found.kc == pytest.approx(0.4, abs=0.07)
    assert "choke_not_reached" in codes(result)


def test_two_sweeps_are_too_few():
    points = [point for point in cavitation_points(0.5, 0.75) if point.sweep != 3]
    assert "too_few_sweeps" in codes(reduce(points, setup("cavitation")))


def test_the_passport_curves_lie_below_their_fits():
    truth = {25: (10, 0.62), 50: (20, 0.52), 75: (30, 0.52), 100: (40, 0.44)}
    points = [
        point
        for opening, (kv, kc) in truth.items()
        for point in cavitation_points(kc, kc + 0.2, kv=kv, opening=opening)
    ]
    curve = reduce(points, setup("cavitation")).passport.kc_curve
    assert curve.mean_error > 0.005
    assert curve.factor == pytest.approx(1 - curve.mean_error)
    assert (curve.x_min, curve.x_max) == pytest.approx((0.25, 1), abs=0.01)
