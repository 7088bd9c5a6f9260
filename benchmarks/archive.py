"""Search by serial number and open the run found. STANDRIG_TEST_POSTGRES names a server."""

import os
from datetime import UTC, datetime, timedelta
from random import Random
from statistics import median

from standrig.method.reduction import reduce
from standrig.store.archive import Archive
from standrig.store.records import RunHeader
from tests.method.valves import kv_points, setup
from tests.postgres import empty_database

from .figure import Figure, seconds

POINTS = [point for opening in (20, 60, 100) for point in kv_points(0.4 * opening, opening, noise=0.001)]


def grow(archive, numbers):
    result = reduce(POINTS, setup("kv"))
    for number in numbers:
        valve = {"designation": f"CV {number % 40}", "serial": f"N{number:05}"}
        started = datetime(2020, 1, 1, tzinfo=UTC) + timedelta(hours=number)
        archive.save_journal(RunHeader(setup=setup("kv", valve=valve), started=started), POINTS, {}, result)


def search_and_open(archive, size):
    def once(number):
        (found,) = archive.runs(valve=f"N{number:05}", limit=500)
        assert len(archive.run(found.run).points) == len(POINTS)

    return median(seconds(lambda n=n: once(n)) for n in Random(1).choices(range(size), k=100))


def compare(name, location, size):
    with Archive.open(location) as archive:
        grow(archive, range(size))
        small = search_and_open(archive, size)
        grow(archive, range(size, 10 * size))
        large = search_and_open(archive, 10 * size)
    measured = f"{large / small:.2f} × that among {size:,} ({1000 * large:.1f} and {1000 * small:.1f} ms)"
    return Figure(f"search and open among {10 * size:,} runs, {name}", measured, "≤ 2 ×", large <= 2 * small)


def run(quick):
    size = 5 if quick else 1000
    yield compare("SQLite", None, size)
    if address := os.environ.get("STANDRIG_TEST_POSTGRES"):
        with empty_database(address) as location:
            yield compare("PostgreSQL", location, size)
    else:
        yield Figure("search and open, PostgreSQL", "not measured: no server", "≤ 2 ×")
