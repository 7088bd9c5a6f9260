"""What a person may ask of a running test, from any thread, and how that interrupts the procedure."""

from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass, field

from standrig.base.errors import StandrigError
from standrig.base.text import Text


class Stopped(StandrigError):
    """The test ends here, as aborted."""


class Restart(Exception):
    """The procedure runs again from its top, and so measures whatever is missing."""


@dataclass(frozen=True)
class Answer:
    prompt: int
    values: Mapping[str, float]
    time: float


@dataclass
class Controls:
    stop: Text | None = None
    paused: bool = False
    go_on: bool = False
    """Take the point, or accept the setting, as it is now."""
    answers: deque[Answer] = field(default_factory=deque)
    repeats: deque[tuple[tuple[str, ...], str]] = field(default_factory=deque)
    """The keys of points to measure again, and why."""
