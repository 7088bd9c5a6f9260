"""A stand file joined to its drivers: which channel feeds which sensor, and which moves which actuator."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from standrig.base.errors import InputError
from standrig.base.text import Text
from standrig.base.units import Unit, find_unit

from .instrument import Connection, DeviceInfo, DeviceSpec
from .meter import Meter
from .scan import ActuatorRole
from .sensorspec import Sensor, unit_for, wrong_key
from .standfile import Actuator, StandFile


@dataclass(frozen=True)
class Output:
    device: str
    channel: str
    low: float
    high: float

    def value(self, position: float) -> float:
        return self.low + position * (self.high - self.low)

    def position(self, value: float) -> float:
        return (value - self.low) / (self.high - self.low)


@contextmanager
def _under(key: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise wrong_key(key, error.text) from None


class Wiring:
    """Raises InputError for whatever in the file does not fit its drivers. Opens nothing."""

    def __init__(self, stand: StandFile) -> None:
        self.stand = stand
        self.specs: dict[str, DeviceSpec] = {}
        self.devices: dict[str, DeviceInfo] = {}
        for name, link in stand.links.items():
            with _under(f"links.{name}"):
                link.parsed()
        for name, device in stand.devices.items():
            inputs = [sensor.channel or "" for sensor in stand.sensors.values() if sensor.device == name]
            inputs += [
                actuator.channel or "" for actuator in stand.actuators.values() if actuator.device == name
            ]
            self.specs[name] = DeviceSpec(device.profile, device.address, tuple(inputs), device.options)
            with _under(f"devices.{name}"):
                self.devices[name] = stand.links[device.link].load_driver().describe(self.specs[name])
        self.meters: dict[str, Meter] = {}
        for name, sensor in stand.sensors.items():
            with _under(f"sensors.{name}"):
                self.meters[name] = Meter(name, sensor, stand.medium, self._channel_unit(sensor))
        self.outputs: dict[ActuatorRole, Output] = {}
        for role, actuator in stand.actuators.items():
            if actuator.device is not None:
                with _under(f"actuators.{role}"):
                    self.outputs[role] = self._output(actuator)

    def devices_on(self, link: str) -> dict[str, DeviceSpec]:
        return {
            name: spec
            for name, spec in self.specs.items()
            if self.stand.devices[name].link == link and spec.inputs
        }

    def connect(self, link: str) -> Connection:
        declared = self.stand.links[link]
        return declared.load_driver().connect(declared.parsed(), self.devices_on(link))

    def _channel_unit(self, sensor: Sensor) -> Unit | None:
        if sensor.device is None:
            return None
        fixed = self.devices[sensor.device].channels[sensor.channel or ""].unit
        spelling = fixed or sensor.channel_unit
        if spelling is None:
            raise wrong_key(
                "channel_unit", Text("this device's unit is set on the device, so say which it is")
            )
        found = unit_for("channel", spelling, sensor.signal_kind)
        if sensor.channel_unit and find_unit(sensor.channel_unit, sensor.signal_kind) != found:
            raise wrong_key("channel_unit", Text("this channel always reads in {unit}", unit=spelling))
        return found

    def _output(self, actuator: Actuator) -> Output:
        device, name = actuator.device or "", actuator.channel or ""
        channel = self.devices[device].channels[name]
        ends = actuator.output or channel.output_range
        if not channel.writable or ends is None:
            raise wrong_key("channel", Text("this channel is not an output"))
        return Output(device, name, ends[0], ends[1])
