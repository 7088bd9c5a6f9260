"""Two results side by side: revisions of one run, or different runs."""

from dataclasses import dataclass

from standrig.base.text import Text
from standrig.method.positions import place
from standrig.method.result import Result


@dataclass(frozen=True)
class Difference:
    what: Text
    first: float | None
    second: float | None

    @property
    def percent(self) -> float | None:
        return 100 * (self.second / self.first - 1) if self.first and self.second is not None else None


def compare(first: Result, second: Result) -> list[Difference]:
    ours, theirs = _values(first), _values(second)
    return [
        Difference(what, ours.get(key, (what, None))[1], theirs.get(key, (what, None))[1])
        for key, (what, _) in (ours | theirs).items()
    ]


def _values(result: Result) -> dict[object, tuple[Text, float | None]]:
    passport = result.passport
    headline = {
        Text("ζ, not more than"): passport.zeta,
        Text("Kvy, m³/h"): passport.kvy,
        Text("α, not less than"): passport.alpha,
        Text("Velocity pressure at full opening, Pa"): passport.full_open_velocity_pressure,
    }
    values: dict[object, tuple[Text, float | None]] = {
        k: (k, v) for k, v in headline.items() if v is not None
    }
    for each in result.positions:
        where = place(each.sample, each.opening)
        if each.forced_open:
            where = (
                Text("Forced open, reversed")
                if each.forced_open == "reverse"
                else Text("Forced open, forward")
            )
        for name, value in ((Text("mean"), each.mean), (Text("accepted"), each.accepted)):
            key = (result.symbol, each.sample, each.opening, each.forced_open, name)
            values[key] = (Text("{source}: {problems}", source=where, problems=name), value)
    for found in result.cavitation:
        where = Text("Opening {opening} %", opening=found.opening)
        for symbol, value in (("Kc", found.kc), ("Km", found.km)):
            values[found.opening, symbol] = (
                Text("{source}: {problems}", source=where, problems=symbol),
                value,
            )
    return values
