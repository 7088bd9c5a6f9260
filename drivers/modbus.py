"""The Modbus driver: TCP, RTU, and RTU over TCP."""

from collections.abc import Mapping

from standrig.stand.instrument import ChannelInfo, DeviceInfo, DeviceSpec, Reading

from .modbus_device import ModbusDevice
from .modbus_link import ModbusLink, ModbusSettings
from .modbus_profile import ModbusProfile
from .profile import load_profile, no_such_channel, profiles_of


class ModbusConnection:
    def __init__(self, settings: ModbusSettings, devices: Mapping[str, DeviceSpec]) -> None:
        self._link = ModbusLink(settings)
        self._devices = {
            name: ModbusDevice(name, spec, load_profile(ModbusProfile, "modbus", spec), self._link)
            for name, spec in devices.items()
        }

    def read(self, device: str) -> Mapping[str, Reading]:
        return self._devices[device].read()

    def write(self, device: str, channel: str, value: float) -> None:
        self._devices[device].write(channel, value)

    def arm_watchdog(self, device: str, seconds: float, safe_values: Mapping[str, float]) -> None:
        self._devices[device].arm_watchdog(seconds, safe_values)

    def close(self) -> None:
        self._link.close()


class ModbusDriver:
    settings = ModbusSettings

    def profiles(self) -> list[str]:
        return profiles_of("modbus")

    def describe(self, device: DeviceSpec) -> DeviceInfo:
        profile = load_profile(ModbusProfile, "modbus", device)
        channels = {
            name: ChannelInfo(channel.unit, channel.output_range is not None, channel.output_range)
            for name, channel in profile.named_channels().items()
        }
        for name in device.inputs:
            if name not in channels:
                raise no_such_channel(device, name, list(channels))
        return DeviceInfo(profile.title, channels, profile.doubts(), profile.watchdog is not None)

    def connect(self, settings: ModbusSettings, devices: Mapping[str, DeviceSpec]) -> ModbusConnection:
        return ModbusConnection(settings, devices)
