"""Kv from the geometry of a flow path, after Idelchik."""

import math
from typing import Literal

from pydantic import Field

from standrig.base.language import N_
from standrig.base.model import Angle, Length, Model
from standrig.base.text import Amount, Text
from standrig.method.formulas import kv_of_zeta
from standrig.method.setup import Prediction

from .common import Inputs, Outcome, outside_range, refuse

TOLERANCE_PERCENT = 10.0
_WIDEST_EXPANDER = 40.0
PieceKind = Literal["straight", "reducer", "expander"]


class Piece(Model):
    kind: PieceKind = Field(title=N_("Kind"))
    length: Length | None = Field(None, gt=0, le=1e4, title=N_("Length of a straight piece"))
    bore: Length | None = Field(None, ge=1e-4, le=10, title=N_("Bore at its end"))
    angle: Angle | None = Field(None, gt=0, le=180, title=N_("Full angle of a cone"))
    friction: float = Field(0.027, gt=0, le=1, title=N_("Friction factor λ"))


class FlowPathInputs(Inputs):
    dn: float = Field(ge=1, le=5000, title=N_("Nominal size DN"))
    pieces: tuple[Piece, ...] = Field(min_length=1, title=N_("Pieces, along the flow"))


class PieceLoss(Model):
    kind: PieceKind
    inlet: float
    outlet: float
    own_zeta: float
    """Referred to its narrow bore."""
    zeta: float
    share: float


class FlowPath(Outcome):
    pieces: tuple[PieceLoss, ...]
    zeta: float
    kv: float
    kv_tolerance: float


def reducer_zeta(area_ratio: float, angle: float) -> float:
    """ζ = (−0.0125 n⁴ + 0.0224 n³ − 0.00723 n² + 0.00444 n − 0.00745)(α³ − 2πα² − 10α) + 0.01.

    >>> round(reducer_zeta((158 / 200) ** 2, 14) * (200 / 158) ** 4, 4)
    0.0541
    """
    n, a = area_ratio, math.radians(angle)
    shape = -0.0125 * n**4 + 0.0224 * n**3 - 0.00723 * n**2 + 0.00444 * n - 0.00745
    return shape * (a**3 - 2 * math.pi * a**2 - 10 * a) + 0.01


def expander_zeta(area_ratio: float, angle: float) -> float:
    """ζ = 3.2 tan(α/2)^1.25 (1 − n)² + 0.01, for α below 40°.

    >>> round(expander_zeta((158 / 200) ** 2, 14) * (200 / 158) ** 4, 4)
    0.11
    """
    # No cone loses more than a sudden expansion does by much, whatever the tangent says.
    return min(3.2 * math.pow(math.tan(math.radians(angle) / 2), 1.25), 1.2) * (1 - area_ratio) ** 2 + 0.01


def flow_path(inputs: FlowPathInputs) -> FlowPath:
    """The path starts at a bore of DN, and every loss is referred to DN."""
    nominal = bore = inputs.dn / 1000
    losses, findings = [], []
    for number, piece in enumerate(inputs.pieces, 1):
        outlet, own = _pass_through(piece, bore, f"pieces[{number}]")
        losses.append((piece.kind, bore, outlet, own, own * (nominal / min(bore, outlet)) ** 4))
        if piece.kind == "expander" and (piece.angle or 0) >= _WIDEST_EXPANDER:
            findings.append(
                outside_range(
                    Text("Piece {number}: the formula for an expander holds below 40°.", number=number)
                )
            )
        bore = outlet
    if not math.isclose(bore, nominal, rel_tol=0.02):
        findings.append(
            outside_range(
                Text(
                    "The path ends at {bore}, not at DN. The step to the pipe is not counted.",
                    bore=Amount(bore, "length"),
                )
            )
        )
    total = sum(zeta for *_, zeta in losses)
    kv = kv_of_zeta(total, inputs.dn)
    return FlowPath(
        pieces=tuple(
            PieceLoss(kind=k, inlet=i, outlet=o, own_zeta=own, zeta=z, share=z / total)
            for k, i, o, own, z in losses
        ),
        zeta=total,
        kv=kv,
        kv_tolerance=kv * TOLERANCE_PERCENT / 100,
        findings=tuple(findings),
        prediction=Prediction(source="flow-path", kv=((100.0, kv),), tolerance_percent=TOLERANCE_PERCENT),
    )


def _pass_through(piece: Piece, inlet: float, key: str) -> tuple[float, float]:
    """The bore at the piece's end, and its ζ."""
    if piece.kind == "straight":
        if piece.length is None:
            raise refuse(f"{key}.length", Text("a value is required"))
        if piece.bore and not math.isclose(piece.bore, inlet, rel_tol=1e-6):
            raise refuse(
                f"{key}.bore", Text("a straight piece keeps the bore before it; add a reducer or an expander")
            )
        return inlet, piece.friction * piece.length / inlet
    if piece.bore is None or piece.angle is None:
        raise refuse(f"{key}.{'angle' if piece.bore else 'bore'}", Text("a value is required"))
    before = Amount(inlet, "length")
    if piece.kind == "reducer":
        if piece.bore >= inlet:
            raise refuse(
                f"{key}.bore", Text("a throat cannot be wider than its pipe, which is {bore}", bore=before)
            )
        return piece.bore, max(reducer_zeta((piece.bore / inlet) ** 2, piece.angle), 0.01)
    if piece.bore <= inlet:
        raise refuse(
            f"{key}.bore", Text("an expander must end wider than the {bore} at which it starts", bore=before)
        )
    return piece.bore, expander_zeta((inlet / piece.bore) ** 2, piece.angle)
