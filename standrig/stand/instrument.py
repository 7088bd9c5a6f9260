"""What a driver is. Register one under the `standrig.drivers` entry point."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Protocol

from standrig.base.errors import StandrigError
from standrig.base.model import Model
from standrig.base.quality import Quality
from standrig.base.text import Text


@dataclass(frozen=True, slots=True)
class Reading:
    """One value, or the reason for having none."""

    value: float | None
    quality: Quality = Quality.GOOD
    detail: str = ""
    fresh: bool = True
    """False when the device has not measured again since it was last read."""


class WriteFailed(StandrigError):
    """The device did not confirm a write, so its output is unknown."""


@dataclass(frozen=True)
class ChannelInfo:
    unit: str | None
    """A symbol of `standrig.base.units`; None when it is set on the device, so the stand file must say."""
    writable: bool = False
    output_range: tuple[float, float] | None = None
    """The written values that mean 0 and 100 %."""


@dataclass(frozen=True)
class DeviceInfo:
    title: str
    channels: Mapping[str, ChannelInfo]
    unverified: tuple[Text, ...] = ()
    has_watchdog: bool = False


@dataclass(frozen=True)
class DeviceSpec:
    """One device on a connection, as the stand file names it."""

    profile: str
    """The name of a shipped or user's profile, or a path."""
    address: int | None = None
    inputs: tuple[str, ...] = ()
    """The channels that the stand reads."""
    options: Mapping[str, Any] = field(default_factory=dict)
    """Overrides of the profile, such as its byte order, or what a scanner's channel measures."""


class Connection(Protocol):
    """One line or socket. A single thread owns it; it connects and reconnects by itself."""

    def read(self, device: str) -> Mapping[str, Reading]:
        """The device's inputs in their own units. A fault is a bad reading, never an exception."""

    def write(self, device: str, channel: str, value: float) -> None:
        """Write once and confirm, or raise WriteFailed."""

    def arm_watchdog(self, device: str, seconds: float, safe_values: Mapping[str, float]) -> None:
        """Have the device itself go to these values when the link falls silent."""

    def close(self) -> None: ...


class Driver(Protocol):
    """Made with no arguments."""

    @property
    def settings(self) -> type[Model]:
        """The keys of a link in the stand file; the window builds its form from this."""

    def profiles(self) -> list[str]: ...

    def describe(self, device: DeviceSpec) -> DeviceInfo:
        """Raises InputError for an unknown profile, channel or option."""

    def connect(self, settings: Any, devices: Mapping[str, DeviceSpec]) -> Connection:
        """Returns at once: nothing is opened before the first read or write."""
