"""The sheet of a ball valve."""

from standrig.base.text import Amount, tr
from standrig.calc.ball_valve import BallValve, BallValveInputs, relative_kv
from standrig.charts.model import Chart, series_of

from ..document import Facts
from ..tables import exact, headed, number, shown, table_of
from ..words import yes_or_no
from .content import Content

_DROPS = {
    "liquid": "ΔP = (3.57·10⁴·G/Kv)²/ρ ≤ P1",
    "gas": "ψ(β) = 3.57·10⁴·G/(Kv·√(P1·ρ1));  ΔP = P1·(1 − β)",
    "system": "ΔP = Ps·ζ/(ζ + ζ0)",
}


def _degrees_and_minutes(angle: float) -> str:
    degrees, minutes = divmod(round(angle * 60), 60)
    return f"{degrees}°{minutes:02}′"


def content(inputs: BallValveInputs, found: BallValve) -> Content:
    angle = tr("Angle, °")
    columns = [
        angle,
        tr("Kv, m³/h"),
        tr("Kv is given"),
        "ζ",
        headed("ΔP", "pressure"),
        tr("Flow is limited"),
        tr("Cavitates"),
        "m",
        headed("M", "torque"),
    ]
    rows = [
        [
            *(exact(r.angle), number(r.kv), yes_or_no(r.given), number(r.zeta, 3), shown(r.dp, "pressure")),
            *(
                yes_or_no(r.limited if r.dp else None),
                yes_or_no(r.cavitates),
                number(r.torque_coefficient, 3),
                number(r.torque),
            ),
        ]
        for r in found.angles
    ]
    slopes = [[exact(s.start), exact(s.end), number(s.ratio, 3), yes_or_no(s.within)] for s in found.slopes]
    cam = [[exact(lift), _degrees_and_minutes(turn)] for lift, turn in found.cam]
    tables = [
        table_of(tr("Over the whole turn"), columns, rows),
        table_of(
            tr("Slope of the measured characteristic"),
            [tr("From, °"), tr("To, °"), tr("Over the design slope"), tr("Within tolerance")],
            slopes,
        ),
        table_of(tr("Cam for a linear characteristic"), [tr("Relative lift u"), "φ"], cam),
    ]
    facts = (
        (tr("Kvy, m³/h"), exact(found.kvy)),
        ("Re", number(found.reynolds)),
        ("Kc", exact(found.kc)),
        (tr("Rangeability"), exact(found.rangeability)),
    )
    capacity = (
        series_of(tr("Design"), [(a, found.kvy * relative_kv(a)) for a in range(10, 91, 5)], line="solid"),
        series_of(tr("Measured"), inputs.kv, marker="circle", colour=1),
    )
    torque = series_of("M", [(r.angle, r.torque) for r in found.angles], marker="circle", line="solid")
    verdict = []
    if (at := found.at_angle) and at.torque and at.dp:
        verdict.append(
            tr(
                "At {angle}°, Kv = {kv} m³/h, ΔP = {dp} and the torque is {torque}.",
                angle=at.angle,
                kv=at.kv,
                dp=Amount(at.dp, "pressure"),
                torque=Amount(at.torque, "torque"),
            )
        )
    if found.greatest_torque:
        verdict.append(
            tr(
                "The greatest torque, which sizes the drive, is {torque} at {angle}°.",
                torque=Amount(found.greatest_torque, "torque"),
                angle=found.greatest_torque_angle,
            )
        )
    return Content(
        formulas=(
            "Kv/Kvy = 0.007^(1 − φ/90);  φ = 90·(1 − ln u/ln 0.007)",
            "Kv(a) = Kv/√a;  ζ(a) = a·ζ",
            _DROPS[inputs.duty],
            "M = m·D³·ΔP",
        ),
        steps=[Facts(facts), *(table for table in tables if table.rows)],
        charts=[
            *(
                [Chart(tr("Torque against the angle"), angle, headed("M", "torque"), (torque,))]
                if torque.x
                else []
            ),
            Chart(
                tr("Kv against the angle"),
                angle,
                tr("Kv, m³/h"),
                tuple(each for each in capacity if each.x),
                log_y=True,
            ),
        ],
        verdict=verdict or [tr("There is no torque until the viscosity factor is given.")],
    )
