"""All that a laboratory's own driver or procedure imports. docs/plugins.md shows both."""

from .base.errors import InputError
from .base.model import Duration, GaugePressure, Model, PressureDrop
from .base.quality import Quality
from .base.text import Text
from .running.bench import Bench, Goal
from .running.procedure import Procedure, Settings
from .stand.instrument import ChannelInfo, Connection, DeviceInfo, DeviceSpec, Driver, Reading, WriteFailed

__all__ = [
    "Bench", "ChannelInfo", "Connection", "DeviceInfo", "DeviceSpec", "Driver", "Duration", "GaugePressure",
    "Goal", "InputError", "Model", "PressureDrop", "Procedure", "Quality", "Reading", "Settings", "Text",
    "WriteFailed",
]  # fmt: skip
