"""Zeroing pressure transducers at no flow, and remembering the zeros for the next test."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from hashlib import sha256
from pathlib import Path

from standrig.base import tomlfile
from standrig.base.errors import InputError
from standrig.base.model import Model
from standrig.base.places import data_folder
from standrig.base.text import Amount, Text
from standrig.method.statistics import summarise

from .interlocks import gauge_value
from .rig import Rig
from .scan import Scan
from .standfile import StandFile

SCANS = 16
_NO_FLOW = 0.005
"""Of the narrowest flowmeter's span."""
_KEPT_FOR = timedelta(hours=24)


class _Remembered(Model):
    at: datetime
    zeros: dict[str, float]


def find_zeros(rig: Rig, scans: Sequence[Scan], *, gauges_too: bool) -> dict[str, float]:
    """Raises InputError unless the stand is at rest. With `gauges_too` the line must be vented."""
    flows = summarise([value for scan in scans if (value := gauge_value(scan, "flow")) is not None]).mean
    spans = [meter.span for meter in rig.meters.values() if meter.role == "flow" and meter.spec.is_wired]
    if flows is not None and spans and abs(flows) > _NO_FLOW * min(spans):
        raise InputError(Text("The transducers were not zeroed: there is flow. Shut it off first."))
    zeros = {}
    for name, meter in rig.meters.items():
        if meter.spec.is_wired and (meter.role == "dp" or (gauges_too and meter.reference == "gauge")):
            zero = summarise(
                [e for scan in scans if (e := meter.zero_error(scan.signals[name])) is not None]
            ).mean
            if zero is None or abs(zero) > meter.spec.zero_limit / 100 * meter.span:
                text = Text(
                    "The transducers were not zeroed: {name} reads {value}, too far from zero. Check its "
                    "lines.",
                    name=name,
                    value=None if zero is None else Amount(zero, "pressure"),
                )
                raise InputError(text)
            zeros[name] = zero
    return zeros


def describe_zeros(zeros: dict[str, float]) -> Text:
    parts = [
        Text("{source}: {problems}", source=name, problems=Amount(zero, "pressure"))
        for name, zero in zeros.items()
    ]
    return Text("Zero corrections: {zeros}.", zeros=parts)


def remember_zeros(stand: StandFile, zeros: dict[str, float]) -> None:
    tomlfile.save(_Remembered(at=datetime.now().astimezone(), zeros=zeros), _file(stand))


def remembered_zeros(stand: StandFile) -> dict[str, float]:
    """Those of the last day, unless the sensors have been edited since."""
    if stand.simulated or not _file(stand).exists():
        return {}
    remembered = tomlfile.load(_Remembered, _file(stand))
    return remembered.zeros if datetime.now().astimezone() - remembered.at < _KEPT_FOR else {}


def _file(stand: StandFile) -> Path:
    identity = stand.model_dump_json(include={"name", "sensors"})
    return data_folder() / "zeros" / f"{sha256(identity.encode()).hexdigest()[:16]}.toml"
