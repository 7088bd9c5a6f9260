"""The words in which a setting is asked for."""

from standrig.base.text import Amount, Text
from standrig.stand.sensorspec import ROLE_NAMES

from .view import Target


def amount_of(target: Target) -> Text:
    amount = Amount(target.value, target.kind)
    return (
        Text("{value:3} gauge", value=amount)
        if target.role in ("p1", "p2")
        else Text("{value:3}", value=amount)
    )


def setting(target: Target) -> Text:
    return Text("The stand is setting {role} to {value}.", role=_role(target), value=amount_of(target))


def by_hand(target: Target, *, slowly: bool = False) -> Text:
    words = {"role": _role(target), "value": amount_of(target)}
    raising = target.actual is None or target.actual < target.value
    if target.actuator == "stroke":
        return Text("Open the valve under test to {value}, without going past it.", **words)
    if slowly:
        return Text("Turn the supply valve slowly until {role} is {value}.", **words)
    if target.actuator == "back_pressure":
        if raising:
            return Text("Close the back-pressure valve until {role} is {value}.", **words)
        return Text("Open the back-pressure valve until {role} is {value}.", **words)
    if target.actual is None:
        return Text("Turn the supply valve until {role} is {value}.", **words)
    if raising:
        return Text("Open the supply valve until {role} is {value}.", **words)
    return Text("Close the supply valve until {role} is {value}.", **words)


def both_by_hand(level: Target, outlet: Target) -> Text:
    return Text(
        "Turn the supply and back-pressure valves until {role} is {value} and P2 is {outlet}.",
        role=_role(level),
        value=amount_of(level),
        outlet=amount_of(outlet),
    )


def _role(target: Target) -> Text:
    return Text("the flow") if target.role == "flow" else ROLE_NAMES[target.role]
