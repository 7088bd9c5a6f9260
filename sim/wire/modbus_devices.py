"""Modbus instruments, each from its register map."""

import math
import struct
from collections.abc import Callable, Mapping, Sequence
from typing import ClassVar

from standrig.base.quality import Quality

from .device import Device, Wiring

ILLEGAL_FUNCTION, ILLEGAL_ADDRESS, ILLEGAL_VALUE, DEVICE_FAILURE = 1, 2, 3, 4

Registers = dict[int, int]


class Refused(Exception):
    def __init__(self, code: int) -> None:
        self.code = code


def high_first(address: int, value: float) -> Registers:
    high, low = struct.unpack(">HH", struct.pack(">f", value))
    return {address: high, address + 1: low}


def low_first(address: int, value: float) -> Registers:
    high, low = high_first(0, value).values()
    return {address: low, address + 1: high}


class ModbusDevice(Device):
    functions: ClassVar[tuple[int, ...]] = (3,)
    most_registers: ClassVar[int] = 125

    def read(self, function: int, start: int, count: int) -> list[int]:
        if not 1 <= count <= self.most_registers:
            raise Refused(ILLEGAL_VALUE)
        wanted = range(start, start + count)
        registers = self.registers(function, wanted)
        try:
            return [registers[address] for address in wanted]
        except KeyError:
            raise Refused(ILLEGAL_ADDRESS) from None

    def registers(self, function: int, wanted: range) -> Registers:
        """At least those of `wanted` that exist."""
        raise NotImplementedError

    def write(self, address: int, value: int) -> None:
        raise Refused(ILLEGAL_ADDRESS)

    def addressed(self) -> None:
        """A request for this device has arrived."""


class OwenInputs(ModbusDevice):
    functions = (3, 4)
    _STATUS: ClassVar = {
        Quality.GOOD: 0, Quality.STALE: 0, Quality.NOT_READ: 0x7, Quality.OUT_OF_RANGE: 0xA,
        Quality.SHORT_CIRCUIT: 0xC, Quality.OPEN_LOOP: 0xD,
    }  # fmt: skip

    def __init__(self, wiring: Wiring) -> None:
        super().__init__(wiring)
        self._ticks = [0] * 8

    def convert(self, index: int, fault_prefix: int) -> tuple[float, int, int]:
        """One input's value, status and time of measurement."""
        value, quality = self.measure(f"ai{index + 1}")
        if quality is Quality.GOOD:
            self._ticks[index] = (self._ticks[index] + 1) % 0x10000
        code = self._STATUS.get(quality, 0xE)
        return value, code and fault_prefix | code, self._ticks[index]


