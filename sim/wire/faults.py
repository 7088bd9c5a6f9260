"""The faults that a server can be told to commit."""

from dataclasses import dataclass
from random import Random
from typing import Literal

FaultKind = Literal[
    "late",  # the whole reply comes after `delay`
    "stall",  # the reply stops in the middle, and goes on after `delay`
    "silent",  # the request is neither obeyed nor answered
    "truncated",  # the end of the reply never comes
    "noise",  # stray bytes before or inside the reply
    "bad_crc",  # one bit of an RTU frame is flipped
    "short",  # a well-formed reply with too few values
    "exception",  # the device refuses
    "ignored",  # a Modbus write is acknowledged, but not obeyed
    "suffix",  # SCPI numbers carry units and degree signs
    "reset",  # the TCP connection is reset
    "mute",  # the TCP connection stays open, and never answers again
]


@dataclass
class Fault:
    kind: FaultKind
    address: int | None
    """None strikes whichever device is asked."""
    count: int | None
    """How many more replies it strikes; None until healed."""
    delay: float
    skip: int
    """How many replies are spared first."""


def stray_bytes(random: Random) -> bytes:
    # An idle line reads as ones, so a glitch on it makes bytes with the high bit set.
    return bytes(random.randrange(0x80, 0x100) for _ in range(random.randint(1, 6)))


def flip_bit(frame: bytes, random: Random) -> bytes:
    bit = random.randrange(8 * len(frame))
    return (int.from_bytes(frame) ^ 1 << bit).to_bytes(len(frame))
