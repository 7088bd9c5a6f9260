"""A sensor as the stand file describes it. Its numbers are in its own `unit`."""

from datetime import date
from itertools import pairwise
from typing import Literal, Self

from pydantic import Field, model_validator

from standrig.base.errors import InputError
from standrig.base.language import N_
from standrig.base.model import Duration, Length, Model
from standrig.base.text import Text
from standrig.base.units import Kind, Reference, Unit, find_unit, units_of

SensorRole = Literal[
    "flow", "p1", "p2", "dp", "temperature", "stroke", "barometer", "meter_pressure", "meter_temperature"
]
"""The last two give the conditions inside a gas meter that stands away from the valve."""
Signal = Literal[
    "digital", "4-20mA", "0-20mA", "0-5mA", "0-10V", "2-10V", "0-5V", "1-5V", "frequency", "pt100", "vessel"
]

ANALOG_SIGNALS: dict[Signal, tuple[Kind, float, float]] = {
    "4-20mA": ("current", 0.004, 0.020),
    "0-20mA": ("current", 0.0, 0.020),
    "0-5mA": ("current", 0.0, 0.005),
    "0-10V": ("voltage", 0.0, 10.0),
    "2-10V": ("voltage", 2.0, 10.0),
    "0-5V": ("voltage", 0.0, 5.0),
    "1-5V": ("voltage", 1.0, 5.0),
}
ROLE_NAMES: dict[SensorRole, Text] = {
    "flow": Text("Flow"),
    "p1": Text("P1"),
    "p2": Text("P2"),
    "dp": Text("ΔP"),
    "temperature": Text("Temperature"),
    "stroke": Text("Opening"),
    "barometer": Text("Atmospheric pressure"),
    "meter_pressure": Text("Pressure at the flowmeter"),
    "meter_temperature": Text("Temperature at the flowmeter"),
}
LINE_PRESSURES: tuple[SensorRole, ...] = ("p1", "p2", "meter_pressure")
_KINDS: dict[SensorRole, tuple[Kind, ...]] = {
    "flow": ("volume_flow", "mass_flow", "normal_flow"),
    "temperature": ("temperature",),
    "meter_temperature": ("temperature",),
    "stroke": ("percent", "length", "angle"),
}
_LARGEST = 1e12


def wrong_key(key: str, problem: Text) -> InputError:
    return InputError(Text("key “{key}”: {problem}", key=key, problem=problem))


def unit_for(key: str, spelling: str, *kinds: Kind) -> Unit:
    if found := find_unit(spelling, *kinds):
        return found
    known = [each.symbol for kind in kinds for each in units_of(kind)]
    raise wrong_key(
        key, Text("the unit “{unit}” does not fit; use one of {known}", unit=spelling, known=known)
    )


class Certified(Model):
    certificate: str = Field("", title=N_("Certificate number"))
    verified_on: date | None = Field(None, title=N_("Verified on"))
    verified_until: date | None = Field(None, title=N_("Valid until"))

    @model_validator(mode="after")
    def _dates_in_order(self) -> Self:
        if self.verified_on and self.verified_until and self.verified_until < self.verified_on:
            raise wrong_key("verified_until", Text("must not be before the verification date"))
        return self


class _Measuring(Model):
    role: SensorRole = Field(title=N_("Measures"))
    model: str = Field("", title=N_("Instrument model"))
    serial: str = Field("", title=N_("Serial number"))
    device: str | None = Field(
        None, title=N_("Device"), description=N_("Leave empty for a dial read by eye.")
    )
    channel: str | None = Field(None, title=N_("Channel"), coerce_numbers_to_str=True)
    signal: Signal = Field("digital", title=N_("Signal"))
    unit: str = Field(title=N_("Unit"), description=N_("Of the range, the errors and the calibration."))
    reference: Reference | None = Field(None, title=N_("Gauge or absolute"))
    range: tuple[float, ...] = Field(title=N_("Range: lowest; highest"))
    error_of_reading: float = Field(0.0, ge=0, le=100, title=N_("Error, % of reading"))
    error_of_span: float = Field(0.0, ge=0, le=100, title=N_("Error, % of span"))
    error_absolute: float = Field(0.0, ge=0, le=_LARGEST, title=N_("Absolute error"))
    resolution: float = Field(0.0, ge=0, le=_LARGEST, title=N_("Resolution or scale division"))


