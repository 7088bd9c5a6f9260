"""Points made from textbook physics, apart from the code under test."""

import math
import random

from standrig.method.points import Point
from standrig.method.setup import Setup, Valve

ROOM = 293.15
DENSITY = 1000.0
VAPOUR = 2339.2
SHAPES = {
    "smooth": lambda u: u - u * u / 2,
    "kinked": lambda u: 0.8 * u - 0.3 * u * u,
    "sine": lambda u: math.sin(math.pi / 2 * u) * 2 / math.pi,
    "chord": lambda u: 0.55 * u,
}


def setup(procedure, dn=50, valve=None, **fields):
    fixed = {} if fields.get("medium") == "air" else {"density": DENSITY}
    return Setup(procedure=procedure, valve=Valve(dn=dn, **(valve or {})), **fixed | fields)


def codes(result):
    return {finding.code for finding in result.findings} - {"not_checked", "too_few_samples"}


def kv_points(kv, opening=100, sample="1", count=7, noise=0.0, chance=None, **fields):
    chance = chance or random.Random(1)
    drops = [50e3 + 20e3 * step for step in range(count)]
    return [
        Point(
            **{
                "p1": 800e3 + dp,
                "dp": dp * chance.gauss(1, noise),
                "t": ROOM,
                "opening": opening,
                "sample": sample,
            }
            | {
                "key": f"{sample}/{opening}/{number}",
                "q": kv / 35700 * math.sqrt(dp / DENSITY) * chance.gauss(1, noise),
            }
            | fields
        )
        for number, dp in enumerate(drops, 1)
    ]


def zeta_points(zeta, dn=50, **fields):
    return kv_points(35700 * math.sqrt(2) * math.pi / 4 * (dn / 1000) ** 2 / math.sqrt(zeta), **fields)


def cavitating_flow(kv, kc, km, shape, p1, dp):
    onset, choke = math.sqrt(kc * (p1 - VAPOUR)), math.sqrt(km * (p1 - 0.957 * VAPOUR))
    root = math.sqrt(dp)
    if root > onset:
        root = onset + (choke - onset) * SHAPES[shape](min((root - onset) / (choke - onset), 1))
    return kv / 35700 * root / math.sqrt(DENSITY)


def true_fl(kc, km, shape):
    return math.sqrt(kc) + (math.sqrt(km) - math.sqrt(kc)) * SHAPES[shape](1)


def cavitation_points(
    kc, km, shape="smooth", rising=False, seed=1, noise=0.001, last=0.95, count=24, **fields
):
    chance, kv = random.Random(seed), fields.pop("kv", 40.0)
    points = kv_points(kv, noise=noise, chance=chance, **fields)
    for sweep in (1, 2, 3):
        for step in range(count):
            share = 0.15 + (last - 0.15) * step / (count - 1)
            p1 = (110e3 - share * VAPOUR) / (1 - share) if rising else 2.2e6
            dp = share * (p1 - VAPOUR)
            q = cavitating_flow(kv, kc, km, shape, p1, dp)
            noisy = {
                name: value * chance.gauss(1, noise) for name, value in (("p1", p1), ("dp", dp), ("q", q))
            }
            points.append(
                Point(key=f"{points[0].key}/{sweep}/{step}", sweep=sweep, t=ROOM, **noisy, **fields)
            )
    return points
