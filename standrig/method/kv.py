"""Clauses 8.3.4 and 8.3.5: a control valve's capacity and its flow characteristic."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from standrig.base.text import Text

from . import conditions, formulas
from .findings import finding, not_checked
from .positions import Measurand, by_position, place, reduce_positions, safest
from .result import BandRow, Finding, FlowCharacteristic, Passport, Position, Result
from .rows import Row
from .setup import Setup, Valve

KV = Measurand(
    "Kv", lambda row: formulas.kv(row.q, row.dp, row.density, row.expansion), "lower", 5, "8.3.3.2"
)


def reduce_kv(rows: Sequence[Row], setup: Setup, quick: bool) -> Result:
    positions, findings = reduce_positions(by_position(rows), KV, quick)
    if setup.medium == "water":
        positions = [_with_iec(position) for position in positions]
    characteristic = flow_characteristic(setup.valve, positions)
    findings += [
        *conditions.judge_turbulence(rows),
        *conditions.judge_steps(rows),
        *_judge_band(characteristic),
    ]
    if setup.procedure == "kv":
        findings += conditions.judge_stroke(rows)
    if not any(position.opening == 100 for position in positions):
        findings.append(not_checked("8.3.4", Text("Kvy; there are no points at full opening")))
    return Result(
        procedure="kv",
        positions=tuple(positions),
        passport=Passport(kvy=safest(positions, "lower")),
        findings=tuple(findings),
        characteristic=characteristic,
    )


def _with_iec(position: Position) -> Position:
    if position.mean is None:
        return position
    iec = position.mean * formulas.IEC_KV_RATIO
    return position.model_copy(update={"kv_iec": iec, "cv": iec * formulas.CV_PER_IEC_KV})


def band_at(valve: Valve, opening: float, measured: float | None = None, sample: str = "1") -> BandRow | None:
    """Formulas (19) to (24); None unless the valve's Kvy and characteristic are documented."""
    if valve.kvy is None or valve.characteristic is None:
        return None
    phi = formulas.design_share(
        valve.characteristic, valve.phi0 or formulas.USUAL_PHI0[valve.characteristic], opening / 100
    )
    deviation = formulas.permitted_deviation(valve.characteristic, phi)
    least, greatest = (valve.kvy * phi * (1 + sign * deviation / 100) for sign in (-1, 1))
    return BandRow(
        sample=sample,
        opening=opening,
        design_kv=valve.kvy * phi,
        phi=phi,
        deviation_percent=deviation,
        least=least,
        greatest=greatest,
        measured=measured,
        in_band=None if measured is None else least <= measured <= greatest,
    )


def flow_characteristic(valve: Valve, positions: Sequence[Position]) -> FlowCharacteristic | None:
    if valve.kvy is None or valve.characteristic is None:
        return None
    rows = [row for each in positions if (row := band_at(valve, each.opening, each.mean, each.sample))]
    ranges = [_rangeability(list(own)) for _, own in groupby(rows, lambda row: row.sample)]
    return FlowCharacteristic(
        kind=valve.characteristic,
        kvy=valve.kvy,
        phi0=valve.phi0 or formulas.USUAL_PHI0[valve.characteristic],
        phi0_assumed=valve.phi0 is None,
        rows=tuple(rows),
        rangeability=min(filter(None, ranges)) if ranges and all(ranges) else None,
    )


def _rangeability(rows: Sequence[BandRow]) -> float | None:
    """Formula (25), over the longest unbroken range in band; of equals, the more open."""
    runs = [
        [row.measured or 0.0 for row in run]
        for inside, run in groupby(rows, lambda row: row.in_band)
        if inside
    ]
    longest = max(reversed(runs), key=len, default=[])
    return max(longest) / min(longest) if len(longest) > 1 else None


def _judge_band(characteristic: FlowCharacteristic | None) -> Iterator[Finding]:
    if characteristic is None:
        yield not_checked(
            "8.3.5", Text("the flow characteristic; the documented Kvy or its kind is not given")
        )
        return
    for row in characteristic.rows:
        if row.in_band is False:
            text = Text(
                "{place}: the mean Kv {measured} is outside {least} to {greatest} m³/h. "
                "The trim or the documentation needs correcting.",
                place=place(row.sample, row.opening),
                measured=row.measured,
                least=row.least,
                greatest=row.greatest,
            )
            yield finding("characteristic_out_of_band", text)
