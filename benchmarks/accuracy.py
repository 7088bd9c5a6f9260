"""Journals with 0.1 % noise and 3 sweeps of 24 points: two valves, both kinds of sweep, 25 seeds."""

from itertools import product

import numpy as np

from standrig.method.reduction import reduce
from tests.method.valves import cavitation_points, setup, true_fl

from .figure import Figure

CURVES = {"smooth joins": ["smooth"], "kinks": ["kinked", "chord"], "a sine-shaped zone II": ["sine"]}


def run(quick):
    for name, shapes in CURVES.items():
        refined, standard, fl, held = [], [], [], []
        cases = product(shapes, ((0.5, 0.75), (0.35, 0.6)), (False, True), range(1 if quick else 25))
        for shape, (kc, km), rising, seed in cases:
            found = reduce(cavitation_points(kc, km, shape, rising, seed), setup("cavitation")).cavitation[0]
            refined += [abs(found.kc_refined - kc), abs(found.km_refined - km)]
            standard += [abs(found.kc - kc), abs(found.km - km)]
            fl.append(abs(found.fl / true_fl(kc, km, shape) - 1))
            held += [
                low <= true <= high
                for (low, high), true in ((found.kc_interval, kc), (found.km_interval, km))
            ]
        measured = (
            f"refined {max(refined):.3f} ({np.mean(np.array(refined) <= 0.02):.0%} within 0.02; "
            f"{np.mean(held):.0%} of intervals hold the truth); "
            f"standard {max(standard):.3f}; FL {max(fl):.2%}"
        )
        met = max(refined) <= 0.04 and max(standard) <= 0.07 and max(fl) <= 0.01
        yield Figure(f"worst error of Kc and Km, {name}", measured, "0.04; 0.07; 1%", met)
