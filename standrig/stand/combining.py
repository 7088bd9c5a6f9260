"""From each sensor's value to each role's: the best range, absolute pressures, and one kind of flow."""

from collections.abc import Mapping
from typing import cast

from standrig.base.quality import Quality
from standrig.base.units import STANDARD_ATMOSPHERE, Kind
from standrig.method import fluid
from standrig.method.points import Accuracy, Role
from standrig.method.setup import Valve

from .instrument import Reading
from .meter import Meter
from .scan import Measured
from .sensorspec import SensorRole
from .standfile import StandFile

_ORDER: tuple[SensorRole, ...] = (
    "p1",
    "p2",
    "dp",
    "meter_pressure",
    "temperature",
    "meter_temperature",
    "stroke",
)


def scaled(accuracy: Accuracy | None, factor: float, extra_percent: float = 0.0) -> Accuracy | None:
    if accuracy is None or (factor == 1 and not extra_percent):
        return accuracy
    changes = {name: getattr(accuracy, name) * factor for name in ("of_span", "absolute", "resolution")}
    return accuracy.model_copy(
        update=changes | {"percent_of_reading": accuracy.percent_of_reading + extra_percent}
    )


class Combiner:
    def __init__(
        self, stand: StandFile, meters: Mapping[str, Meter], valve: Valve | None, atmospheric: float | None
    ) -> None:
        self._stand, self._valve = stand, valve
        self._typed_atmospheric = atmospheric or stand.atmospheric
        self._flow_kind = stand.flow_kind
        self._meters: dict[SensorRole, list[Meter]] = {}
        for meter in meters.values():
            self._meters.setdefault(meter.role, []).append(meter)
        self._derived = [role for role in _ORDER if role not in self._meters and stand.derives(role)]

    def combine(
        self, readings: Mapping[str, Reading], fill_time: float | None = None, *, recorded: bool = False
    ) -> tuple[dict[Role, Measured], float | None]:
        """The roles and the atmospheric pressure. Only what is `recorded` in a point carries its accuracy."""
        found: dict[SensorRole, Measured] = {}
        atmospheric = self._typed_atmospheric
        if "barometer" in self._meters:
            found["barometer"] = self._best("barometer", readings, atmospheric, recorded)
            atmospheric = found["barometer"].value or atmospheric
        for role in _ORDER:
            if role in self._meters:
                found[role] = self._best(role, readings, atmospheric, recorded)
        for role in self._derived:
            found[role] = _derive(role, found)
        if "flow" in self._meters:
            flows = [
                self._flow(m, readings[m.name], found, atmospheric, fill_time) for m in self._meters["flow"]
            ]
            found["flow"] = min(zip(flows, self._meters["flow"], strict=True), key=lambda pair: _rank(*pair))[
                0
            ]
        roles = {role: each for role, each in found.items() if not role.startswith("meter_")}
        return cast(dict[Role, Measured], roles), atmospheric

    def _best(
        self, role: SensorRole, readings: Mapping[str, Reading], atmospheric: float | None, recorded: bool
    ) -> Measured:
        meters = self._meters[role]
        meter = (
            meters[0]
            if len(meters) == 1
            else min(meters, key=lambda each: _error_of(each, readings[each.name]))
        )
        reading, kind = readings[meter.name], meter.kind
        value, accuracy = reading.value, meter.accuracy if meter.states_error and recorded else None
        if value is not None and meter.reference == "gauge":
            if atmospheric is None:
                return Measured(None, Quality.NOT_READ, meter.name, kind)
            value += atmospheric
            accuracy = accuracy and accuracy.model_copy(update={"zero": atmospheric})
        if role == "stroke" and kind != "percent":
            valve, kind = self._valve, "percent"
            rated = valve and (valve.rated_travel if meter.kind == "length" else valve.rated_angle)
            if not rated:
                return Measured(None, Quality.NOT_READ, meter.name, kind)
            value, accuracy = None if value is None else 100 * value / rated, scaled(accuracy, 100 / rated)
        return Measured(value, reading.quality, meter.name, kind, accuracy, reading.fresh)

    def _flow(
        self,
        meter: Meter,
        reading: Reading,
        found: Mapping[SensorRole, Measured],
        atmospheric: float | None,
        fill_time: float | None,
    ) -> Measured:
        if reading.value is None or (meter.is_vessel and not fill_time):
            quality = reading.quality if reading.value is None else Quality.NOT_READ
            return Measured(None, quality, meter.name, self._flow_kind)
        factor, extra = 1.0, 0.0
        kind: Kind = meter.kind
        if meter.is_vessel and fill_time:
            factor, extra, kind = 1 / fill_time, 100 * meter.spec.timer_error / fill_time, "volume_flow"
        if kind == "normal_flow":
            factor *= fluid.NORMAL_AIR_DENSITY
        elif kind != self._flow_kind:
            conditions = [found[role] for role in self._stand.conditions_of(meter.spec)]
            t, p, *_ = [*(each.value for each in conditions), atmospheric or STANDARD_ATMOSPHERE]
            if not t or not p or p < 0 or (self._stand.medium == "water" and not 273.15 <= t <= 372):
                return Measured(None, Quality.NOT_READ, meter.name, self._flow_kind)
            if self._stand.medium == "water":
                factor /= fluid.water_density(round(t, 2), STANDARD_ATMOSPHERE)
            else:
                factor *= fluid.air_density(t, p)
                extra += sum(
                    100 * c.accuracy.limit(c.value) / c.value for c in conditions if c.accuracy and c.value
                )
        accuracy = scaled(meter.accuracy if meter.states_error else None, factor, extra)
        return Measured(
            reading.value * factor, Quality.GOOD, meter.name, self._flow_kind, accuracy, reading.fresh
        )


def _error_of(meter: Meter, reading: Reading) -> tuple[int, float]:
    """Less is better. A sensor with no stated error is judged by its span."""
    if reading.value is None:
        return 2, reading.quality == Quality.NOT_READ
    return (0, meter.accuracy.limit(reading.value)) if meter.states_error else (1, meter.span)


def _rank(flow: Measured, meter: Meter) -> tuple[int, float]:
    if flow.value is None:
        return 2, flow.quality == Quality.NOT_READ
    return (0, flow.accuracy.limit(flow.value)) if flow.accuracy else (1, meter.span)


def _derive(role: SensorRole, found: Mapping[SensorRole, Measured]) -> Measured:
    sources: dict[SensorRole, tuple[SensorRole, SensorRole, int]] = {
        "dp": ("p1", "p2", -1), "p2": ("p1", "dp", -1), "p1": ("p2", "dp", 1),
    }  # fmt: skip
    one, other, sign = sources[role]
    first, second = found[one], found[other]
    value = None if first.value is None or second.value is None else first.value + sign * second.value
    quality = first.quality if first.value is None else second.quality
    name = f"{first.sensor} {'+' if sign > 0 else '−'} {second.sensor}"
    return Measured(value, quality, name, "pressure", None, first.fresh or second.fresh, derived=True)
