"""`reduce --log` on a timestamped CSV at 1 Hz, as a whole process (Linux)."""

import json
import os
import subprocess
import sys
import time
from datetime import datetime, timedelta
from random import Random

from standrig.base.places import data_folder

from .figure import Figure


def write_log(path, count):
    chance, start = Random(1), datetime(2026, 3, 1)
    with path.open("w") as file:
        print("Time,Opening (%),Flow (m3/h),P1 (kPa abs),dP (kPa),t (degC)", file=file)
        for second in range(count):
            drop = 50 + 20 * (second // 1000 % 7)
            flow, dp = (value * chance.gauss(1, 0.002) for value in (4.037 * drop**0.5, drop))
            print(
                f"{start + timedelta(seconds=second)},100,{flow:.4f},{500 + dp:.2f},{dp:.2f},20.1", file=file
            )


def cost(count):
    write_log(path := data_folder() / "log.csv", count)
    command = [
        sys.executable,
        "-m",
        "standrig",
        "reduce",
        path,
        "--log",
        "--procedure=kv",
        "--dn=50",
        "--json",
    ]
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as child:
        result, usage = json.load(child.stdout), os.wait4(child.pid, 0)[2]
    assert abs(result["positions"][0]["mean"] - 40) < 0.1
    return time.perf_counter() - start, usage.ru_maxrss / 1000


def run(quick):
    count = 2000 if quick else 100_000
    for what, unit, small, large in zip(
        ("time", "memory"), ("s", "MB"), cost(count), cost(10 * count), strict=True
    ):
        work = f"{what} for a log of {count:,} and of {10 * count:,} rows"
        yield Figure(
            work, f"{large / small:.1f} × ({small:.3g} and {large:.3g} {unit})", "≤ 10 ×", large <= 10 * small
        )
