"""Faults of the link. The rule in each: a bad sample with a reason, never a wrong number."""

import time
from collections import Counter
from itertools import count

import pytest
from standrig.sim.wire import impersonate, serve

from standrig.base.quality import Quality
from standrig.stand.instrument import DeviceSpec, WriteFailed
from standrig.stand.line import PolledLine

from .lines import MODBUS, SCPI, TIMEOUT, connect, good, needs_pty, until, wired

KELLER = {"p1": 1.5, "p2": 2.5, "temperature": 3.5}
SCANNER = {"101:voltage": 123.4, "102:pt100": 21.5}


def device(profile, truth, address=1):
    return DeviceSpec(profile, address, tuple(truth)), impersonate(profile, truth.get, channels=truth)


def survive(server, line, truth, kind, skip=0):
    """Reads on through one fault, and gives the qualities that it caused."""
    good(line, "d")
    server.inject(kind, delay=1.5 * TIMEOUT, skip=skip)
    qualities, sound = set(), 0
    deadline = time.monotonic() + 20
    while sound < 3:
        assert time.monotonic() < deadline, qualities
        readings = line.read("d")
        for name, reading in readings.items():
            assert reading.value in (None, pytest.approx(truth[name]))
            assert (reading.value is None) == (reading.quality != Quality.GOOD)
        bad = {each.quality for each in readings.values()} - {Quality.GOOD}
        qualities, sound = qualities | bad, 0 if bad else sound + 1
        time.sleep(0.005)
    assert server.committed[kind]
    return qualities


@pytest.mark.parametrize("transport", MODBUS)
def test_modbus_faults(transport):
    with wired(transport, {"d": device("keller-series30", KELLER)}) as (server, line):
        for skip, kind in enumerate(sorted(set(server.fault_kinds) - {"ignored"})):
            qualities = survive(server, line, KELLER, kind, skip % 3)
            assert qualities or kind == "noise", kind


@pytest.mark.parametrize("transport", SCPI)
def test_scpi_faults(transport):
    with wired(transport, {"d": device("keysight-34970a", SCANNER)}) as (server, line):
        for kind in server.fault_kinds:
            assert bool(survive(server, line, SCANNER, kind)) == (kind != "suffix"), kind


@pytest.mark.parametrize("transport", MODBUS)
@pytest.mark.parametrize("delay", [1.2, 2.5, 4])
def test_a_late_reply_is_not_taken_for_a_later_reading(transport, delay):
    serial = count(1)
    counter = impersonate("keller-series30", lambda _: float(next(serial)))
    with wired(transport, {"d": (DeviceSpec("keller-series30", 1, ("p1",)), counter)}) as (server, line):
        late = good(line, "d")["p1"] + 1
        server.inject("late", delay=delay * TIMEOUT)
        assert line.read("d")["p1"].quality == Quality.TIMEOUT
        assert good(line, "d")["p1"] > late
        assert good(line, "d")["p1"] == next(serial) - 1


@pytest.mark.parametrize("transport", MODBUS)
def test_a_write_is_confirmed_by_reading_back_and_never_sent_twice(transport):
    writes = []
    module = impersonate("owen-mu110-8i", None, lambda _, value: writes.append(value))
    with wired(transport, {"d": (DeviceSpec("owen-mu110-8i", 1, ("ao1",)), module)}) as (server, line):
        line.write("d", "ao1", 10)
        for kind in ("ignored", "silent", "exception"):
            server.inject(kind)
            with pytest.raises(WriteFailed):
                line.write("d", "ao1", 20)
        server.inject("truncated")
        line.write("d", "ao1", 30)
    assert writes == [10, 30]


@pytest.mark.parametrize("transport", MODBUS[1:])
def test_a_stale_read_never_confirms_a_write(transport):
    module = impersonate("owen-mu110-8i", None)
    with wired(transport, {"d": (DeviceSpec("owen-mu110-8i", 1, ("ao1",)), module)}) as (server, line):
        line.write("d", "ao1", 10)
        server.inject("late", delay=2.5 * TIMEOUT)
        assert line.read("d")["ao1"].value is None
        module.write(0, 500)
        server.inject("ignored", count=None)
        with pytest.raises(WriteFailed):
            line.write("d", "ao1", 10)


@needs_pty
def test_a_silent_device_is_polled_less_often_and_comes_back():
    devices = {name: device("siemens-mag6000", {"flow": float(n)}, n) for n, name in enumerate("abc", 1)}
    with wired("rtu", devices) as (server, line):
        server.inject("silent", address=2, count=None)
        for _ in range(40):
            values = [line.read(name)["flow"].value for name in "abc"]
            assert values == [1, None, 3]
        assert server.requests[2] < server.requests[1] / 4
        server.heal()
        assert good(line, "b") == {"flow": 2}


@pytest.mark.parametrize(
    ("transport", "profile", "truth"),
    [("tcp", "keller-series30", KELLER), ("scpi", "keysight-34970a", SCANNER)],
)
def test_reading_resumes_when_a_converter_has_power_again(transport, profile, truth):
    spec, played = device(profile, truth)
    with wired(transport, {"d": (spec, played)}) as (server, line):
        good(line, "d")
        server.close()
        assert {each.value for each in line.read("d").values()} == {None}
        with serve(transport, {1: played}, server.port):
            assert good(line, "d") == pytest.approx(truth)


def test_another_instrument_at_the_address_is_not_believed():
    spec = DeviceSpec("keysight-34970a", None, ("101:voltage",))
    with wired("scpi", {"d": (spec, impersonate("keithley-2700", lambda _: 1.0))}) as (_, line):
        assert line.read("d")["101:voltage"].quality == Quality.BAD_REPLY


def test_polling_and_commands_share_a_connection_without_mismatch():
    moved, seen = {}, Counter()
    devices = {
        "d": device("keller-series30", KELLER),
        "out": (
            DeviceSpec("owen-mu110-8i", 2, ("ao1",)),
            impersonate("owen-mu110-8i", None, moved.__setitem__),
        ),
    }
    with wired("rtu-over-tcp", devices, 2) as (server, connection):
        line = PolledLine(connection, {"d": 0.0}, 0.001, 5)
        until(lambda: line.polled_at("d"))
        for step in range(500):
            line.submit(lambda owned, step=step: owned.write("out", "ao1", step / 10)).result(10)
            assert moved["ao1"] == step / 10
            seen.update((name, line.reading("d", name).value) for name in KELLER)
        line.close()
    assert set(seen) == set(KELLER.items())
    assert server.requests.total() > 1000


def test_nothing_waits_for_an_absent_instrument():
    spec, played = device("keysight-34970a", SCANNER)
    with serve("scpi", {1: played}) as server, connect(server.link, {"d": spec}, 5) as connection:
        server.inject("mute", count=None)
        line = PolledLine(connection, {"d": 0.0}, 0.01, 5)
        until(lambda: server.committed)
        assert line.reading("d", "101:voltage").quality == Quality.NOT_READ
        line.close()
        assert line.polled_at("d") is None
