"""Search by serial number and open the run found. STANDRIG_TEST_POSTGRES names a server."""

import os
import time
from datetime import UTC, datetime, timedelta
from random import Random
from statistics import median

from standrig.base.places import data_folder
from standrig.method.reduction import reduce
from standrig.store.archive import Archive
from standrig.store.records import RunHeader
from tests.method.valves import kv_points, setup
from tests.postgres import empty_database

from .figure import Figure

POINTS = [point for opening in (20, 60, 100) for point in kv_points(0.4 * opening, opening, noise=0.001)]


def grow(archive, numbers):
    result = reduce(POINTS, setup("kv"))
    for number in numbers:
        valve = {"designation": f"CV {number % 40}", "serial": f"N{number:05}"}
        started = datetime(2020, 1, 1, tzinfo=UTC) + timedelta(hours=number)
        archive.save_journal(RunHeader(setup=setup("kv", valve=valve), started=started), POINTS, {}, result)


def search_and_open(archive, number):
    start = time.perf_counter()
    (found,) = archive.runs(valve=f"N{number:05}", limit=500)
    assert len(archive.run(found.run).points) == len(POINTS)
    return time.perf_counter() - start


def compare(name, small_place, large_place, size):
    chance = Random(1)
    with Archive.open(small_place) as few, Archive.open(large_place) as many:
        grow(few, range(size))
        grow(many, range(10 * size))
        # In turn, so that a change in the machine's load falls on both.
        pairs = [
            (search_and_open(few, chance.randrange(size)), search_and_open(many, chance.randrange(10 * size)))
            for _ in range(200)
        ]
    small, large = map(median, zip(*pairs, strict=True))
    measured = f"{large / small:.2f} × that among {size:,} ({1000 * large:.1f} and {1000 * small:.1f} ms)"
    return Figure(f"search and open among {10 * size:,} runs, {name}", measured, "≤ 2 ×", large <= 2 * small)


def run(quick):
    size = 5 if quick else 1000
    yield compare("SQLite", data_folder() / "small.sqlite", data_folder() / "large.sqlite", size)
    if address := os.environ.get("STANDRIG_TEST_POSTGRES"):
        with empty_database(address) as small, empty_database(address) as large:
            yield compare("PostgreSQL", small, large, size)
    else:
        yield Figure("search and open, PostgreSQL", "not measured: no server", "≤ 2 ×")
