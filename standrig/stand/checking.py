"""Judging a stand before water flows: is everything there, verified, and fine enough?"""

import time
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Literal

from standrig.base.errors import InputError
from standrig.base.quality import Quality
from standrig.base.text import Amount, Text
from standrig.method.conditions import ABSOLUTE_ERRORS, RELATIVE_ERRORS
from standrig.method.fluid import NORMAL_AIR_DENSITY
from standrig.method.points import Role

from .interlocks import is_watched, limits_of
from .meter import Meter
from .rig import Rig
from .scan import Scan
from .sensorspec import ROLE_NAMES, Certified
from .standfile import StandFile
from .wiring import Wiring

Needs = Mapping[Role, tuple[float, float] | None]
"""The roles that a test reads, each with its least and greatest value where those are foreseen."""
LEVEL_NAMES = {"error": Text("Fault"), "warning": Text("Warning"), "note": Text("Note")}
_PATIENCE = 30.0
_SOON = 30


@dataclass(frozen=True)
class Remark:
    level: Literal["error", "warning", "note"]
    code: Literal["unreachable", "overdue", "too_coarse", "missing", "unguarded", "unverified", "plan"]
    subject: str
    text: Text


def first_scan(rig: Rig) -> Scan:
    deadline = time.monotonic() + _PATIENCE
    while not rig.in_step and not rig.all_polled() and time.monotonic() < deadline:
        time.sleep(0.01)
    return rig.scan()


def judge_readings(rig: Rig, scan: Scan) -> Iterator[Remark]:
    for name, meter in rig.meters.items():
        reading = scan.sensors[name]
        # At no flow a meter may read under its range, and that is no fault.
        if meter.spec.is_wired and reading.value is None and not meter.convert(scan.signals[name]).below:
            yield _unreachable(name, reading.quality, reading.detail)
    for output in rig.wiring.outputs.values():
        if (reading := rig.channel(output.device, output.channel)).value is None:
            yield _unreachable(f"{output.device} {output.channel}", reading.quality, reading.detail)


def _unreachable(name: str, quality: Quality, detail: str) -> Remark:
    why = Text("{why} ({detail})", why=quality.text, detail=detail) if detail else quality.text
    return Remark("error", "unreachable", name, Text("{name} gives no reading: {why}.", name=name, why=why))


def require_readings(rig: Rig, scan: Scan) -> None:
    """A test does not start on a stand that it could not guard."""
    if faults := [remark.text for remark in judge_readings(rig, scan)]:
        raise InputError(Text("The stand is not ready. Check its wiring and power. {faults}", faults=faults))


def certificate_state(paper: Certified, today: date) -> Literal["valid", "soon", "overdue", "unknown"]:
    if paper.verified_until is None:
        return "unknown"
    if paper.verified_until < today or (paper.verified_on and paper.verified_on > today):
        return "overdue"
    return "soon" if (paper.verified_until - today).days <= _SOON else "valid"


def judge_file(wiring: Wiring, today: date, needs: Needs) -> Iterator[Remark]:
    stand = wiring.stand
    for name, paper in ((stand.name, stand.attestation), *stand.sensors.items()):
        state, until = certificate_state(paper, today), paper.verified_until
        if state == "overdue":
            yield Remark(
                "error",
                "overdue",
                name,
                Text("{name}: the certificate is not valid today (until {day}).", name=name, day=until),
            )
        elif state == "soon":
            yield Remark(
                "note", "overdue", name, Text("{name}: the certificate ends on {day}.", name=name, day=until)
            )
        elif state == "unknown":
            yield Remark(
                "warning", "overdue", name, Text("{name}: no verification date is given.", name=name)
            )
    for role, span in needs.items():
        if not stand.measures(role):
            yield Remark(
                "error",
                "missing",
                role,
                Text("The test needs “{role}”, and no sensor measures it.", role=ROLE_NAMES[role]),
            )
        elif span:
            yield from _judge_range(stand, role, span, [m for m in wiring.meters.values() if m.role == role])
    for name, meter in wiring.meters.items():
        if not meter.states_error:
            yield Remark(
                "warning",
                "too_coarse",
                name,
                Text("{name}: no error is given, so it cannot be judged.", name=name),
            )
        elif (allowed := ABSOLUTE_ERRORS["temperature"]) < meter.accuracy.limit(
            293.15
        ) and meter.role == "temperature":
            yield Remark(
                "error",
                "too_coarse",
                name,
                Text("{name}: the error exceeds {allowed} °C.", name=name, allowed=allowed),
            )
    yield from _judge_guards(wiring)
    for name, device in wiring.devices.items():
        for doubt in device.unverified:
            yield Remark(
                "note", "unverified", name, Text("{source}: {problems}", source=device.title, problems=doubt)
            )


def _judge_range(
    stand: StandFile, role: Role, span: tuple[float, float], meters: list[Meter]
) -> Iterator[Remark]:
    kind = stand.flow_kind if role == "flow" else "pressure"
    factors = {m.name: NORMAL_AIR_DENSITY if m.kind == "normal_flow" else 1.0 for m in meters}
    comparable = [
        m for m in meters if m.states_error and m.kind in (kind, "normal_flow") and m.reference != "absolute"
    ]
    if role not in RELATIVE_ERRORS or not meters or len(comparable) < len(meters):
        return
    low, high = span
    for value in (low * (high / low) ** (step / 24) for step in range(25)):
        own = [(m, value / factors[m.name]) for m in meters]
        errors = [m.accuracy.limit(v) / v for m, v in own if m.covered[0] <= v <= m.covered[1]]
        name, amount = ROLE_NAMES[role], Amount(value, kind)
        if not errors:
            yield Remark(
                "error",
                "too_coarse",
                role,
                Text("{role}: no sensor's range covers {value:3}.", role=name, value=amount),
            )
            return
        if min(errors) > RELATIVE_ERRORS[role]:
            text = Text(
                "{role}: at {value:3} the best sensor errs by {error:.1f} %, and {allowed:.1f} % is allowed.",
                role=name,
                value=amount,
                error=100 * min(errors),
                allowed=100 * RELATIVE_ERRORS[role],
            )
            yield Remark("error", "too_coarse", role, text)
            return


def _judge_guards(wiring: Wiring) -> Iterator[Remark]:
    stand = wiring.stand
    limits = limits_of(stand)
    if not any(limit.role == "p1" for limit in limits):
        yield Remark("warning", "unguarded", "p1", Text("The stand has no limit on P1."))
    if by_eye := [
        ROLE_NAMES[role]
        for role in dict.fromkeys(each.role for each in limits)
        if not is_watched(stand, role)
    ]:
        yield Remark(
            "note",
            "unguarded",
            "limits",
            Text("Only the technician can watch these limits: {roles}.", roles=by_eye),
        )
    for device in dict.fromkeys(output.device for output in wiring.outputs.values()):
        if not (stand.watchdog and wiring.devices[device].has_watchdog):
            text = Text(
                "{device} has no watchdog set, so it keeps its outputs if the computer dies.", device=device
            )
            yield Remark("warning", "unguarded", device, text)
