"""The VISA driver: SCPI instruments on a socket, a serial port, or whatever the backend offers."""

import math
import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any, Literal, TypeVar

import pyvisa
from pydantic import Field
from pyvisa import constants

from standrig.base.errors import InputError
from standrig.base.language import N_
from standrig.base.model import Duration, Model
from standrig.base.quality import Quality
from standrig.base.text import Text
from standrig.base.units import find_unit
from standrig.stand.instrument import ChannelInfo, DeviceInfo, DeviceSpec, Reading, WriteFailed

from .backoff import Backoff, Fault
from .profile import load_profile, no_such_channel, profiles_of
from .scpi_profile import Channel, ScpiProfile, parse_reading

T = TypeVar("T")
_MOST_STALE_LINES = 8


class VisaSettings(Model):
    resource: str = Field(min_length=1, title=N_("VISA resource"))
    backend: Literal["python", "system"] = Field("python", title=N_("VISA library"))
    baud: int = Field(9600, ge=300, title=N_("Baud rate"))
    parity: Literal["none", "even", "odd"] = Field("none", title=N_("Parity"))
    xon_xoff: bool = Field(False, title=N_("XON/XOFF flow control"))
    timeout: Duration = Field(2.0, ge=0.01, le=60, title=N_("Time to wait for a reply"))


