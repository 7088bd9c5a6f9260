"""A SCPI instrument as a declaration, and reading its replies."""

import re
from collections.abc import Sequence

from pydantic import Field

from standrig.base.model import Model
from standrig.base.quality import Quality
from standrig.stand.instrument import Reading

from .backoff import Fault
from .profile import Profile

_NUMBER = re.compile(r"\s*(?::[A-Z:]+ )?([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*?)\s*", re.ASCII)
_OVERLOAD = 9e37


class Measurement(Model):
    unit: str
    suffixes: tuple[str, ...] = ()
    """What the instrument may write after the number. Anything else means that it measures something else."""


class Function(Measurement):
    """What a scanner's channel can be set to measure."""

    setup: tuple[str, ...]


class Scan(Model):
    """The reply to `query` holds a reading and its channel's number, for each channel."""

    functions: dict[str, Function]
    start: tuple[str, ...]
    query: str


class Channel(Measurement):
    query: str
    unit_query: str | None = None
    """For an instrument whose unit can be changed on its panel."""
    write: str | None = None
    output_range: tuple[float, float] | None = None


class ScpiProfile(Profile):
    identity: tuple[str, ...] = Field(min_length=1)
    """The reply to *IDN? holds one of these."""
    setup: tuple[str, ...] = ()
    error_query: str | None = "SYST:ERR?"
    scan: Scan | None = None
    channels: dict[str, Channel] = Field(default_factory=dict)

    def scanned(self, name: str) -> tuple[int, Function] | None:
        """The number and the function of a scanner's channel, which is named like "101:voltage"."""
        number, _, function = name.partition(":")
        known = self.scan.functions if self.scan else {}
        return (
            (int(number), known[function])
            if re.fullmatch(r"[0-9]{1,4}", number) and function in known
            else None
        )


def parse_reading(reply: str, suffixes: Sequence[str]) -> Reading:
    match = _NUMBER.fullmatch(reply)
    # Â is how UTF-8's degree sign starts.
    if match is None or (match[2] and match[2].replace("Â", "").upper() not in map(str.upper, suffixes)):
        raise Fault(Quality.BAD_REPLY, ascii(reply[:40]))
    value = float(match[1])
    return Reading(value) if abs(value) < _OVERLOAD else Reading(None, Quality.OUT_OF_RANGE, "overload")
