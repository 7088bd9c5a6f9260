"""What is written down when a run starts: enough to trace its numbers, and to resume it."""

from collections.abc import Mapping
from datetime import datetime

from standrig.base.errors import InputError
from standrig.base.text import Text
from standrig.base.units import Kind, units_of
from standrig.method.setup import Setup
from standrig.stand.meter import Meter
from standrig.stand.sensorspec import Sensor
from standrig.stand.standfile import StandFile
from standrig.store.records import InstrumentRecord, RunHeader, SampleColumn, StoredRun

from .plan import Plan


def header_of(
    plan: Plan, stand: StandFile, setup: Setup, meters: Mapping[str, Meter], truth: Mapping[str, float]
) -> RunHeader:
    return RunHeader(
        setup=setup,
        started=datetime.now().astimezone(),
        simulated=stand.simulated,
        stand=stand.name,
        operator=plan.operator,
        participants=plan.participants,
        laboratory=stand.laboratory,
        note=plan.note,
        instruments=tuple(_instrument(name, sensor) for name, sensor in stand.sensors.items()),
        columns=_columns(meters),
        snapshot={
            "stand": stand.model_dump(mode="json", exclude_unset=True),
            "plan": plan.model_dump(mode="json", exclude_unset=True),
            "truth": dict(truth),
            "zeros": {name: meter.zero for name, meter in meters.items() if meter.zero},
        },
    )


def restore(run: StoredRun) -> tuple[Plan, StandFile, dict[str, float]]:
    snapshot = run.header.snapshot
    if run.status == "complete" or "plan" not in snapshot:
        raise InputError(Text("Run {run} has ended, so nothing can be added to it.", run=run.run))
    return (
        Plan.model_validate(snapshot["plan"]),
        StandFile.model_validate(snapshot["stand"]),
        snapshot["truth"],
    )


def _columns(meters: Mapping[str, Meter]) -> tuple[SampleColumn, ...]:
    """Each sensor's value, then the signal of each wired one."""
    values, signals = [], []
    for name, meter in meters.items():
        role = None if meter.role == "meter_pressure" or meter.role == "meter_temperature" else meter.role
        values.append(SampleColumn(name=name, unit=_inner_unit(meter.kind), role=role, instrument=name))
        if meter.spec.is_wired:
            unit = meter.channel_unit.symbol
            signals.append(SampleColumn(name=name, unit=unit, role=role, instrument=name, raw=True))
    return (*values, *signals)


def _inner_unit(kind: Kind) -> str:
    return next(each.symbol for each in units_of(kind) if each.factor == 1 and not each.offset)


def _instrument(name: str, sensor: Sensor) -> InstrumentRecord:
    unit = sensor.scale
    errors = (
        (sensor.error_of_reading, Text("{value} % of reading", value=sensor.error_of_reading)),
        (sensor.error_of_span, Text("{value} % of span", value=sensor.error_of_span)),
        (sensor.error_absolute, Text("{value} {unit}", value=sensor.error_absolute, unit=unit)),
    )
    stated = [text for value, text in errors if value]
    return InstrumentRecord(
        name=name,
        role=sensor.role,
        model=sensor.model,
        serial=sensor.serial,
        range=Text("{low} to {high} {unit}", low=sensor.range[0], high=sensor.range[1], unit=unit),
        error=Text("±({parts})", parts=stated) if stated else None,
        certificate=sensor.certificate,
        verified_on=sensor.verified_on,
        verified_until=sensor.verified_until,
    )
