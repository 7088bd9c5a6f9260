"""The stand file's limits, judged on every scan."""

from collections import Counter
from dataclasses import dataclass

from standrig.base.errors import StandrigError
from standrig.base.quality import Quality
from standrig.base.text import Amount, Text
from standrig.base.units import STANDARD_ATMOSPHERE, Kind
from standrig.method.points import Role

from .scan import Scan
from .sensorspec import ROLE_NAMES
from .standfile import StandFile


class Tripped(StandrigError):
    """The stand must go to its safe state."""


@dataclass(frozen=True)
class Limit:
    """P1 and P2 are gauge."""

    role: Role
    kind: Kind
    value: float
    upper: bool = True

    def breach(self, reading: float) -> Text | None:
        if reading <= self.value if self.upper else reading >= self.value:
            return None
        return Text(
            "{role} is {value}, beyond the stand's limit of {limit}.",
            role=ROLE_NAMES[self.role],
            value=Amount(reading, self.kind),
            limit=Amount(self.value, self.kind),
        )


def limits_of(stand: StandFile) -> list[Limit]:
    given = stand.limits
    rows: tuple[tuple[Role, Kind, float | None, bool], ...] = (
        ("p1", "pressure", given.p1, True),
        ("p2", "pressure", given.p2, True),
        ("dp", "pressure", given.dp, True),
        ("flow", stand.flow_kind, stand.flow_limit, True),
        ("temperature", "temperature", given.temperature_max, True),
        ("temperature", "temperature", given.temperature_min, False),
    )
    return [Limit(role, kind, value, upper) for role, kind, value, upper in rows if value is not None]


def gauge_value(scan: Scan, role: Role) -> float | None:
    """As a technician speaks of it: P1 and P2 gauge."""
    value = scan.roles[role].value if role in scan.roles else None
    if value is not None and role in ("p1", "p2"):
        return value - (scan.atmospheric or STANDARD_ATMOSPHERE)
    return value


def is_watched(stand: StandFile, role: Role) -> bool:
    """Whether the role is read without a person."""
    others: set[Role] = {"p1", "p2", "dp"}
    derived = not stand.sensors_of(role) and role in others and all(map(stand.is_wired, others - {role}))
    return stand.is_wired(role) or derived


class Interlocks:
    def __init__(self, stand: StandFile) -> None:
        self._stand = stand
        self._limits = limits_of(stand)
        self._watched = [limit for limit in self._limits if is_watched(stand, limit.role)]
        self._in_a_row: Counter[Limit] = Counter()
        self._lost_since: dict[Role, float] = {}

    def judge(self, scan: Scan) -> None:
        for limit in self._watched:
            value, measured = gauge_value(scan, limit.role), scan.roles[limit.role]
            if value is None and limit.role not in scan.below_range:
                self._lose(limit.role, measured.quality, scan.time)
                continue
            self._lost_since.pop(limit.role, None)
            if value is None or not (breach := limit.breach(value)):
                self._in_a_row[limit] = 0
            else:
                self._in_a_row[limit] += 1
                if self._in_a_row[limit] >= self._stand.limits.trip_after:
                    raise Tripped(breach)

    def judge_typed(self, scan: Scan) -> None:
        """A dial is read once, so its first breach counts."""
        for limit in self._limits:
            if (value := gauge_value(scan, limit.role)) is not None and (breach := limit.breach(value)):
                raise Tripped(breach)

    def _lose(self, role: Role, quality: Quality, now: float) -> None:
        if now - self._lost_since.setdefault(role, now) >= self._stand.limits.lost_after:
            text = Text(
                "{role} cannot be read ({why}), so its limit is unguarded.",
                role=ROLE_NAMES[role],
                why=quality.text,
            )
            raise Tripped(text)
