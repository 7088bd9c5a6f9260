"""A Modbus device as a declaration: where its numbers are, and what its status codes mean."""

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple, Self

from pydantic import Field, field_validator

from standrig.base.model import Duration, Model
from standrig.base.quality import Quality

from .profile import Profile
from .registers import ByteOrder, NumberType, width

FaultName = Literal["device_fault", "open_loop", "short_circuit", "out_of_range", "not_read"]


class Place(Model):
    at: int = Field(ge=0, le=0xFFFF)
    """A wire address, counted from 0."""
    stride: int = Field(1, ge=0)
    """From one channel of a group to the next."""
    function: Literal[3, 4] | None = None

    def of(self, index: int) -> Self:
        return self.model_copy(update={"at": self.at + index * self.stride})


class Status(Place):
    good: tuple[int, ...] = (0,)
    mask: int = 0xFFFF
    codes: dict[int, FaultName] = Field(default_factory=dict)

    @field_validator("codes", mode="before")
    @classmethod
    def _read_hexadecimal(cls, codes: object) -> object:
        return {int(str(code), 0): name for code, name in codes.items()} if isinstance(codes, dict) else codes

    def quality(self, word: int) -> Quality:
        code = word & self.mask
        return Quality.GOOD if code in self.good else Quality[self.codes.get(code, "device_fault").upper()]


class Control(Place):
    """A drive's command word, which must say "run" for its reference to act."""

    run: int
    stop: int


class Channel(Place):
    count: int | None = Field(None, ge=1, le=256)
    """Makes a group, whose channels are named with 1, 2, … after its name."""
    type: NumberType = "float32"
    scale: float = Field(1.0, gt=0)
    unit: str | None = None
    output_range: tuple[float, float] | None = None
    """Makes the channel writable."""
    status: Status | None = None
    tick: Place | None = None
    """Changes with each new measurement."""
    safe_value: Place | None = None
    control: Control | None = None

    def of(self, index: int) -> Self:
        parts = {name: getattr(self, name) for name in ("status", "tick", "safe_value", "control")}
        return (
            super()
            .of(index)
            .model_copy(update={name: part.of(index) for name, part in parts.items() if part})
        )


class Request(NamedTuple):
    function: int
    start: int
    size: int


class ModbusProfile(Profile):
    address: int = Field(1, ge=0, le=255)
    function: Literal[3, 4] = 3
    write_function: Literal[6, 16] = 16
    byte_order: ByteOrder = "ABCD"
    most_registers: int = Field(125, ge=2, le=125)
    blocks: tuple[tuple[int, int], ...] = ()
    """First and last addresses between which every register may be read."""
    stale_after: Duration = Field(10.0, gt=0)
    """How long a tick may stand still."""
    watchdog: int | None = Field(None, ge=0, le=0xFFFF)
    """The register that takes the link watchdog's time in seconds."""
    channels: dict[str, Channel] = Field(min_length=1)

    def named_channels(self) -> dict[str, Channel]:
        named: dict[str, Channel] = {}
        for name, channel in self.channels.items():
            names = [f"{name}{number + 1}" for number in range(channel.count)] if channel.count else [name]
            named |= {each: channel.of(index) for index, each in enumerate(names)}
        return named

    def request(self, place: Place) -> Request:
        size = width(place.type) if isinstance(place, Channel) else 1
        return Request(place.function or self.function, place.at, size)

    def requests(self, channels: Iterable[Channel]) -> list[Request]:
        """As few as will read these channels."""
        merged: list[Request] = []
        for wanted in sorted({self.request(place) for channel in channels for place in _places(channel)}):
            last = merged[-1] if merged else wanted
            end = max(wanted.start + wanted.size, last.start + last.size)
            readable = any(first <= last.start and end - 1 <= final for first, final in self.blocks)
            if (
                merged
                and last.function == wanted.function
                and readable
                and end - last.start <= self.most_registers
            ):
                merged[-1] = last._replace(size=end - last.start)
            else:
                merged.append(wanted)
        return merged


def _places(channel: Channel) -> Iterator[Place]:
    return filter(None, (channel, channel.status, channel.tick))
