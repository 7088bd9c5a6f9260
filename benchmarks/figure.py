"""One measured figure, and the means of measuring."""

import os
import tempfile
import time
from dataclasses import dataclass
from importlib import import_module


@dataclass(frozen=True)
class Figure:
    work: str
    measured: str
    """The figure, with the peer's beside it where there is one."""
    target: str = ""
    met: bool | None = None


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def measure(name, quick):
    with tempfile.TemporaryDirectory() as home:
        os.environ["STANDRIG_HOME"] = home
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
        for figure in import_module(f"benchmarks.{name}").run(quick):
            verdict = {True: "yes", False: "**no**", None: ""}[figure.met]
            print(f"| {figure.work} | {figure.measured} | {figure.target} | {verdict} |", flush=True)
