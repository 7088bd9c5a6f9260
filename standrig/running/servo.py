"""Finding the actuator position that gives a reading, knowing nothing of the stand's valves."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol

from standrig.method.points import Role
from standrig.stand.interlocks import Limit
from standrig.stand.scan import ActuatorRole

Read = Callable[[Role], float]

_FIRST_SLOPE = 18.0
"""d ln(pressure) / d position of a steep throttle, so that the first moves are timid."""
_LARGEST_MOVE = 0.08
_LARGEST_RISE = math.log(3)
_FINEST_MOVE = 0.001
_NOTICEABLE = 0.012
_HEADROOM = 0.95
_MOST_MOVES = 60
_CREEP = 0.004
"""Relative change of the reading in one creeping step."""


@dataclass(frozen=True)
class Aim:
    """Bring read(role) / per(read) between `low` and `high`. P1 and P2 are gauge."""

    actuator: ActuatorRole
    role: Role
    low: float
    high: float
    per: Callable[[Read], float] = lambda read: 1.0

    @property
    def middle(self) -> float:
        return (self.low + self.high) / 2

    @property
    def sense(self) -> int:
        """Whether opening the actuator raises or lowers the reading."""
        return -1 if self.actuator == "back_pressure" else 1

    def measure(self, read: Read) -> float:
        return read(self.role) / max(self.per(read), 1e-30)

    def is_met(self, read: Read) -> bool:
        return self.low <= self.measure(read) <= self.high


class Hands(Protocol):
    def position(self, actuator: ActuatorRole) -> float: ...

    def move(self, actuator: ActuatorRole, position: float, patience: float = 1.0) -> None:
        """Then wait this share of the stand's response time."""

    def read(self, role: Role) -> float: ...

    def glance(self, role: Role) -> float | None:
        """The reading, if it can be had without asking anyone."""


class Servo:
    """A secant search in the logarithm of the reading, kept inside its bracket and short of the limits."""

    def __init__(self, hands: Hands, limits: Sequence[Limit]) -> None:
        self.hands = hands
        self._limits = [limit for limit in limits if limit.upper and limit.role != "temperature"]
        self._slopes: dict[tuple[ActuatorRole, Role], float] = {}

    def seek(self, aim: Aim) -> bool:
        """False if an end stop or a limit is in the way."""
        hands, key = self.hands, (aim.actuator, aim.role)
        short: float | None = None
        beyond: float | None = None
        value = self._reading(aim)
        for _ in range(_MOST_MOVES):
            if aim.low <= value <= aim.high:
                return True
            here, slope = hands.position(aim.actuator), self._slopes.get(key, _FIRST_SLOPE)
            wanted = math.log(aim.middle / value)
            short, beyond = (here, beyond) if wanted > 0 else (short, here)
            if wanted > 0 and (wanted := min(wanted, _LARGEST_RISE, self._room(aim))) <= 0:
                return False
            size = min(max(abs(wanted) / slope, _FINEST_MOVE), _LARGEST_MOVE)
            there = min(max(here + aim.sense * math.copysign(size, wanted), 0.0), 1.0)
            if short is not None and beyond is not None:
                if abs(beyond - short) < 1.5 * _FINEST_MOVE:
                    return abs(value - aim.middle) < 1.5 * (aim.high - aim.low)
                if not min(short, beyond) < there < max(short, beyond):
                    there = (short + beyond) / 2
            if abs(there - here) < _FINEST_MOVE / 10:
                return False
            hands.move(aim.actuator, there)
            before, value = value, self._reading(aim)
            change = math.log(value / before) * math.copysign(1, wanted)
            found = (
                change / abs(there - here)
                if change > _NOTICEABLE
                else slope * min(_NOTICEABLE / abs(wanted), 1)
            )
            # A reading that has not yet left zero says nothing of how steep it will be.
            least = _FIRST_SLOPE if value < aim.middle / 50 else max(slope / 4, 0.2)
            self._slopes[key] = min(max(found, least), 200.0)
        return False

    def creep(self, aim: Aim, until: Callable[[], bool]) -> None:
        """Toward the aim in steps so small that the reading at an event is known, and no further."""
        hands = self.hands
        rising = aim.measure(hands.read) < aim.middle
        step = max(_CREEP / self._slopes.get((aim.actuator, aim.role), _FIRST_SLOPE), _FINEST_MOVE)
        while not until() and (aim.measure(hands.read) < aim.middle) == rising:
            there = hands.position(aim.actuator) + aim.sense * (step if rising else -step)
            if not 0 <= there <= 1 or (rising and self._room(aim) <= 0):
                return
            hands.move(aim.actuator, there, patience=0.3)

    def _reading(self, aim: Aim) -> float:
        return max(aim.measure(self.hands.read), aim.middle * 1e-4)

    def _room(self, aim: Aim) -> float:
        """How far the logarithm of the aim may rise. Pressures go with the square of the flow."""
        room = math.inf
        for limit in self._limits:
            if aim.actuator == "back_pressure" and limit.role in ("flow", "dp"):
                continue
            if (value := self.hands.glance(limit.role)) and value > 0:
                power = (2 if limit.role == "flow" else 1) / (2 if aim.role == "flow" else 1)
                gap = math.log(_HEADROOM * limit.value / value)
                room = min(room, 0.7 * power * gap if gap > 0.02 else 0.0)
        return room
