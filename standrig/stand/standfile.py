"""The stand file: one TOML file that says what a stand has, and what it may do."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from standrig.base import plugins, tomlfile
from standrig.base.errors import InputError
from standrig.base.language import N_
from standrig.base.model import (
    FROM_FILE,
    AbsolutePressure,
    Duration,
    GaugePressure,
    MassFlow,
    Model,
    PressureDrop,
    Quantity,
    Temperature,
    VolumeFlow,
)
from standrig.base.places import find_file
from standrig.base.text import Text
from standrig.base.units import Kind
from standrig.base.validation import validate
from standrig.method.setup import Medium, PipeSet, Roughness, Verification

from .instrument import Driver
from .scan import ActuatorRole
from .sensorspec import Certified, Sensor, SensorRole, wrong_key

Frequency = Annotated[float, Quantity("frequency")]
Percent = Annotated[float, Quantity("percent")]

ACTUATOR_NAMES: dict[ActuatorRole, Text] = {
    "pump": Text("Pump"),
    "supply": Text("Supply valve"),
    "back_pressure": Text("Back-pressure valve"),
    "stroke": Text("Valve under test"),
}


class Link(Model):
    """One serial line or socket."""

    driver: str = Field(title=N_("Driver"))
    settings: dict[str, Any] = Field(default_factory=dict, title=N_("Connection settings"))
    """As written in the file; the driver says what they are."""

    @classmethod
    def of(cls, driver: str, settings: Model) -> Self:
        written = settings.model_dump(mode="json", context=FROM_FILE, exclude_none=True, exclude_unset=True)
        return cls(driver=driver, settings=written)

    def load_driver(self) -> Driver:
        driver: Driver = plugins.load("drivers", self.driver)()
        return driver

    def parsed(self, source: str = "settings") -> Model:
        return validate(self.load_driver().settings, self.settings, source, FROM_FILE)


class Device(Model):
    link: str = Field(title=N_("Link"))
    profile: str = Field(min_length=1, title=N_("Profile"))
    address: int | None = Field(None, ge=0, le=255, title=N_("Address"))
    options: dict[str, Any] = Field(default_factory=dict, title=N_("Overrides of the profile"))


class Actuator(Model):
    device: str | None = Field(None, title=N_("Device"), description=N_("Leave empty for a handwheel."))
    channel: str | None = Field(None, title=N_("Channel"), coerce_numbers_to_str=True)
    output: tuple[float, ...] | None = Field(
        None,
        title=N_("Values written for 0 %; 100 %"),
        description=N_("Leave empty for the whole range of the channel."),
    )
    ramp: Percent | None = Field(None, ge=0.01, title=N_("Largest change in a second"))

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.device is None) != (self.channel is None):
            raise wrong_key("device" if self.device is None else "channel", Text("a value is required"))
        if self.output is not None and (len(self.output) != 2 or self.output[0] == self.output[1]):
            raise wrong_key("output", Text("give the two values that mean 0 and 100 %, such as [4, 20]"))
        return self


class Limits(Model):
    p1: GaugePressure | None = Field(None, gt=0, title=N_("Highest P1"))
    p2: GaugePressure | None = Field(None, gt=0, title=N_("Highest P2"))
    dp: PressureDrop | None = Field(None, gt=0, title=N_("Highest ΔP"))
    flow: VolumeFlow | None = Field(None, gt=0, title=N_("Highest flow"))
    mass_flow: MassFlow | None = Field(None, gt=0, title=N_("Highest mass flow"))
    temperature_min: Temperature | None = Field(None, gt=0, title=N_("Lowest temperature"))
    temperature_max: Temperature | None = Field(None, gt=0, title=N_("Highest temperature"))
    trip_after: int = Field(
        2,
        ge=1,
        le=10,
        title=N_("Readings in a row that trip a limit"),
        description=N_("With 1, a single spike stops the test."),
    )
    lost_after: Duration = Field(3.0, gt=0, le=60, title=N_("Longest loss of a guarded channel"))

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.temperature_min and self.temperature_max and self.temperature_min >= self.temperature_max:
            raise wrong_key("temperature_min", Text("must be below the highest temperature"))
        return self


class SafeStep(Model):
    actuator: ActuatorRole | None = Field(None, title=N_("Actuator"))
    position: Percent | None = Field(None, ge=0, le=100, title=N_("Safe position"))
    ramped: bool = Field(False, title=N_("Move at the ramp rate"))
    wait: Duration = Field(0.0, ge=0, le=60, title=N_("Wait after this step"))
    instruction: str = Field("", title=N_("Instruction for the technician"))

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.actuator is None and (self.position is not None or not self.instruction):
            raise wrong_key("actuator", Text("a value is required"))
        if self.actuator is not None and self.position is None:
            raise wrong_key("position", Text("a value is required"))
        return self


class StandFile(Model):
    format: Literal[1]
    name: str = Field(min_length=1, title=N_("Stand name"))
    laboratory: str = Field("", title=N_("Laboratory"))
    medium: Medium = Field(title=N_("Medium"))
    atmospheric: AbsolutePressure | None = Field(
        None,
        ge=50_000,
        le=120_000,
        title=N_("Atmospheric pressure"),
        description=N_("Serves when no barometer does."),
    )
    sample_rate: Frequency = Field(5.0, ge=0.1, le=200, title=N_("Sample rate"))
    stale_after: Duration = Field(2.0, gt=0, le=60, title=N_("Age at which a reading is stale"))
    response_time: Duration = Field(6.0, gt=0, le=300, title=N_("Time in which the flow follows an actuator"))
    watchdog: Duration | None = Field(None, ge=1, le=600, title=N_("Watchdog of the output modules"))
    attestation: Certified = Field(default_factory=Certified, title=N_("Attestation of the stand"))
    pipes: PipeSet = Field(default_factory=PipeSet, title=N_("Pipe set"))
    roughness: Roughness | None = None
    """Of these pipes, if it was measured elsewhere. A stored `pipe` test takes its place."""
    links: dict[str, Link] = Field(default_factory=dict, title=N_("Links"))
    devices: dict[str, Device] = Field(default_factory=dict, title=N_("Devices"))
    sensors: dict[str, Sensor] = Field(min_length=1, title=N_("Sensors"))
    actuators: dict[ActuatorRole, Actuator] = Field(default_factory=dict, title=N_("Actuators"))
    limits: Limits = Field(default_factory=Limits, title=N_("Limits"))
    safe_state: tuple[SafeStep, ...] = Field(min_length=1, title=N_("Safe state"))
    simulation: dict[str, Any] | None = None
    """The simulator's own table. Its presence marks the stand, and every run on it, as simulated."""
    served: bool = False
    """The links point at a simulator that is already running on this computer."""

    @property
    def simulated(self) -> bool:
        return self.simulation is not None

    @property
    def period(self) -> float:
        return 1 / self.sample_rate

    @property
    def flow_kind(self) -> Kind:
        """The one kind that all its flowmeters are converted to."""
        meters = self.sensors_of("flow").values()
        if self.medium == "air":
            by_mass = any(meter.meter_at != "inlet" for meter in meters)
        else:
            by_mass = bool(meters) and all(meter.scale.kind == "mass_flow" for meter in meters)
        return "mass_flow" if by_mass else "volume_flow"

    @property
    def flow_limit(self) -> float | None:
        return self.limits.mass_flow or self.limits.flow

    def sensors_of(self, role: SensorRole) -> dict[str, Sensor]:
        return {name: sensor for name, sensor in self.sensors.items() if sensor.role == role}

    def is_wired(self, role: SensorRole) -> bool:
        return any(sensor.is_wired for sensor in self.sensors_of(role).values())

    def derives(self, role: SensorRole) -> bool:
        """Whether this one of P1, P2 and ΔP follows from the other two."""
        trio: set[SensorRole] = {"p1", "p2", "dp"}
        return role in trio and all(self.sensors_of(other) for other in trio - {role})

    def measures(self, role: SensorRole) -> bool:
        return bool(self.sensors_of(role)) or self.derives(role)

    def has_actuator(self, role: ActuatorRole) -> bool:
        return role in self.actuators or role in ("supply", "stroke")

    def is_automatic(self, role: ActuatorRole) -> bool:
        return role in self.actuators and self.actuators[role].device is not None

    def verifications(self) -> tuple[Verification, ...]:
        papers = [(self.name, self.attestation), *self.sensors.items()]
        return tuple(
            Verification(name=name, valid_from=paper.verified_on, valid_until=paper.verified_until)
            for name, paper in papers
        )

    @model_validator(mode="after")
    def _check(self) -> Self:
        for check in (self._wrong_names, self._wrong_meters, self._wrong_limits, self._wrong_safety):
            for key, problem in check():
                raise wrong_key(key, problem)
        return self

    def _wrong_names(self) -> Iterator[tuple[str, Text]]:
        addresses: dict[object, str] = {}
        for name, device in self.devices.items():
            if device.link not in self.links:
                yield f"devices.{name}.link", _not_listed(device.link, "links", self.links)
            if (other := addresses.setdefault((device.link, device.address), name)) != name:
                yield f"devices.{name}.address", Text("is already used by {other}", other=other)
        users: dict[str, Sensor | Actuator] = {f"sensors.{name}": s for name, s in self.sensors.items()}
        users |= {f"actuators.{role}": actuator for role, actuator in self.actuators.items()}
        channels: dict[object, str] = {}
        for key, user in users.items():
            if user.device is None:
                continue
            if user.device not in self.devices:
                yield f"{key}.device", _not_listed(user.device, "devices", self.devices)
            if (other := channels.setdefault((user.device, user.channel), key)) != key:
                yield f"{key}.channel", Text("is already used by {other}", other=other)

    def _wrong_meters(self) -> Iterator[tuple[str, Text]]:
        if self.atmospheric is None and not self.is_wired("barometer"):
            yield "atmospheric", Text("a value is required unless the stand has a wired barometer")
        for name, meter in self.sensors_of("flow").items():
            key, kind = f"sensors.{name}", meter.scale.kind
            if self.medium == "water" and (kind == "normal_flow" or meter.meter_at):
                yield f"{key}.{'meter_at' if meter.meter_at else 'unit'}", Text("applies to air only")
            if self.medium == "air" and kind in ("volume_flow", "volume") and meter.meter_at is None:
                yield f"{key}.meter_at", Text("say at which pressure this meter measures its volume")
            for role in self.conditions_of(meter):
                if not self.measures(role):
                    yield key, Text("converting this meter's flow needs a sensor of role “{role}”", role=role)

    def conditions_of(self, meter: Sensor) -> tuple[SensorRole, ...]:
        """The temperature, and on air the pressure, that turn this meter's flow into `flow_kind`."""
        kind = "volume_flow" if meter.signal == "vessel" else meter.scale.kind
        if kind in (self.flow_kind, "normal_flow"):
            return ()
        temperature: SensorRole = "temperature"
        if meter.meter_at in ("line", "atmosphere") and self.sensors_of("meter_temperature"):
            temperature = "meter_temperature"
        pressures: dict[str | None, SensorRole] = {"inlet": "p1", "outlet": "p2", "line": "meter_pressure"}
        return (temperature, pressures[meter.meter_at]) if meter.meter_at in pressures else (temperature,)

    def _wrong_limits(self) -> Iterator[tuple[str, Text]]:
        fits, misfit = ("mass_flow", "flow") if self.flow_kind == "mass_flow" else ("flow", "mass_flow")
        if getattr(self.limits, misfit) is not None:
            yield f"limits.{misfit}", Text("with these flowmeters the limit is “{key}”", key=fits)
        guarded: dict[str, SensorRole] = {"p1": "p1", "p2": "p2", "dp": "dp", fits: "flow"}
        guarded |= {"temperature_min": "temperature", "temperature_max": "temperature"}
        for key, role in guarded.items():
            if getattr(self.limits, key) is not None and not self.measures(role):
                yield f"limits.{key}", Text("no sensor measures this, so nothing could guard it")

    def _wrong_safety(self) -> Iterator[tuple[str, Text]]:
        for number, step in enumerate(self.safe_state, 1):
            if step.actuator and not self.has_actuator(step.actuator):
                yield (
                    f"safe_state[{number}].actuator",
                    _not_listed(step.actuator, "actuators", self.actuators),
                )
        sources = [role for role in self.actuators if role in ("pump", "supply") and self.is_automatic(role)]
        if sources and not any(step.actuator in sources for step in self.safe_state):
            yield "safe_state", Text("needs a step that stops the flow by one of {roles}", roles=sources)
        if self.watchdog is not None and self.watchdog < 2 * self.period:
            yield "watchdog", Text("must be longer than two sample periods")
        if self.stale_after < 2 * self.period:
            yield "stale_after", Text("must be longer than two sample periods")
        if self.served and not self.simulated:
            yield "served", Text("applies to a simulated stand only")


def _not_listed(name: str, table: str, known: Mapping[Any, object]) -> Text:
    return Text(
        "“{name}” is not in [{table}], which has: {known}", name=name, table=table, known=[*known] or "—"
    )


def load_stand(name_or_path: str | Path) -> StandFile:
    """A shipped stand, one from the user's data folder, or a file; checked against its drivers."""
    path = find_file("stands", name_or_path)
    stand = tomlfile.load(StandFile, path)
    # A profile's path counts from the stand file, wherever the program was started.
    beside = {name: path.absolute().parent / device.profile for name, device in stand.devices.items()}
    found = {
        name: stand.devices[name].replace(profile=str(profile))
        for name, profile in beside.items()
        if profile.suffix == ".toml"
    }
    return _checked(stand.replace(devices=stand.devices | found) if found else stand, path)


def save_stand(stand: StandFile, path: Path) -> None:
    tomlfile.save(_checked(stand, path), path)


def _checked(stand: StandFile, path: Path) -> StandFile:
    from .wiring import Wiring

    try:
        Wiring(stand)
    except InputError as error:
        raise InputError(Text("{source}: {problems}", source=str(path), problems=error.text)) from None
    return stand