class Sensor(Certified, _Measuring):
    calibration: tuple[tuple[float, float], ...] = Field((), title=N_("Calibration: indicated; true"))
    zero_limit: float = Field(1.0, ge=0, le=100, title=N_("Largest zero correction, % of span"))
    height: Length = Field(0.0, ge=-50, le=50, title=N_("Height above the pipe's axis"))
    channel_unit: str | None = Field(None, title=N_("Unit in which the channel reads"))
    shunt: float | None = Field(None, ge=0.001, title=N_("Shunt resistor, Ω"))
    reversed: bool = Field(False, title=N_("The signal falls as the value rises"))
    square_root: bool = Field(False, title=N_("Take the square root of the signal"))
    k_factor: float | None = Field(None, ge=1e-9, title=N_("K-factor, pulses per litre or kg"))
    alpha: Literal["0.00385", "0.00391"] = Field("0.00385", title=N_("Platinum's α, 1/°C"))
    meter_at: Literal["inlet", "outlet", "line", "atmosphere"] | None = Field(
        None, title=N_("Where a gas meter measures its volume")
    )
    timer_error: Duration = Field(0.2, ge=0, title=N_("Error of timing a vessel"))

    @property
    def scale(self) -> Unit:
        """The unit of its numbers."""
        kinds: tuple[Kind, ...] = ("volume",) if self.signal == "vessel" else _KINDS.get(self.role, ())
        return unit_for("unit", self.unit, *(kinds or ("pressure",)))

    @property
    def is_wired(self) -> bool:
        return self.device is not None

    @property
    def signal_kind(self) -> Kind:
        """What its channel has to measure."""
        if self.signal in ANALOG_SIGNALS:
            return "voltage" if self.shunt else ANALOG_SIGNALS[self.signal][0]
        kinds: dict[Signal, Kind] = {"frequency": "frequency", "pt100": "resistance"}
        return kinds.get(self.signal) or self.scale.kind

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._check_wiring()
        self._check_numbers()
        self._refuse_what_does_not_apply()
        if self.role in LINE_PRESSURES and self.reference is None:
            raise wrong_key("reference", Text('say whether it reads "gauge" or "absolute" pressure'))
        if self.signal == "frequency" and self.k_factor is None:
            raise wrong_key("k_factor", Text("a value is required"))
        if self.channel_unit is not None:
            unit_for("channel_unit", self.channel_unit, self.signal_kind)
        return self

    def _check_wiring(self) -> None:
        if self.is_wired != (self.channel is not None):
            raise wrong_key("channel" if self.is_wired else "device", Text("a value is required"))
        if self.signal == "vessel" and self.is_wired:
            raise wrong_key("device", Text("a vessel is read by eye, so it has no device"))
        if self.signal not in ("digital", "vessel") and not self.is_wired:
            raise wrong_key("device", Text("a value is required"))
        suits: dict[Signal, tuple[SensorRole, ...]] = {
            "frequency": ("flow",),
            "vessel": ("flow",),
            "pt100": ("temperature", "meter_temperature"),
        }
        if self.role not in suits.get(self.signal, (self.role,)):
            raise wrong_key("signal", Text("does not apply to this sensor"))

    def _check_numbers(self) -> None:
        if len(self.range) != 2 or not -_LARGEST < self.range[0] < self.range[1] - 1e-9 < _LARGEST:
            raise wrong_key("range", Text("give the lowest value and then the highest, such as [0, 100]"))
        if self.square_root and self.range[0] != 0:
            raise wrong_key("range", Text("a square-root meter's range starts at 0"))
        rising = all(a[0] < b[0] and a[1] < b[1] for a, b in pairwise(self.calibration))
        if len(self.calibration) == 1 or not rising:
            raise wrong_key("calibration", Text("give two or more pairs [indicated, true], both rising"))
        span = self.range[1] - self.range[0]
        if any(abs(true - shown) > 0.2 * span for shown, true in self.calibration):
            raise wrong_key(
                "calibration", Text("a correction exceeds a fifth of the range; check the table's unit")
            )

    def _refuse_what_does_not_apply(self) -> None:
        analog, kind = self.signal in ANALOG_SIGNALS, self.scale.kind
        applies = {
            "reference": self.role in LINE_PRESSURES
            or (self.role, self.reference) == ("barometer", "absolute"),
            "height": self.role in LINE_PRESSURES,
            "shunt": analog and ANALOG_SIGNALS[self.signal][0] == "current",
            "reversed": analog,
            "square_root": analog and self.role == "flow",
            "k_factor": self.signal == "frequency",
            "meter_at": kind in ("volume_flow", "volume"),
            "channel_unit": self.is_wired,
        }
        for key, allowed in applies.items():
            if getattr(self, key) and not allowed:
                raise wrong_key(key, Text("does not apply to this sensor"))
