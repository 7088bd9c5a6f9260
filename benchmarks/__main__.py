"""python -m benchmarks [--quick] [NAME...]"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from .figure import measure

NAMES = (
    "storing",
    "polling",
    "plotting",
    "memory",
    "startup",
    "logs",
    "archive",
    "sweeps",
    "soak",
    "accuracy",
)


def main():
    parser = argparse.ArgumentParser(description="Measure standrig, beside its peers where it has any.")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(NAMES)}; all by default")
    parser.add_argument("--quick", action="store_true", help="small sizes, to see that the benchmarks run")
    options = parser.parse_args()
    if unknown := set(options.names) - set(NAMES):
        parser.error(f"no such benchmark: {', '.join(sorted(unknown))}")
    print("| work | measured | target | met |\n|---|---|---|---|")
    for name in options.names or NAMES:
        # A process each, so that none inherits another's memory or threads.
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            pool.submit(measure, name, options.quick).result()


if __name__ == "__main__":
    main()
