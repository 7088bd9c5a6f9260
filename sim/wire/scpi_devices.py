"""SCPI instruments, each from its command set. An unknown command queues an error, as on the real ones."""

import re
from collections.abc import Callable
from typing import ClassVar

from standrig.base.quality import Quality

from .device import Device, Wiring

OVERLOAD = 9.9e37


class UnknownCommand(Exception):
    pass


class ScpiDevice(Device):
    identity: str

    def __init__(self, wiring: Wiring) -> None:
        super().__init__(wiring)
        self._errors: list[str] = []

    def execute(self, line: str, *, with_units: bool = False) -> str | None:
        command = line.strip().removeprefix(":").upper()
        if command == "*IDN?":
            return self.identity
        if command == "SYST:ERR?":
            return self._errors.pop(0) if self._errors else '+0,"No error"'
        if command == "*CLS":
            self._errors.clear()
            return None
        try:
            return self.obey(command, with_units)
        except UnknownCommand:
            self._errors.append('-113,"Undefined header"')
            return None

    def obey(self, command: str, with_units: bool) -> str | None:
        raise NotImplementedError

    def value(self, channel: str) -> float:
        value, quality = self.measure(channel)
        return value if quality in (Quality.GOOD, Quality.STALE) else OVERLOAD


class Scanner(ScpiDevice):
    suffixes: ClassVar[dict[str, str]]

    def __init__(self, wiring: Wiring) -> None:
        super().__init__(wiring)
        self.functions: dict[int, str] = {}
        self.scan: list[int] = []
        self.labelled = False

    def obey(self, command: str, with_units: bool) -> str | None:
        if command == "READ?":
            return ",".join(self._field(number, with_units) for number in self.scanned())
        listed = re.fullmatch(r"(.*?)[ ,]*\(@([\d,]+)\)", command)
        if listed:
            self.configure(listed[1], [int(number) for number in listed[2].split(",")])
        else:
            self.set(command)
        return None

    def _field(self, number: int, with_units: bool) -> str:
        function = self.functions.get(number, "voltage")
        reading = f"{self.value(f'{number}:{function}'):+.8E}{self.suffixes[function] if with_units else ''}"
        return f"{reading},{number}" if self.labelled else reading

    def scanned(self) -> list[int]:
        raise NotImplementedError

    def configure(self, header: str, numbers: list[int]) -> None:
        raise NotImplementedError

    def set(self, command: str) -> None:
        raise NotImplementedError


class Keysight34970(Scanner):
    identity = "HEWLETT-PACKARD,34970A,0,13-2-2"
    suffixes: ClassVar = {
        "voltage": " VDC", "current": " ADC", "pt100": " °C", "resistance": " OHM", "frequency": " HZ",
    }  # fmt: skip
    _FUNCTIONS: ClassVar = {
        "CONF:VOLT:DC": "voltage", "CONF:CURR:DC AUTO": "current", "CONF:TEMP FRTD,85": "pt100",
        "CONF:FRES AUTO": "resistance", "CONF:FREQ AUTO": "frequency",
    }  # fmt: skip

    def scanned(self) -> list[int]:
        return sorted(self.scan)

    def configure(self, header: str, numbers: list[int]) -> None:
        if header in self._FUNCTIONS:
            function = self._FUNCTIONS[header]
            if any((number % 100 in (21, 22)) != (function == "current") for number in numbers):
                raise UnknownCommand
            self.functions |= dict.fromkeys(numbers, function)
            self.scan, self.labelled = numbers, False
        elif header == "ROUT:SCAN":
            self.scan = numbers
        elif header != "UNIT:TEMP C":
            raise UnknownCommand

    def set(self, command: str) -> None:
        if command != "FORM:READ:CHAN ON":
            raise UnknownCommand
        self.labelled = True


class Keithley2700(Scanner):
    identity = "KEITHLEY INSTRUMENTS INC.,MODEL 2700,0000001,B09  /A02"
    suffixes: ClassVar = {
        "voltage": "VDC", "current": "ADC", "pt100": "°C", "resistance": "OHM4W", "frequency": "HZ",
    }  # fmt: skip
    _FUNCTIONS: ClassVar = {
        "FUNC 'VOLT'": "voltage", "FUNC 'CURR'": "current", "FUNC 'TEMP'": "pt100",
        "FUNC 'FRES'": "resistance", "FUNC 'FREQ'": "frequency",
    }  # fmt: skip
    _ACCEPTED = (
        "INIT:CONT OFF", "TRIG:SOUR IMM", "TRIG:COUN 1", "ROUT:SCAN:TSO IMM", "UNIT:TEMP C", "TRAC:CLE",
    )  # fmt: skip
    _samples = 1
    _scanning = False

    def scanned(self) -> list[int]:
        return (self.scan * self._samples)[: self._samples] if self._scanning else []

    def configure(self, header: str, numbers: list[int]) -> None:
        if header in self._FUNCTIONS:
            self.functions |= dict.fromkeys(numbers, self._FUNCTIONS[header])
        elif header == "ROUT:SCAN":
            self.scan = numbers
        elif header not in ("TEMP:TRAN FRTD", "TEMP:FRTD:TYPE PT100"):
            raise UnknownCommand

    def set(self, command: str) -> None:
        if samples := re.fullmatch(r"SAMP:COUN (\d+)", command):
            self._samples = int(samples[1])
        elif command in ("ROUT:SCAN:LSEL INT", "ROUT:SCAN:LSEL NONE"):
            self._scanning = command.endswith("INT")
        elif command == "FORM:ELEM READ,CHAN":
            self.labelled = True
        elif command not in self._ACCEPTED:
            raise UnknownCommand


class DruckPace(ScpiDevice):
    """Wired in kPa; answers in `unit`, which a person can change on its panel at any time."""

    identity = "*IDN GE Druck,PACE5000 User Interface,0000001,01.05.04"
    unit = "MBAR"
    _KILOPASCALS: ClassVar = {"MBAR": 0.1, "BAR": 100.0, "KPA": 1.0, "MPA": 1000.0, "ATM": 101.325}

    def obey(self, command: str, with_units: bool) -> str:
        if command == "UNIT:PRES?":
            return f":UNIT:PRES {self.unit}"
        if command != "SENS:PRES?":
            raise UnknownCommand
        value = self.value("pressure")
        number = "9.9E+37" if value == OVERLOAD else f"{value / self._KILOPASCALS[self.unit]:.7f}"
        return f"{number} {self.unit}" if with_units else f":SENS:PRES {number}"


MODELS: dict[str, Callable[[Wiring], ScpiDevice]] = {
    "druck-pace": DruckPace,
    "keithley-2700": Keithley2700,
    "keysight-34970a": Keysight34970,
}
