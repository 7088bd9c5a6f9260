"""python -m benchmarks [--quick] [NAME...]"""

import argparse
import os
import tempfile
from importlib import import_module

NAMES = ("storing", "polling", "plotting", "memory", "logs", "archive", "sweeps", "soak", "accuracy")


def main():
    parser = argparse.ArgumentParser(description="Measure standrig, beside its peers where it has any.")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(NAMES)}; all by default")
    parser.add_argument("--quick", action="store_true", help="small sizes, to see that the benchmarks run")
    options = parser.parse_args()
    if unknown := set(options.names) - set(NAMES):
        parser.error(f"no such benchmark: {', '.join(sorted(unknown))}")
    print("| work | measured | target | met |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as home:
        os.environ["STANDRIG_HOME"] = home
        for name in options.names or NAMES:
            for figure in import_module(f"benchmarks.{name}").run(options.quick):
                verdict = {True: "yes", False: "**no**", None: ""}[figure.met]
                print(f"| {figure.work} | {figure.measured} | {figure.target} | {verdict} |", flush=True)


if __name__ == "__main__":
    main()
