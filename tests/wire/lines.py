"""Real drivers joined to servers on loopback or a pty."""

import sys
import time
from contextlib import closing, contextmanager

import pytest
from standrig.sim.wire import serve

from standrig.stand.standfile import Link

TIMEOUT = 0.15
needs_pty = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no pseudo-terminals")
MODBUS = ["tcp", "rtu-over-tcp", pytest.param("rtu", marks=needs_pty)]
SCPI = ["scpi", pytest.param("scpi-serial", marks=needs_pty)]


def connect(link, specs, timeout=TIMEOUT):
    declared = Link(
        driver="visa" if "resource" in link else "modbus", settings=link | {"timeout": f"{timeout} s"}
    )
    return closing(declared.load_driver().connect(declared.parsed(), specs))


@contextmanager
def wired(transport, devices, timeout=TIMEOUT):
    """`devices` maps each name to its spec and its impersonation."""
    with (
        serve(transport, {spec.address: device for spec, device in devices.values()}) as server,
        connect(server.link, {name: spec for name, (spec, _) in devices.items()}, timeout) as connection,
    ):
        yield server, connection


def until(attempt, patience=20):
    deadline = time.monotonic() + patience
    while not (found := attempt()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.005)
    return found


def good(connection, device):
    """The next reading in which every channel is good."""

    def attempt():
        values = {name: each.value for name, each in connection.read(device).items()}
        return None not in values.values() and values

    return until(attempt)
