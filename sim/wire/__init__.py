"""Servers on loopback or a pseudo-terminal that impersonate instruments, with faults on request.

The register maps and command sets here are written apart from the profiles, so that each checks the other.
"""

import time
from collections.abc import Callable, Collection, Mapping
from typing import Any, Literal

from standrig.base.errors import InputError
from standrig.base.text import Text

from . import modbus_devices, scpi_devices
from .device import Device, Read, Wiring, Write
from .faults import FaultKind
from .framing import ModbusRtu, ModbusTcp, Scpi
from .servers import PtyServer, Server, SocketServer

__all__ = ["PROFILES", "Device", "FaultKind", "Server", "Transport", "impersonate", "serve"]

Transport = Literal["tcp", "rtu-over-tcp", "rtu", "scpi", "scpi-serial"]

PROFILES: dict[str, Callable[[Wiring], Device]] = {**modbus_devices.MODELS, **scpi_devices.MODELS}


def impersonate(
    profile: str,
    read: Read,
    write: Write = lambda channel, value: None,
    *,
    channels: Collection[str] | None = None,
    now: Callable[[], float] = time.monotonic,
) -> Device:
    """A device whose wired inputs (`channels`; all by default) come from `read`. `now` times its watchdog."""
    if profile not in PROFILES:
        raise InputError(
            Text(
                "the simulator cannot play “{profile}”; use one of {known}",
                profile=profile,
                known=[*PROFILES],
            )
        )
    return PROFILES[profile](Wiring(read, write, channels, now))


def serve(transport: Transport, devices: Mapping[Any, Device], port: int = 0) -> Server:
    """Start serving devices by Modbus address, or one SCPI device under any key. Port 0 takes a free one."""
    if transport == "scpi":
        return SocketServer(Scpi(devices), port)
    if transport == "scpi-serial":
        return PtyServer(Scpi(devices))
    if transport == "rtu":
        return PtyServer(ModbusRtu(devices))
    return SocketServer(ModbusTcp(devices) if transport == "tcp" else ModbusRtu(devices), port)
