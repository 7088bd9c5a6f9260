"""A whole simulated stand: the plant behind servers that impersonate the stand file's devices."""

from collections.abc import Mapping
from contextlib import ExitStack
from functools import partial

from pydantic import Field

from standrig.base.clock import Clock
from standrig.base.errors import InputError
from standrig.base.model import FROM_FILE, Model
from standrig.base.text import Text
from standrig.base.validation import validate
from standrig.method.points import Role
from standrig.method.setup import Setup
from standrig.stand.scan import ActuatorRole
from standrig.stand.standfile import Link, StandFile
from standrig.stand.wiring import Wiring

from .physics.loop import LoopSpec
from .physics.plant import Plant
from .sensors import NoiseSpec, SimulatedSensor
from .wire import Device, FaultKind, Server, Transport, impersonate, serve


class PlannedFault(Model):
    link: str
    kind: FaultKind
    after: int = Field(0, ge=0)
    """How many replies on the link are spared first."""
    count: int | None = Field(1, ge=1)
    address: int | None = None


class SimulationSpec(LoopSpec, NoiseSpec):
    """The `[simulation]` table of a stand file."""

    faults: tuple[PlannedFault, ...] = ()


class StandSimulation:
    def __init__(self, stand: StandFile, setup: Setup, truth: Mapping[str, float], clock: Clock) -> None:
        spec = validate(SimulationSpec, stand.simulation or {}, f"{stand.name} [simulation]", FROM_FILE)
        self.plant = Plant(spec, setup, truth, clock)
        self._wiring = Wiring(stand)
        self.sensors = {
            name: SimulatedSensor(meter, spec, setup.valve, spec.atmospheric, self.plant.truth.seed)
            for name, meter in self._wiring.meters.items()
        }
        self.devices = {name: self._impersonate(name) for name in stand.devices}
        self.servers: dict[str, Server] = {}
        with ExitStack() as running:
            for name in stand.links:
                self.servers[name] = running.enter_context(self._serve(name))
            for fault in spec.faults:
                if fault.link not in self.servers:
                    raise InputError(
                        Text(
                            "The simulated fault names the link “{link}”, and there is none.", link=fault.link
                        )
                    )
                self.servers[fault.link].inject(fault.kind, fault.address, fault.count, skip=fault.after)
            self._running = running.pop_all()
        links = {
            name: Link(driver=link.driver, settings=link.settings | self.servers[name].link)
            for name, link in stand.links.items()
        }
        self.stand = stand.replace(links=links, served=True)

    def turn(self, role: ActuatorRole, position: float) -> None:
        self.plant.move(role, position)

    def handwheel(self, role: ActuatorRole) -> float:
        return self.plant.position(role)

    def gauge(self, role: Role) -> float:
        state = self.plant.state()
        if role == "flow":
            return state.mass_flow if self.stand.flow_kind == "mass_flow" else state.volume_flow
        atmospheric = self.plant.spec.atmospheric
        return {"p1": state.p1 - atmospheric, "p2": state.p2 - atmospheric, "dp": state.dp}[role]

    def dial(self, sensor: str) -> float:
        simulated = self.sensors[sensor]
        state = self.plant.state()
        return simulated.true_value(state) if simulated.meter.is_vessel else simulated.indication(state)

    def seat_leak(self) -> float:
        return self.plant.seat_leak()

    def remount(self, *, forced_open: bool = False, reverse: bool = False) -> None:
        self.plant.remount(forced_open=forced_open, reverse=reverse)

    def close(self) -> None:
        self._running.close()

    def _impersonate(self, device: str) -> Device:
        wired = {
            each.meter.spec.channel or "": each
            for each in self.sensors.values()
            if each.meter.spec.device == device
        }
        return impersonate(
            self._wiring.stand.devices[device].profile,
            lambda channel: wired[channel].signal(self.plant.state()),
            partial(self._obey, device),
            channels=wired,
        )

    def _obey(self, device: str, channel: str, value: float) -> None:
        for role, output in self._wiring.outputs.items():
            if (output.device, output.channel) == (device, channel):
                self.plant.move(role, output.position(value))

    def _serve(self, link: str) -> Server:
        stand = self._wiring.stand
        settings = stand.links[link].parsed().model_dump()
        serial = str(settings.get("resource", "")).upper().startswith("ASRL")
        transport: Transport = settings.get("transport") or ("scpi-serial" if serial else "scpi")
        on_link = {name: device for name, device in stand.devices.items() if device.link == link}
        if "transport" in settings and (
            missing := [name for name, device in on_link.items() if device.address is None]
        ):
            raise InputError(Text("A simulated Modbus device needs its address: {names}.", names=missing))
        return serve(transport, {device.address: self.devices[name] for name, device in on_link.items()})


def start(stand: StandFile, setup: Setup, truth: Mapping[str, float], clock: Clock) -> StandSimulation:
    return StandSimulation(stand, setup, truth, clock)