class VisaConnection:
    """After any failure the link is opened anew: what is left of a late reply reads as a valid number."""

    def __init__(self, settings: VisaSettings, name: str, spec: DeviceSpec) -> None:
        self._settings, self._name, self._inputs = settings, name, spec.inputs
        self._profile = load_profile(ScpiProfile, "visa", spec)
        self._scanned = {name: found for name in spec.inputs if (found := self._profile.scanned(name))}
        self._resource: Any = None
        self._backoff = Backoff()

    def read(self, device: str) -> Mapping[str, Reading]:
        if not self._backoff.resting:
            try:
                readings = self._attempt(self._read_all)
            except Fault as fault:
                self._backoff.failed(fault)
            else:
                self._backoff.succeeded()
                return readings
        return dict.fromkeys(self._inputs, self._backoff.last)

    def write(self, device: str, channel: str, value: float) -> None:
        output = self._profile.channels[channel]
        with suppress(Fault):
            self._attempt(
                lambda: self._resource.write((output.write or "").replace("{value}", f"{value:.7g}"))
            )
        try:
            found = self._attempt(lambda: self._read_one(output))
        except Fault as fault:
            found = fault.reading
        low, high = output.output_range or (0.0, 0.0)
        if found.value is None or not math.isclose(found.value, value, abs_tol=1e-3 * abs(high - low)):
            cause = found.quality.text if found.value is None else Text("it reads back another value")
            raise WriteFailed(
                Text("{device} did not confirm a command: {cause}.", device=self._name, cause=cause)
            )

    def arm_watchdog(self, device: str, seconds: float, safe_values: Mapping[str, float]) -> None:
        raise WriteFailed(Text("{device} has no watchdog.", device=self._name))

    def close(self) -> None:
        resource, self._resource = self._resource, None
        if resource is not None:
            with suppress(Exception):
                resource.close()

    def _attempt(self, work: Callable[[], T]) -> T:
        try:
            if self._resource is None:
                self._open()
            return work()
        except Exception as error:  # Backends raise anything from OSError to a bare Exception.
            self.close()
            if isinstance(error, Fault):
                raise
            timed_out = getattr(error, "error_code", None) == constants.StatusCode.error_timeout
            raise Fault(Quality.TIMEOUT if timed_out else Quality.LINK_DOWN, type(error).__name__) from None

    def _open(self) -> None:
        settings, profile = self._settings, self._profile
        milliseconds = round(settings.timeout * 1000)
        options: dict[str, Any] = {"read_termination": "\n", "write_termination": "\n", "encoding": "latin-1"}
        if settings.resource.upper().startswith("ASRL"):
            flow = constants.ControlFlow.xon_xoff if settings.xon_xoff else constants.ControlFlow.none
            options |= {
                "baud_rate": settings.baud,
                "parity": constants.Parity[settings.parity],
                "flow_control": flow,
            }
        manager = pyvisa.ResourceManager("@py" if settings.backend == "python" else "@ivi")
        self._resource = manager.open_resource(
            settings.resource, open_timeout=milliseconds, timeout=milliseconds, **options
        )
        self._resource.write("*IDN?")
        self._await_identity()
        commands = list(profile.setup)
        if profile.scan and self._scanned:
            numbers = sorted(number for number, _ in self._scanned.values())
            for number, function in self._scanned.values():
                commands += [command.replace("{channel}", str(number)) for command in function.setup]
            listed = ",".join(map(str, numbers))
            commands += [
                c.replace("{channels}", listed).replace("{count}", str(len(numbers)))
                for c in profile.scan.start
            ]
        for command in commands:
            self._resource.write(command)
        if profile.error_query:
            reply = self._resource.query(profile.error_query)
            for _ in range(_MOST_STALE_LINES):
                # The answers to the *IDN? of earlier, failed tries come first.
                reply = self._resource.read() if self._identifies(reply) else reply
            if not re.match(r"(:SYST:ERR )?[-+]?0\b", reply.strip()):
                raise Fault(Quality.DEVICE_FAULT, ascii(reply.strip()[:60]))

    def _identifies(self, reply: str) -> bool:
        return any(name.upper() in reply.upper() for name in self._profile.identity)

    def _await_identity(self) -> None:
        """Whatever comes before it is left over from before."""
        seen = ""
        for _ in range(_MOST_STALE_LINES):
            try:
                seen = self._resource.read()
            except pyvisa.VisaIOError:
                if not seen:
                    raise
                break
            if self._identifies(seen):
                return
        raise Fault(Quality.BAD_REPLY, f"*IDN? {seen.strip()[:60]!a}")

    def _read_all(self) -> dict[str, Reading]:
        readings = {
            name: self._read_one(self._profile.channels[name])
            for name in self._inputs
            if name not in self._scanned
        }
        if self._profile.scan and self._scanned:
            fields = self._resource.query(self._profile.scan.query).split(",")
            # By label, since a scanner answers in its own order.
            by_label = dict(
                zip((label.strip(" \r").lstrip("+0") for label in fields[1::2]), fields[::2], strict=False)
            )
            if len(fields) != 2 * len(self._scanned) or by_label.keys() != {
                str(n) for n, _ in self._scanned.values()
            }:
                raise Fault(Quality.BAD_REPLY, "wrong channels")
            readings |= {
                name: parse_reading(by_label[str(n)], f.suffixes) for name, (n, f) in self._scanned.items()
            }
        return readings

    def _read_one(self, channel: Channel) -> Reading:
        if channel.unit_query is None:
            return parse_reading(self._resource.query(channel.query), channel.suffixes)
        spelling = self._resource.query(channel.unit_query).strip(" \r").rpartition(" ")[2]
        ours = find_unit(channel.unit)
        theirs = find_unit(spelling, ours.kind) if ours and spelling.isascii() else None
        if ours is None or theirs is None:
            raise Fault(Quality.BAD_REPLY, f"unit {spelling[:20]!a}")
        reading = parse_reading(self._resource.query(channel.query), [spelling])
        return reading if reading.value is None else Reading(ours.from_si(theirs.to_si(reading.value)))


class VisaDriver:
    settings = VisaSettings

    def profiles(self) -> list[str]:
        return profiles_of("visa")

    def describe(self, device: DeviceSpec) -> DeviceInfo:
        profile = load_profile(ScpiProfile, "visa", device)
        channels = {
            n: ChannelInfo(c.unit, c.write is not None, c.output_range) for n, c in profile.channels.items()
        }
        numbers = set()
        for name in device.inputs:
            if (scanned := profile.scanned(name)) and scanned[0] not in numbers:
                numbers.add(scanned[0])
                channels[name] = ChannelInfo(scanned[1].unit)
            elif name not in channels:
                functions = profile.scan.functions if profile.scan else ()
                raise no_such_channel(
                    device, name, [*profile.channels, *(f"101:{each}" for each in functions)]
                )
        return DeviceInfo(profile.title, channels, profile.doubts())

    def connect(self, settings: VisaSettings, devices: Mapping[str, DeviceSpec]) -> VisaConnection:
        if len(devices) != 1:
            raise InputError(
                Text("A VISA link leads to one instrument. Give each of {names} its own.", names=[*devices])
            )
        return VisaConnection(settings, *next(iter(devices.items())))
