"""The stable names of findings, and the clause that each belongs to."""

from collections.abc import Iterable

from standrig.base.text import Text

from .result import Finding

CLAUSES = {
    "accuracy_exceeded": "5.2",
    "ambient_out_of_range": "4.14",
    "calibration_expired": "4.13, 5.3, 5.5",
    "characteristic_out_of_band": "8.3.5",
    "choke_not_reached": "8.3.6",
    "dp_mismatch": "5.2",
    "expansion_step": "A.2",
    "full_lift_too_high": "8.4",
    "implausible_value": "",
    "large_scatter": "7.1",
    "leak_exceeded": "8.4",
    "no_intersection": "8.3.6",
    "not_checked": "",
    "not_settled": "8.2.3.5, 8.3.4.1",
    "onset_not_reached": "8.3.6",
    "outlet_pressure_low": "8.1.2",
    "outside_table": "8.2.6",
    "pipe_correction_missing": "8.2.5",
    "plateau_not_reached": "8.5",
    "poor_fit": "7.1",
    "refined_disagrees": "8.3.6",
    "reynolds_low": "8.1.2",
    "roughness_expired": "8.2.6",
    "rows_skipped": "",
    "stand_geometry": "4.4–4.8",
    "stated_mismatch": "",
    "step_too_small": "8.2.3.7, 8.3.4.1",
    "stroke_moved": "8.1.5",
    "suspect_outlier": "7.1",
    "sweep_incomplete": "8.3.6",
    "temperature_out_of_range": "4.12",
    "too_few_points": "8.3.3.2",
    "too_few_samples": "6.3",
    "too_few_sweeps": "8.3.6",
    "unusable_point": "",
}

UNFINISHED = frozenset(
    {
        "choke_not_reached", "large_scatter", "no_intersection", "not_checked", "onset_not_reached",
        "plateau_not_reached", "poor_fit", "refined_disagrees", "sweep_incomplete", "too_few_points",
        "too_few_samples", "too_few_sweeps",
    }
)  # fmt: skip
"""Any test has these until it is over, so they are not shown while it runs."""


def finding(code: str, text: Text, points: Iterable[str] = (), clause: str | None = None) -> Finding:
    return Finding(code=code, clause=clause or CLAUSES[code], text=text, points=tuple(points))


def not_checked(clause: str, what: Text) -> Finding:
    return finding("not_checked", Text("Not checked: {what}.", what=what), clause=clause)


def some(names: Iterable[object], most: int = 8) -> list[object]:
    """The first few, for a message."""
    listed = list(dict.fromkeys(names))
    return listed if len(listed) <= most else [*listed[:most], "…"]
