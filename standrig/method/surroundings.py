"""The conditions of a valid test that hold for a whole run: the room, the certificates and the pipes."""

from collections.abc import Iterator

from standrig.base.text import Amount, Text
from standrig.base.units import ZERO_CELSIUS

from .findings import finding, not_checked, some
from .result import Finding
from .setup import Setup

_SLACK = 1e-9
_TAP_BORE_TOLERANCE = 0.1
"""The standard gives the tap bore as one number; a drill within a tenth of it is taken to meet it."""


def judge_setup(setup: Setup) -> list[Finding]:
    return [*_judge_room(setup), *_judge_certificates(setup), *_judge_geometry(setup)]


def _judge_room(setup: Setup) -> Iterator[Finding]:
    room = setup.ambient
    celsius = None if room.temperature is None else round(room.temperature - ZERO_CELSIUS, 6)
    limits = (
        (celsius, -10, 40, Text("room temperature"), Text("−10 to 40 °C")),
        (room.humidity, 45, 98, Text("humidity"), Text("45 to 98 %")),
        (room.pressure, 84e3, 106.7e3, Text("atmospheric pressure"), Text("84.0 to 106.7 kPa")),
    )
    for value, low, high, name, allowed in limits:
        if value is not None and not low <= value <= high:
            text = Text("The {name} is outside {allowed}.", name=name, allowed=allowed)
            yield finding("ambient_out_of_range", text)
    if missing := [name for value, _, _, name, _ in limits if value is None]:
        yield not_checked("4.14", Text("the room; not recorded: {missing}", missing=missing))


def _judge_certificates(setup: Setup) -> Iterator[Finding]:
    day = setup.tested_on
    if day is None or not setup.verifications:
        yield not_checked("5.3", Text("attestation and verification; their dates or the test's are unknown"))
        return
    for paper in setup.verifications:
        if (paper.valid_until and paper.valid_until < day) or (paper.valid_from and paper.valid_from > day):
            text = Text(
                "The certificate of {name} ({start} to {end}) is not valid on {day}.",
                name=paper.name,
                start=paper.valid_from,
                end=paper.valid_until,
                day=day,
            )
            yield finding("calibration_expired", text)
    if undated := [paper.name for paper in setup.verifications if paper.valid_until is None]:
        yield not_checked("5.3", Text("the certificates of {names}; they have no dates", names=some(undated)))


def _judge_geometry(setup: Setup) -> Iterator[Finding]:
    pipes, dn = setup.pipes, setup.valve.dn
    d, ends = dn / 1000, setup.valve.end_bore or dn / 1000
    before, after = ((6, 13), (6, 13)) if dn <= 6 else ((2, 5), (4, 6)) if dn <= 32 else ((1, 2), (4, 6))
    tap = 0.2 * d if dn <= 10 else 0.003 if dn <= 25 else 0.1 * d if dn <= 100 else 0.012
    offset = 0.0002 if dn <= 10 else 0.0008 if dn <= 25 else 0.0016 if dn <= 150 else 0.01 * (pipes.bore or d)
    limits: tuple[tuple[Text, float | None, float | None, float | None], ...] = (
        (Text("Straight pipe before"), pipes.straight_before, 20 * d, None),
        (Text("Straight pipe after"), pipes.straight_after, 10 * d, None),
        (Text("Pipe bore"), pipes.bore, 0.98 * ends, 1.02 * ends),
        (Text("Tap distance before"), pipes.tap_before, before[0] * d, before[1] * d),
        (Text("Tap distance after"), pipes.tap_after, after[0] * d, after[1] * d),
        (Text("Tap bore"), pipes.tap_bore, tap * (1 - _TAP_BORE_TOLERANCE), tap * (1 + _TAP_BORE_TOLERANCE)),
        (Text("Misalignment"), pipes.misalignment, None, offset),
    )
    for name, value, low, high in limits:
        if value is None:
            continue
        if low is not None and value < low - _SLACK:
            text = Text("{name}: {value} is less than {limit}.", name=name, value=_mm(value), limit=_mm(low))
            yield finding("stand_geometry", text)
        elif high is not None and value > high + _SLACK:
            text = Text("{name}: {value} is more than {limit}.", name=name, value=_mm(value), limit=_mm(high))
            yield finding("stand_geometry", text)
    missing = [name for name, value, _, _ in limits if value is None]
    if len(missing) == len(limits):
        yield not_checked("4.4–4.8", Text("the pipes and taps; their sizes are not given"))
    elif missing:
        yield not_checked("4.4–4.8", Text("the pipes and taps; not given: {missing}", missing=missing))


def _mm(length: float) -> Amount:
    return Amount(length, "length")
