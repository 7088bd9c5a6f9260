"""One sensor's signal turned into its value: scaling, calibration, tap height and zero."""

import math
from bisect import bisect_right
from typing import NamedTuple

from standrig.base.quality import Quality
from standrig.base.units import ZERO_CELSIUS, Unit
from standrig.method.points import Accuracy
from standrig.method.setup import Medium

from .instrument import Reading
from .sensorspec import ANALOG_SIGNALS, Sensor

# NAMUR NE 43 as shares of the span: a failure is signalled at or below 3.6 mA and at or above 21 mA.
_FAILED_LOW, _FAILED_HIGH = (3.6 - 4) / 16 + 1e-9, (21 - 4) / 16 - 1e-9
# A transmitter or an input module that has run out of range sits at the end of it, looking like a value.
_SATURATED = 0.001
_ZERO_NOISE = 0.01
_STROKE_OVERRUN = 0.02
_TABLE_MARGIN = 0.005
_WATER_COLUMN = 998.2 * 9.80665
"""Pa a metre, in an impulse line at room temperature."""
_PLATINUM = {"0.00385": (3.9083e-3, -5.775e-7, -4.183e-12), "0.00391": (3.9690e-3, -5.841e-7, -4.330e-12)}


class Value(NamedTuple):
    reading: Reading
    below: bool = False
    """Under the range or the calibration table: no number, yet no danger to an upper limit."""


def pt100_temperature(ohms: float, alpha: str = "0.00385") -> float:
    """Kelvin, by the Callendar–Van Dusen equation of IEC 60751 and GOST 6651."""
    a, b, c = _PLATINUM[alpha]
    celsius = (ohms / 100 - 1) / a
    for _ in range(4):
        cold = c * (celsius - 100) * celsius**3 if celsius < 0 else 0.0
        celsius -= (1 + a * celsius + b * celsius**2 + cold - ohms / 100) / (a + 2 * b * celsius)
    return celsius + ZERO_CELSIUS


class Meter:
    """Values are SI, and gauge or absolute as the sensor is."""

    def __init__(self, name: str, spec: Sensor, medium: Medium, channel_unit: Unit | None = None) -> None:
        scale = spec.scale
        self.name, self.spec = name, spec
        self.role, self.kind, self.reference = spec.role, scale.kind, spec.reference
        self.is_vessel = spec.signal == "vessel"
        self.channel_unit = channel_unit or scale
        self.low, self.high = map(scale.to_si, spec.range)
        self.span = self.high - self.low
        self.zero = 0.0
        self.head = spec.height * _WATER_COLUMN if medium == "water" else 0.0
        self._table = [(scale.to_si(shown), scale.to_si(true)) for shown, true in spec.calibration]
        self._lowest, self._highest = self._trusted_range()
        self.states_error = bool(spec.error_of_reading or spec.error_of_span or spec.error_absolute)
        self.accuracy = Accuracy(
            instrument=name,
            percent_of_reading=spec.error_of_reading,
            of_span=spec.error_of_span / 100 * self.span,
            absolute=spec.error_absolute * scale.factor,
            resolution=spec.resolution * scale.factor,
            zero=ZERO_CELSIUS if self.kind == "temperature" else 0.0,
        )

    @property
    def covered(self) -> tuple[float, float]:
        """The part of its range that the calibration table covers."""
        if not self._table:
            return self.low, self.high
        return max(self.low, self._table[0][1]), min(self.high, self._table[-1][1])

    def convert(self, signal: Reading) -> Value:
        if signal.value is None or signal.quality != Quality.GOOD:
            return Value(signal)
        if not math.isfinite(signal.value):
            return _fault(Quality.BAD_REPLY)
        level = self.channel_unit.to_si(signal.value)
        if self.spec.signal in ANALOG_SIGNALS:
            return self._from_analog(level)
        if self.spec.signal == "pt100":
            if not 18 <= level <= 400:
                return _fault(Quality.SHORT_CIRCUIT if level < 18 else Quality.OPEN_LOOP)
            return self.correct(pt100_temperature(level, self.spec.alpha))
        if self.spec.k_factor:
            return self.correct(level / self.spec.k_factor / (1 if self.kind == "mass_flow" else 1000))
        return self.correct(level)

    def correct(self, indicated: float) -> Value:
        """From what the sensor itself indicates, be it wired or a dial."""
        if indicated > self._highest:
            return Value(Reading(None, Quality.OUT_OF_RANGE, "above the range"))
        shift = self.head - (0.0 if self.spec.square_root else self.zero)
        if indicated < self._lowest:
            return Value(Reading(None, Quality.OUT_OF_RANGE, "below the range"), below=True)
        true = self._calibrate(indicated)
        if true is None:
            return Value(
                Reading(None, Quality.OUT_OF_RANGE, "off the calibration table"),
                indicated < self._table[0][0],
            )
        return Value(Reading(true + shift))

    def zero_error(self, signal: Reading) -> float | None:
        """What `zero` would have to be for this signal to read nothing."""
        value = self.convert(signal).reading.value
        if value is None or signal.value is None:
            return None
        if self.spec.square_root:
            return self._share(self.channel_unit.to_si(signal.value)) * self.span
        return value + self.zero

    def _share(self, level: float) -> float:
        _, start, end = ANALOG_SIGNALS[self.spec.signal]
        return (level / (self.spec.shunt or 1) - start) / (end - start)

    def _from_analog(self, level: float) -> Value:
        share = self._share(level)
        if share <= _FAILED_LOW:
            return _fault(Quality.OPEN_LOOP)
        if share >= _FAILED_HIGH and ANALOG_SIGNALS[self.spec.signal][1]:
            return _fault(Quality.SHORT_CIRCUIT)
        if self.spec.reversed:
            share = 1 - share
        if self.spec.square_root and -_ZERO_NOISE <= share < 1 - _SATURATED:
            share = math.sqrt(max(share - self.zero / self.span, 0.0))
        return self.correct(self.low + share * self.span)

    def _trusted_range(self) -> tuple[float, float]:
        if self.role == "stroke":
            return self.low - _STROKE_OVERRUN * self.span, self.high + _STROKE_OVERRUN * self.span
        margin = (_SATURATED if self.spec.signal in ANALOG_SIGNALS else -1e-12) * self.span
        rests_at_zero = self.low == 0 and self.kind != "temperature" and self.reference != "absolute"
        return -_ZERO_NOISE * self.span if rests_at_zero else self.low + margin, self.high - margin

    def _calibrate(self, indicated: float) -> float | None:
        table = self._table
        if not table:
            return indicated
        (first, first_true), (last, last_true) = table[0], table[-1]
        if not first < indicated < last:
            # Noise about an end point keeps that point's correction; anything further is unknown.
            end, true = (first, first_true) if indicated <= first else (last, last_true)
            reach = _TABLE_MARGIN * (abs(end) if end and self.kind != "temperature" else self.span)
            return indicated + true - end if abs(indicated - end) <= reach else None
        index = bisect_right(table, indicated, key=lambda row: row[0])
        (x0, y0), (x1, y1) = table[index - 1], table[index]
        return y0 + (y1 - y0) * (indicated - x0) / (x1 - x0)


def _fault(quality: Quality) -> Value:
    return Value(Reading(None, quality))
