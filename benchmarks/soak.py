"""Random faults on every kind of link. No value is given twice, so a late or misplaced one shows."""

import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from itertools import count
from random import Random

from standrig.sim.wire import impersonate

from standrig.stand.instrument import DeviceSpec, WriteFailed
from tests.wire.lines import wired

from .figure import Figure

TIMEOUT = 0.1
TRANSPORTS = ("tcp", "rtu", "rtu-over-tcp", "scpi", "scpi-serial")


def soak(transport, faults):
    chance, serial, given, outputs, tally = Random(transport), count(1), {}, {}, Counter()

    def measure(channel):
        given[value := float(next(serial))] = channel
        return value

    if transport.startswith("scpi"):
        spec = DeviceSpec("keysight-34970a", 1, ("101:voltage", "102:voltage", "103:pt100"))
    else:
        spec = DeviceSpec("keller-series30", 1, ("p1", "p2", "temperature"))
    devices = {"in": (spec, impersonate(spec.profile, measure))}
    if not transport.startswith("scpi"):
        module = impersonate("owen-mu110-8i", None, outputs.__setitem__)
        devices["out"] = (DeviceSpec("owen-mu110-8i", 2, ("ao1",)), module)

    with wired(transport, devices, TIMEOUT) as (server, line):
        while server.committed.total() < faults:
            if chance.random() < 0.5:
                server.heal()
                kind, delay = chance.choice(server.fault_kinds), TIMEOUT * chance.uniform(1.05, 4)
                server.inject(kind, count=chance.choice((1, 1, 2)), delay=delay, skip=chance.randrange(4))
            given.clear()
            readings = line.read("in")
            for channel, reading in readings.items():
                tally["good"] += reading.value is not None
                tally["wrong"] += reading.value is not None and given.get(reading.value) != channel
            if "out" in devices and chance.random() < 0.2:
                try:
                    line.write("out", "ao1", position := chance.choice((0, 50, 100)))
                except WriteFailed:
                    continue
                tally["good"] += 1
                tally["wrong"] += outputs.get("ao1", 0) != position
            if None in (reading.value for reading in readings.values()):
                server.heal()
                time.sleep(TIMEOUT)
        tally["faults"] = server.committed.total()
    return tally


def run(quick):
    with ThreadPoolExecutor(len(TRANSPORTS)) as pool:
        total = sum(pool.map(lambda transport: soak(transport, 4 if quick else 400), TRANSPORTS), Counter())
    measured = (
        f"{total['wrong']} of {total['good']:,} readings and confirmed writes, in {total['faults']:,} faults"
    )
    yield Figure("wrong values taken as good", measured, "0", total["wrong"] == 0)
