import math
import random

import pytest
from GTC import type_a, type_b, ureal

from standrig.method.points import Accuracy
from standrig.method.reduction import reduce
from standrig.method.setup import PipeSet

from .valves import kv_points, setup, zeta_points

CLASSES = {"flow": Accuracy(percent_of_reading=0.5), "dp": Accuracy(percent_of_reading=0.6)}


def parts(position):
    return {each.source: each.standard for each in position.budget.contributions}


def test_a_budget_by_hand():
    found = parts(reduce(kv_points(40, accuracy=CLASSES), setup("kv")).positions[0])
    assert found["flow"] == pytest.approx(40 * 0.005 / math.sqrt(3), rel=1e-3)
    assert found["dp"] == pytest.approx(40 * 0.003 / math.sqrt(3), rel=1e-3)


def test_a_zeta_budget_against_gtc():
    pipes = PipeSet(bore=0.05, bore_error=0.0001)
    position = reduce(zeta_points(5, accuracy=CLASSES, noise=0.002), setup("zeta", pipes=pipes)).positions[0]
    flow, drop, bore = (ureal(1, type_b.uniform(limit)) for limit in (0.005, 0.006, 0.002))
    density = ureal(1, parts(position).get("density", 0) / position.mean)
    zeta = type_a.estimate([point.value for point in position.points]) * drop * bore**4 / flow**2 / density
    assert position.budget.combined == pytest.approx(zeta.u, rel=1e-3)
    assert sum(each.share for each in position.budget.contributions) == pytest.approx(1)


def test_an_instruments_error_does_not_average_down():
    few, many = (reduce(kv_points(40, count=n, accuracy=CLASSES), setup("kv")).positions[0] for n in (5, 20))
    assert many.uncertainty == pytest.approx(few.uncertainty, rel=0.005)


def test_with_no_instrument_data_it_is_students_interval():
    position = reduce(kv_points(40, noise=0.002), setup("kv")).positions[0]
    assert position.budget.scatter_only
    assert position.uncertainty == pytest.approx(2.447 * position.sigma / math.sqrt(7), rel=0.005)


@pytest.mark.parametrize("noise", [0.0005, 0.005])
def test_the_interval_holds_the_truth_95_times_in_100(noise):
    chance, held = random.Random(29), 0
    for _ in range(500):
        flow, drop = 1 + chance.uniform(-0.005, 0.005), 1 + chance.uniform(-0.006, 0.006)
        true = kv_points(40, noise=noise, chance=chance, accuracy=CLASSES)
        read = [point.replace(q=point.q * flow, dp=point.dp * drop) for point in true]
        position = reduce(read, setup("kv")).positions[0]
        held += abs(position.mean - 40) <= position.uncertainty
    assert 460 <= held <= 490
