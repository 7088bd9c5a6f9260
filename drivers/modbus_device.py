"""One device on a Modbus line."""

import math
import struct
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import count

from standrig.base.quality import Quality
from standrig.base.text import Text
from standrig.stand.instrument import DeviceSpec, Reading, WriteFailed

from .backoff import Backoff, Fault
from .modbus_link import ModbusLink, Refusal
from .modbus_profile import Channel, ModbusProfile, Place, Request
from .registers import decode, encode, width

_STRAGGLERS = 0.02
"""Seconds in which replies queued behind a late one arrive."""


class ModbusDevice:
    def __init__(self, name: str, spec: DeviceSpec, profile: ModbusProfile, link: ModbusLink) -> None:
        self._name, self._profile, self._link = name, profile, link
        self._address = profile.address if spec.address is None else spec.address
        self._channels = profile.named_channels()
        self._inputs = {name: self._channels[name] for name in spec.inputs}
        self._requests = profile.requests(self._inputs.values())
        self._addresses = {name: range(c.at, c.at + width(c.type)) for name, c in self._inputs.items()}
        self._backoff = Backoff()
        self._ticks: dict[str, tuple[int, float]] = {}
        # A reply to whoever had the line before us may still be on its way.
        self._in_step = link.numbers_replies
        used = {request.size for request in self._requests}
        used |= {
            size for c in self._channels.values() if c.output_range for size in (1, profile.request(c).size)
        }
        first = self._requests[0] if self._requests else profile.request(next(iter(self._channels.values())))
        self._probe = first._replace(size=next(size for size in count(1) if size not in used))

    def read(self) -> dict[str, Reading]:
        if not self._backoff.resting:
            try:
                words: dict[int, dict[int, int]] = {3: {}, 4: {}}
                for request in self._requests:
                    words[request.function].update(enumerate(self._read(request), request.start))
            except Fault as fault:
                self._backoff.failed(fault)
            else:
                self._backoff.succeeded()
                return {name: self._reading(name, channel, words) for name, channel in self._inputs.items()}
        return dict.fromkeys(self._inputs, self._backoff.last)

    def write(self, name: str, value: float) -> None:
        channel = self._channels[name]
        words = self._words(channel, value)
        control = channel.control
        stopping = (
            control is not None and channel.output_range is not None and value == channel.output_range[0]
        )
        if control and stopping:
            self._store(control, [control.stop])
        self._store(channel, words)
        if control and not stopping:
            self._store(control, [control.run])
            if channel.status and channel.status.quality(self._confirmed(channel.status)[0]) != Quality.GOOD:
                raise self._unconfirmed(Text("the drive is tripped, or not under remote control"))

    def arm_watchdog(self, seconds: float, safe_values: Mapping[str, float]) -> None:
        settings: list[tuple[Place, list[int]]] = [
            (place, self._words(self._channels[name], value))
            for name, value in safe_values.items()
            if (place := self._channels[name].safe_value)
        ]
        if self._profile.watchdog is not None:
            settings.append((Place(at=self._profile.watchdog), [math.ceil(seconds)]))
        for place, words in settings:
            # They are kept in flash memory, which wears.
            if self._confirmed(place) != words:
                self._store(place, words)

    def _words(self, channel: Channel, value: float) -> list[int]:
        try:
            return encode(value / channel.scale, channel.type, self._profile.byte_order)
        except (struct.error, OverflowError, ValueError):
            raise self._unconfirmed(Text("the value does not fit its register")) from None

    def _store(self, place: Place, words: Sequence[int]) -> None:
        """Sent once, whatever state the line is in. Only reading it back confirms it."""
        try:
            self._link.write(self._address, self._profile.write_function, place.at, words)
        except Refusal as refusal:
            if self._in_step:
                raise self._unconfirmed(refusal.reading.quality.text) from None
        except Fault:
            self._in_step = self._link.numbers_replies
        if self._confirmed(place) != list(words):
            raise self._unconfirmed(Text("it reads back another value"))

    def _confirmed(self, place: Place) -> list[int]:
        request = self._profile.request(place)
        with suppress(Fault):
            return self._read(request)
        time.sleep(_STRAGGLERS)
        try:
            return self._read(request)
        except Fault as fault:
            raise self._unconfirmed(fault.reading.quality.text) from None

    def _unconfirmed(self, cause: Text) -> WriteFailed:
        return WriteFailed(
            Text("{device} did not confirm a command: {cause}.", device=self._name, cause=cause)
        )

    def _read(self, request: Request) -> list[int]:
        if not self._in_step:
            self._get_in_step()
        try:
            return self._link.read(self._address, request)
        except Refusal:
            raise
        except Fault:
            self._in_step = self._link.numbers_replies
            raise

    def _get_in_step(self) -> None:
        """A device answers in order, so once it has answered a request of a size that we use for nothing
        else, no earlier reply can follow."""
        with suppress(Refusal):
            self._link.read(self._address, self._probe)
        time.sleep(_STRAGGLERS)
        self._link.discard_input()
        self._in_step = True

    def _reading(self, name: str, channel: Channel, words: Mapping[int, Mapping[int, int]]) -> Reading:
        function = self._profile.function
        if status := channel.status:
            code = words[status.function or function][status.at]
            if (quality := status.quality(code)) != Quality.GOOD:
                return Reading(None, quality, f"status 0x{code:04X}")
        own = list(map(words[channel.function or function].__getitem__, self._addresses[name]))
        value = decode(own, channel.type, self._profile.byte_order) * channel.scale
        if not math.isfinite(value):
            return Reading(
                None, Quality.DEVICE_FAULT if math.isnan(value) else Quality.OUT_OF_RANGE, str(value)
            )
        if channel.tick is None:
            return Reading(value)
        tick, now = words[channel.tick.function or function][channel.tick.at], time.monotonic()
        last, since = self._ticks.get(name, (None, now))
        if tick != last:
            self._ticks[name] = (tick, now)
        elif now - since > self._profile.stale_after:
            return Reading(None, Quality.STALE)
        return Reading(value, fresh=tick != last)
