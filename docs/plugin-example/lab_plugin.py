"""A driver that reads a number from a file, and a three-point Kv check."""

from pathlib import Path

from pydantic import Field

from standrig import plugin


class FileSettings(plugin.Model):
    path: str = Field(title="File")


class FileConnection:
    def __init__(self, path):
        self.path = Path(path)

    def read(self, device):
        try:
            return {"value": plugin.Reading(float(self.path.read_text()))}
        except (OSError, ValueError):
            return {"value": plugin.Reading(None, plugin.Quality.BAD_REPLY)}

    def close(self):
        """Nothing stays open between readings."""


class TextFileDriver:
    """It has no outputs, so its connection needs neither `write` nor `arm_watchdog`."""

    settings = FileSettings

    def profiles(self):
        return ["number"]

    def describe(self, device):
        if set(device.inputs) - {"value"}:
            raise plugin.InputError(plugin.Text("the only channel is “value”"))
        return plugin.DeviceInfo("A number in a file", {"value": plugin.ChannelInfo("kPa")})

    def connect(self, settings, devices):
        return FileConnection(settings.path)


class QuickSettings(plugin.Settings):
    step: plugin.PressureDrop = Field(40e3, gt=0, title="Step of ΔP")


class QuickKv(plugin.Procedure[QuickSettings]):
    title = plugin.Text("Quick Kv check")
    reduced_as = "kv"
    settings_model = QuickSettings

    def expected_points(self):
        return 3

    def run(self, bench):
        for number in (1, 2, 3):
            if not bench.taken(str(number)):
                bench.show(plugin.Text("Point {number}", number=number))
                bench.set_opening(100)
                bench.steer(plugin.Goal("dp", number * self.settings.step, 3e3))
                bench.take(str(number), self.settings.settling)
