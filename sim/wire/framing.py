"""Requests out of a stream of bytes, and replies back, for each protocol."""

import struct
from collections.abc import Mapping
from typing import Any, ClassVar, Generic, TypeVar

from standrig.base.errors import InputError
from standrig.base.text import Text

from .device import Device
from .faults import FaultKind
from .modbus_devices import DEVICE_FAILURE, ILLEGAL_FUNCTION, ModbusDevice, Refused
from .scpi_devices import ScpiDevice

D = TypeVar("D", bound=Device)


class Framing(Generic[D]):
    speaker: type[D]
    faults: ClassVar[frozenset[FaultKind]]
    """Beside those that any stream of bytes can have."""
    noise_inside: ClassVar[bool] = True

    def __init__(self, devices: Mapping[Any, Device]) -> None:
        self.devices = {key: device for key, device in devices.items() if isinstance(device, self.speaker)}
        if len(self.devices) < len(devices):
            raise InputError(Text("Modbus and SCPI instruments cannot share a link"))

    def request_length(self, received: bytes) -> int:
        """Of the first request; 0, or more than has come, while it is incomplete."""
        raise NotImplementedError

    def expects_reply(self, request: bytes) -> bool:
        return True

    def address(self, request: bytes) -> int | None:
        return None

    def reply(self, request: bytes, fault: FaultKind | None) -> bytes:
        raise NotImplementedError

    def link(self, place: int | str) -> dict[str, Any]:
        """The keys of a link in the stand file that reach this TCP port or serial port."""
        raise NotImplementedError


class Modbus(Framing[ModbusDevice]):
    speaker = ModbusDevice

    def answer(self, address: int, pdu: bytes, fault: FaultKind | None) -> bytes:
        device, function = self.devices[address], pdu[0]
        device.addressed()
        try:
            if fault == "exception" or function not in device.functions:
                raise Refused(DEVICE_FAILURE if fault == "exception" else ILLEGAL_FUNCTION)
            start, count = struct.unpack_from(">HH", pdu, 1)
            if function in (3, 4):
                words = device.read(function, start, count)[: -1 if fault == "short" else None]
                return struct.pack(f">BB{len(words)}H", function, 2 * len(words), *words)
            values = (count,) if function == 6 else struct.unpack_from(f">{count}H", pdu, 6)
            for register, value in enumerate(() if fault == "ignored" else values, start):
                device.write(register, value)
            return pdu[: 3 if fault == "short" else 5]
        except Refused as refusal:
            return bytes((function | 0x80, refusal.code))


class ModbusTcp(Modbus):
    faults = frozenset({"ignored"})
    # TCP has its own checksum: what a confused peer can do is send extra bytes between frames.
    noise_inside = False

    def request_length(self, received: bytes) -> int:
        return 6 + int.from_bytes(received[4:6])

    def expects_reply(self, request: bytes) -> bool:
        return len(request) >= 12 and request[6] in self.devices

    def address(self, request: bytes) -> int:
        return request[6]

    def reply(self, request: bytes, fault: FaultKind | None) -> bytes:
        if not self.expects_reply(request):
            return b""
        pdu = self.answer(request[6], request[7:], fault)
        return request[:4] + struct.pack(">HB", len(pdu) + 1, request[6]) + pdu

    def link(self, place: int | str) -> dict[str, Any]:
        return {"transport": "tcp", "host": "127.0.0.1", "port": place}


class ModbusRtu(Modbus):
    faults = frozenset({"ignored", "bad_crc"})

    def request_length(self, received: bytes) -> int:
        return 9 + received[6] if len(received) > 6 and received[1] == 16 else 8

    def expects_reply(self, request: bytes) -> bool:
        return request[0] in self.devices and with_crc(request[:-2]) == request

    def address(self, request: bytes) -> int:
        return request[0]

    def reply(self, request: bytes, fault: FaultKind | None) -> bytes:
        if not self.expects_reply(request):
            return b""
        return with_crc(request[:1] + self.answer(request[0], request[1:-2], fault))

    def link(self, place: int | str) -> dict[str, Any]:
        if isinstance(place, str):
            # A pseudo-terminal cannot be opened with parity.
            return {"transport": "rtu", "serial_port": place, "parity": "none"}
        return {"transport": "rtu-over-tcp", "host": "127.0.0.1", "port": place}


def with_crc(frame: bytes) -> bytes:
    crc = 0xFFFF
    for byte in frame:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ 0xA001 if crc & 1 else crc >> 1
    return frame + crc.to_bytes(2, "little")


class Scpi(Framing[ScpiDevice]):
    speaker = ScpiDevice
    faults = frozenset({"suffix"})

    def request_length(self, received: bytes) -> int:
        return received.find(b"\n") + 1

    def expects_reply(self, request: bytes) -> bool:
        return b"?" in request

    def reply(self, request: bytes, fault: FaultKind | None) -> bytes:
        (device,) = self.devices.values()
        text = device.execute(request.decode("latin-1"), with_units=fault == "suffix")
        if text is None:
            return b""
        if fault == "short":
            text = ",".join(text.split(",")[:-2])
        elif fault == "exception":
            text = '-230,"Data corrupt or stale"'
        return f"{text}\r\n".encode("latin-1")

    def link(self, place: int | str) -> dict[str, Any]:
        if isinstance(place, str):
            return {"resource": f"ASRL{place}::INSTR", "parity": "none", "backend": "python"}
        return {"resource": f"TCPIP0::127.0.0.1::{place}::SOCKET", "backend": "python"}
