"""What a reduction gives. Values are SI and unrounded, but Kv is in m³/h and openings in per cent."""

from typing import Any, Literal

from standrig.base.model import Model
from standrig.base.text import Text

from .curve import Curve
from .points import Direction
from .setup import Characteristic, Medium, ProcedureName, Roughness


class Finding(Model):
    code: str
    clause: str
    text: Text
    points: tuple[str, ...] = ()
    """Keys of the points concerned, where measuring them again would settle it."""

    @property
    def message(self) -> str:
        return str(self.text)


class PointState(Model):
    """A point with what the method worked out or assumed for it."""

    key: str
    sample: str = "1"
    sweep: int | None = None
    p1: float | None = None
    p2: float | None = None
    dp: float | None = None
    t: float | None = None
    q: float | None = None
    g: float | None = None
    density: float | None = None
    excluded: str | None = None


class PointValue(PointState):
    value: float | None = None
    reynolds: float | None = None
    rejected: bool = False
    """Dropped by the 3σ rule, or excluded by a person."""
    suspect: bool = False
    expansion: float | None = None
    uncorrected: float | None = None
    """ζ before the pipe correction."""
    velocity: float | None = None
    velocity_pressure: float | None = None
    tolerance: float | None = None
    """Δζ of formula (9)."""
    on_plateau: bool | None = None


Source = Literal["scatter", "flow", "dp", "p1", "p2", "temperature", "bore", "density", "pipe"]


class Contribution(Model):
    source: Source
    instrument: str = ""
    standard: float
    """Standard uncertainty, in the value's unit."""
    share: float
    """Of the variance, 0 to 1."""


class Budget(Model):
    contributions: tuple[Contribution, ...]
    combined: float
    coverage_factor: float
    scatter_only: bool


class Position(Model):
    sample: str
    opening: float
    n: int
    mean: float | None = None
    sigma: float | None = None
    lower: float | None = None
    upper: float | None = None
    accepted: float | None = None
    uncertainty: float | None = None
    points: tuple[PointValue, ...] = ()
    budget: Budget | None = None
    forced_open: Direction | None = None
    kv_iec: float | None = None
    cv: float | None = None


class SweepPoint(PointState):
    q_ref: float | None = None
    dq: float | None = None
    zone: Literal[1, 2, 3] | None = None
    s: float | None = None
    """sqrt(ΔP/(P1 − Pv))."""
    y: float | None = None
    """Q sqrt(ρ/(P1 − Pv)), m²."""


class Sweep(Model):
    sample: str
    number: int
    positive_run: int
    """Successive positive ΔQ at the sweep's end so far."""
    choked: int
    """Choked points after the first five of that run."""


class Transition(Model):
    """The state at onset or at choking."""

    dp: float
    p1: float
    t: float
    pv: float
    r: float
    q: float
    s: float
    y: float


class Cavitation(Model):
    opening: float
    kc: float | None = None
    km: float | None = None
    fl: float | None = None
    kc_refined: float | None = None
    km_refined: float | None = None
    kc_interval: tuple[float, float] | None = None
    km_interval: tuple[float, float] | None = None
    kc_at_least: float | None = None
    km_at_least: float | None = None
    relative_kv: float | None = None
    onset: Transition | None = None
    choke: Transition | None = None
    reference_slope: float | None = None
    """The reference line is y = reference_slope · s."""
    zone_2: Curve | None = None
    """y against s, as is zone_3."""
    zone_3: Curve | None = None
    sweeps: tuple[Sweep, ...] = ()
    points: tuple[SweepPoint, ...] = ()


class BandRow(Model):
    """A row of forms Г.1 and Г.2."""

    sample: str
    opening: float
    design_kv: float
    phi: float
    deviation_percent: float
    least: float
    greatest: float
    measured: float | None
    in_band: bool | None


class FlowCharacteristic(Model):
    kind: Characteristic
    kvy: float
    phi0: float
    phi0_assumed: bool
    rows: tuple[BandRow, ...]
    rangeability: float | None


class Cycle(Model):
    """One opening and closing of a safety valve; pressures are gauge."""

    sample: str
    number: int
    leak: float | None = None
    popping_pressure: float | None = None
    full_lift_pressure: float | None = None
    reseat_pressure: float | None = None


class Passport(Model):
    """Safe-side values over all samples."""

    zeta: float | None = None
    kvy: float | None = None
    alpha: float | None = None
    full_open_velocity_pressure: float | None = None
    full_open_velocity: float | None = None
    zeta_forced_open: float | None = None
    zeta_curve: Curve | None = None
    """Against opening in per cent; for a check valve, against velocity pressure in Pa."""
    zeta_log_curve: Curve | None = None
    """Outside the standard; given with `poor_fit`."""
    kc_curve: Curve | None = None
    """Against Kv/Kvy, as is km_curve."""
    km_curve: Curve | None = None
    alpha_curve: Curve | None = None
    """Against lift in per cent."""


class Comparison(Model):
    """A serial valve against one documented value."""

    quantity: Literal["zeta", "kvy", "alpha", "full_open_velocity_pressure"]
    documented: float
    measured: float | None
    passed: bool | None


class Result(Model):
    procedure: ProcedureName
    medium: Medium = "water"
    positions: tuple[Position, ...] = ()
    cavitation: tuple[Cavitation, ...] = ()
    passport: Passport
    findings: tuple[Finding, ...] = ()
    characteristic: FlowCharacteristic | None = None
    cycles: tuple[Cycle, ...] = ()
    rising: tuple[PointValue, ...] = ()
    """Points outside any position: a check valve's below its plateau, or the threshold search."""
    reynolds_threshold: float | None = None
    roughness: Roughness | None = None
    """Found by a `pipe` test, or used for a ζ test's pipe correction."""
    comparisons: tuple[Comparison, ...] = ()
    verdict: Literal["pass", "fail"] | None = None

    @property
    def symbol(self) -> str:
        """Of the value that `positions` hold."""
        return {"pipe": "λ", "kv": "Kv", "cavitation": "Kv", "safety": "α"}.get(self.procedure, "ζ")

    def as_json(self, run: str | None = None) -> dict[str, Any]:
        """The document that the commands print, with findings in the current language."""
        findings = [
            {"code": each.code, "clause": each.clause, "message": each.message, "points": list(each.points)}
            for each in self.findings
        ]
        return (
            {"procedure": self.procedure, "run": run} | self.model_dump(mode="json") | {"findings": findings}
        )
