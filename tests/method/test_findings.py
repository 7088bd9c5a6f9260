from datetime import date

import pytest

from standrig.method.points import Accuracy, Point
from standrig.method.reduction import reduce
from standrig.method.setup import Ambient, PipeSet, Verification

from .valves import ROOM, codes, kv_points, setup


def test_a_sound_test_has_no_breach():
    assert codes(reduce(kv_points(40, noise=0.001), setup("kv"))) == set()


@pytest.mark.parametrize(
    ("code", "points"),
    [
        ("reynolds_low", kv_points(1)),
        ("outlet_pressure_low", kv_points(40, p1=3.4e5)),
        ("too_few_points", kv_points(40, count=4)),
        ("step_too_small", kv_points(40, dp=5e4, q=0.008, p1=8e5)),
        ("not_settled", kv_points(40, settled_for=179)),
        ("not_settled", kv_points(40, settled_for=200, steady=False)),
        ("stroke_moved", kv_points(40, stroke=97)),
        ("stroke_moved", kv_points(40, from_seat=False)),
        ("temperature_out_of_range", kv_points(40, t=273.15 + 41)),
        ("accuracy_exceeded", kv_points(40, accuracy={"dp": Accuracy(of_span=0.0025 * 4e5)})),
        ("accuracy_exceeded", kv_points(40, accuracy={"flow": Accuracy(percent_of_reading=1.1)})),
        ("dp_mismatch", kv_points(40, p2=7.5e5)),
        ("unusable_point", [*kv_points(40), Point(key="x", q=0.01, dp=0, p1=8e5, t=ROOM)]),
        ("stated_mismatch", kv_points(40, stated=44)),
    ],
)
def test_a_breach_in_the_points(code, points):
    result = reduce(points, setup("kv"))
    assert codes(result) == {code}
    assert result.positions[0].mean is not None


@pytest.mark.parametrize(
    ("code", "fields"),
    [
        ("ambient_out_of_range", {"ambient": Ambient(humidity=30)}),
        ("ambient_out_of_range", {"ambient": Ambient(pressure=80e3)}),
        ("stand_geometry", {"pipes": PipeSet(straight_before=0.9)}),
        ("stand_geometry", {"pipes": PipeSet(tap_after=0.35)}),
        ("stand_geometry", {"pipes": PipeSet(misalignment=0.002)}),
        (
            "calibration_expired",
            {
                "tested_on": date(2026, 5, 2),
                "verifications": [Verification(name="P1", valid_until=date(2026, 5, 1))],
            },
        ),
    ],
)
def test_a_breach_around_the_test(code, fields):
    assert codes(reduce(kv_points(40), setup("kv", **fields))) == {code}


def test_air_points_on_both_sides_of_the_step():
    points = [Point(key=str(dp), p1=8e5, dp=dp, t=ROOM, g=1) for dp in (6e4, 1e5)]
    assert "expansion_step" in codes(reduce(points, setup("kv", medium="air")))


def test_what_is_missing_is_named():
    result = reduce(kv_points(40, t=None), setup("kv"))
    assert any("20 °C is assumed" in each.message for each in result.findings if each.code == "not_checked")
