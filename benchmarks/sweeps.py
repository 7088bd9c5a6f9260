"""The full cavitation test on three simulated valves, beside evenly spaced sweeps of ever finer steps."""

from dataclasses import dataclass
from math import sqrt
from statistics import fmean

from standrig.store.archive import Archive
from tests.simulating import job_of, simulate

from .figure import Figure

VALVES = ((0.35, 0.6), (0.5, 0.75), (0.62, 0.8))
STEPS = (0.1, 0.08, 0.07, 0.06, 0.05, 0.04, 0.03, 0.025, 0.02, 0.015)
BROKEN_RULES = {"sweep_incomplete", "too_few_sweeps", "onset_not_reached", "choke_not_reached"}


@dataclass
class Outcome:
    points: float
    hours: float
    error: float
    """Root mean square, over the standard's and the refined Kc and Km. A missing value counts as 0.1."""
    rules_kept: bool

    def __str__(self):
        rules = "" if self.rules_kept else ", rules broken"
        return f"{self.points:.0f} points, {self.hours:.1f} h, error {self.error:.4f}{rules}"


def outcome(archive, valves, **settings):
    points, hours, errors, codes = [], [], [], set()
    for seed, (kc, km) in enumerate(valves, 1):
        view = simulate(archive, job_of("cavitation", truth={"kc": kc, "km": km, "seed": seed}, **settings))
        points.append(sum(point.sweep is not None for point in view.points))
        hours.append((view.points[-1].window[1] - view.points[0].window[0]) / 3600)
        codes |= {finding.code for finding in view.result.findings}
        for each in view.result.cavitation:
            pairs = ((each.kc, kc), (each.kc_refined, kc), (each.km, km), (each.km_refined, km))
            errors += [0.1 if found is None else found - true for found, true in pairs]
    return Outcome(fmean(points), fmean(hours), sqrt(fmean(e * e for e in errors)), not codes & BROKEN_RULES)


def run(quick):
    valves, settings = (VALVES[:1], {"openings": [100]}) if quick else (VALVES, {})
    with Archive.open(None) as archive:
        ours = outcome(archive, valves, **settings)
        yield Figure("sweeps placed where the curve bends", str(ours))
        for step in STEPS[:1] if quick else STEPS:
            even = outcome(archive, valves, even_step=step, **settings)
            yield Figure(f"even sweeps, step {step}", str(even))
            if even.rules_kept and even.error <= ours.error:
                break
    saved = 1 - ours.points / even.points
    measured = f"{saved:.0%} fewer than the last above, in {1 - ours.hours / even.hours:.0%} less stand time"
    yield Figure("sweep points", measured, "≥ 30%", saved >= 0.3 and ours.rules_kept)
