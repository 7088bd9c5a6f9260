"""Whole processes, in turn; the median of seven."""

import subprocess
import sys
from statistics import median

from standrig.base.places import data_folder
from tests.journals import write_journal

from .figure import Figure, seconds


def whole_process(*arguments):
    return seconds(lambda: subprocess.run([sys.executable, *arguments], check=True, capture_output=True))


def run(quick):
    command = (
        "-m",
        "standrig",
        "reduce",
        write_journal(data_folder() / "j.csv"),
        "--procedure=kv",
        "--dn=50",
    )
    rounds = [
        (whole_process(*command), whole_process("-c", "import pandas, scipy.stats"))
        for _ in range(1 if quick else 7)
    ]
    ours, theirs = map(median, zip(*rounds, strict=True))
    measured = f"{ours / theirs:.2f} × importing pandas and scipy.stats ({ours:.2f} and {theirs:.2f} s)"
    yield Figure("`reduce` a small journal", measured, "≤ 1.5 ×", ours <= 1.5 * theirs)
    demo = whole_process("-m", "standrig", "demo", "zeta" if quick else "cavitation", "--headless")
    yield Figure("`demo --headless`", f"{demo:.0f} s", "≤ 60 s", demo <= 60)
