"""The steady state of the loop: source, supply throttle, pipe, valve, pipe, back-pressure throttle."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from fluids.friction import friction_factor
from pydantic import Field
from scipy.optimize import brentq

from standrig.base.model import (
    AbsolutePressure,
    Duration,
    GaugePressure,
    Length,
    Model,
    Temperature,
    VolumeFlow,
)
from standrig.base.units import STANDARD_ATMOSPHERE
from standrig.method.setup import Setup
from standrig.stand.scan import ActuatorRole

from .media import KV_PER_AREA, Air, Fluid, Water
from .valves import SimulatedValve


class LoopSpec(Model):
    """The simulated stand's machinery."""

    source_pressure: GaugePressure = Field(2.5e6, gt=0)
    """The pump's head at no flow and full speed, or the air receiver's pressure."""
    pump_runout: VolumeFlow = Field(900 / 3600, gt=0)
    """The flow at which the pump's head falls to nothing."""
    supply_kv: float = Field(1000, gt=0)
    back_pressure_kv: float = Field(2000, gt=0)
    throttle_rangeability: float = Field(10_000, gt=1)
    pipe_roughness: Length = Field(1e-4, ge=0)
    temperature: Temperature = Field(293.15, gt=200, lt=370)
    atmospheric: AbsolutePressure = Field(STANDARD_ATMOSPHERE, gt=10_000)
    lag: Duration = Field(1.5, ge=0)
    """The time constant with which the loop follows an actuator."""


@dataclass(frozen=True, slots=True)
class State:
    """True values at the taps, SI; pressures absolute."""

    p1: float
    p2: float
    dp: float
    temperature: float
    mass_flow: float
    density: float
    stroke: float
    """Per cent; a check or safety valve's lift."""

    @property
    def volume_flow(self) -> float:
        return self.mass_flow / self.density


class Loop:
    def __init__(self, spec: LoopSpec, setup: Setup) -> None:
        self._spec = spec
        self._water = setup.medium == "water"
        self._fluid: Fluid = Water(spec.temperature) if self._water else Air(spec.temperature)
        # A throttle cannot hold a pressure against a shut safety valve, nor is air supplied through one.
        self._regulated = not self._water or setup.procedure == "safety"
        self._bore = setup.valve.dn / 1000
        self._before = setup.pipes.tap_before or 2 * self._bore
        self._after = setup.pipes.tap_after or 5 * self._bore

    def friction_factor(self, mass_flow: float) -> float:
        reynolds = 4 * mass_flow / (math.pi * self._bore * self._fluid.viscosity)
        return float(friction_factor(Re=reynolds, eD=self._spec.pipe_roughness / self._bore))

    def solve(self, valve: SimulatedValve, positions: Mapping[ActuatorRole, float]) -> State:
        spec, fluid = self._spec, self._fluid
        head = spec.source_pressure * positions["pump"] ** 2 * (positions["supply"] if self._regulated else 1)
        supply = self._throttle_area(spec.supply_kv, 1.0 if self._regulated else positions["supply"])
        outlet = self._throttle_area(spec.back_pressure_kv, positions["back_pressure"])
        if head <= 0 or supply <= 0:
            return self._state(valve, spec.atmospheric, spec.atmospheric, 0.0)
        source = spec.atmospheric + head
        density = fluid.density(source)
        resistance = 1 / (2 * density * supply**2)
        if self._water:
            resistance += spec.source_pressure / (density * spec.pump_runout) ** 2

        # The unknown is the root of the outlet throttle's drop, in which its flow is nearly linear.
        def pressures_and_flow(root: float) -> tuple[float, float, float]:
            p2 = spec.atmospheric + root**2
            flow = fluid.mass_flow(outlet, p2, root**2)
            return source - resistance * flow**2, p2, flow

        def surplus(root: float) -> float:
            p1, p2, flow = pressures_and_flow(root)
            return flow - self._through(valve, p1, p2, flow)

        root = brentq(surplus, 0.0, math.sqrt(head) * (1 + 1e-12), xtol=1e-12, rtol=1e-14, maxiter=500)
        return self._state(valve, *pressures_and_flow(root))

    def _throttle_area(self, kv: float, position: float) -> float:
        ratio = self._spec.throttle_rangeability
        return kv / KV_PER_AREA * (math.pow(ratio, position) - 1) / (ratio - 1)

    def _through(self, valve: SimulatedValve, p1: float, p2: float, flow: float) -> float:
        if p1 <= p2:
            return 0.0
        gradient = 0.0
        if flow > 0 and not valve.includes_pipes:
            flux = flow / (math.pi / 4 * self._bore**2)
            gradient = self.friction_factor(flow) / self._bore * flux**2 / (2 * self._fluid.density(p1))
        drop = p1 - p2 - gradient * (self._before + self._after)
        return valve.mass_flow(self._fluid, p1 - gradient * self._before, drop) if drop > 0 else 0.0

    def _state(self, valve: SimulatedValve, p1: float, p2: float, flow: float) -> State:
        drop = max(p1 - p2, 0.0)
        lift = valve.lift(p1 - self._spec.atmospheric, drop)
        return State(p1, p2, drop, self._spec.temperature, flow, self._fluid.density(p1), 100 * lift)