class Mv110(OwenInputs):
    def registers(self, function: int, wanted: range) -> Registers:
        registers: dict[int, int] = {}
        for index in range(wanted[0] // 6, min(wanted[-1] // 6 + 1, 8)):
            value, status, tick = self.convert(index, 0xF000)
            words = (1, round(value * 10) % 0x10000, status, tick, *high_first(0, value).values())
            registers.update(enumerate(words, 6 * index))
        return registers


class Mv210(OwenInputs):
    def registers(self, function: int, wanted: range) -> Registers:
        registers: dict[int, int] = {}
        for index in range(8):
            first = 4000 + 3 * index
            if first in wanted or first + 2 in wanted or 4072 + index in wanted:
                value, status, tick = self.convert(index, 0xF0)
                registers |= low_first(first, value) | {first + 2: tick, 4072 + index: status}
        return registers


class Mu110(ModbusDevice):
    functions = (3, 4, 16)

    def __init__(self, wiring: Wiring) -> None:
        super().__init__(wiring)
        self._memory = dict.fromkeys([*range(8), *range(16, 24), 48], 0)
        self._polled_at: float | None = None
        self.flash_writes = 0

    def registers(self, function: int, wanted: range) -> Registers:
        return self._memory

    def write(self, address: int, value: int) -> None:
        if address not in self._memory:
            raise Refused(ILLEGAL_ADDRESS)
        if value > (600 if address == 48 else 1000):
            raise Refused(ILLEGAL_VALUE)
        self._memory[address] = value
        if address < 8:
            self.wiring.write(f"ao{address + 1}", value / 10)
        else:
            self.flash_writes += 1

    def addressed(self) -> None:
        self.idle()
        self._polled_at = self.wiring.now()

    def idle(self) -> None:
        patience = self._memory[48]
        if patience and self._polled_at is not None and self.wiring.now() - self._polled_at > patience:
            self._polled_at = None
            for index in range(8):
                if self._memory[index] != self._memory[16 + index]:
                    self.write(index, self._memory[16 + index])


class WaveshareInputs(ModbusDevice):
    """An input is jumpered for 0–5 V if it is wired as a voltage, and otherwise for 0–20 mA."""

    functions = (3, 4)

    def registers(self, function: int, wanted: range) -> Registers:
        volts = [f"voltage{index + 1}" in (self.wiring.channels or ()) for index in range(8)]
        if function == 3:
            return {0x1000 + index: 0 if volts[index] else 2 for index in range(8)}
        registers: dict[int, int] = {}
        for index in (index for index in wanted if index < 8):
            value, quality = self.measure(f"{'voltage' if volts[index] else 'current'}{index + 1}")
            counts = round(value * 1000) if quality in (Quality.GOOD, Quality.STALE) else 0
            registers[index] = min(max(counts, 0), 0xFFFF)
        return registers


class WaveshareOutputs(ModbusDevice):
    functions = (3, 6, 16)

    def __init__(self, wiring: Wiring) -> None:
        super().__init__(wiring)
        self._microamperes = dict.fromkeys(range(8), 0)

    def registers(self, function: int, wanted: range) -> Registers:
        return self._microamperes

    def write(self, address: int, value: int) -> None:
        if address >= 8 or value > 20_000:
            raise Refused(ILLEGAL_ADDRESS if address >= 8 else ILLEGAL_VALUE)
        self._microamperes[address] = value
        self.wiring.write(f"ao{address + 1}", value / 1000)


class Transmitter(ModbusDevice):
    """Floats at fixed addresses, with NaN for a fault and infinity for a value out of range."""

    floats: ClassVar[Mapping[int, str]]

    def registers(self, function: int, wanted: range) -> Registers:
        registers: dict[int, int] = {}
        for address, channel in self.floats.items():
            if address in wanted:
                value, quality = self.measure(channel)
                if quality not in (Quality.GOOD, Quality.STALE):
                    value = math.inf if quality is Quality.OUT_OF_RANGE else math.nan
                registers |= high_first(address, value)
        return registers


class Keller(Transmitter):
    most_registers = 2
    floats: ClassVar = {0: "calculated", 2: "p1", 4: "p2", 6: "temperature", 8: "tob1", 10: "tob2"}


class SiemensMag(Transmitter):
    most_registers = 26
    floats: ClassVar = {3002: "flow"}


class SiemensMass(SiemensMag):
    floats: ClassVar = {3000: "mass_flow", 3002: "flow", 3004: "density", 3006: "temperature"}


class Krohne(Transmitter):
    functions = (4,)
    floats: ClassVar = {0: "velocity", 2: "flow", 4: "mass_flow"}


class Promag(ModbusDevice):
    """Set to hold its last value in a fault, so that only the status tells."""

    functions = (3, 4)

    def registers(self, function: int, wanted: range) -> Registers:
        value, quality = self.measure("flow")
        return low_first(2008, value) | {6858: 1 if quality in (Quality.GOOD, Quality.STALE) else 38}


class Tuf(ModbusDevice):
    def registers(self, function: int, wanted: range) -> Registers:
        (flow, quality), (velocity, _) = self.measure("flow"), self.measure("velocity")
        errors = 0 if quality in (Quality.GOOD, Quality.STALE) else 0b1000
        return low_first(0, flow) | low_first(2, 0) | low_first(4, velocity) | {71: errors}


class Danfoss(ModbusDevice):
    """Turns only with both a reference and a control word that starts it."""

    functions = (3, 6, 16)
    _CONTROL, _REFERENCE = 49_999, 50_009
    _START_BITS: ClassVar[Sequence[int]] = (2, 3, 4, 5, 6, 10)

    def __init__(self, wiring: Wiring) -> None:
        super().__init__(wiring)
        self._memory = {self._CONTROL: 0, self._REFERENCE: 0}
        self.tripped = False
        self.remote = True

    def _speed(self) -> float:
        started = all(self._memory[self._CONTROL] >> bit & 1 for bit in self._START_BITS)
        return self._memory[self._REFERENCE] / 163.84 if started and not self.tripped else 0.0

    def registers(self, function: int, wanted: range) -> Registers:
        status = (0b1000 if self.tripped else 0b11) | self.remote << 9 | (self._speed() > 0) << 11
        return self._memory | {50_199: status, 16_129: round(self._speed() * 5)}

    def write(self, address: int, value: int) -> None:
        if address not in self._memory:
            raise Refused(ILLEGAL_ADDRESS)
        self._memory[address] = value
        if self.remote:
            self.wiring.write("speed", self._speed())


MODELS: dict[str, Callable[[Wiring], ModbusDevice]] = {
    "danfoss-fc51": Danfoss,
    "eh-promag": Promag,
    "keller-series30": Keller,
    "krohne-ifc300": Krohne,
    "owen-mu110-8i": Mu110,
    "owen-mv110-8a": Mv110,
    "owen-mv210-101": Mv210,
    "siemens-mag6000": SiemensMag,
    "siemens-mass6000": SiemensMass,
    "tuf-2000m": Tuf,
    "waveshare-ai8": WaveshareInputs,
    "waveshare-ao8": WaveshareOutputs,
}
