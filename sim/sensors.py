"""Simulated sensors: from the loop's true state to the signal on a wire, or the needle of a dial."""

from random import Random

from pydantic import Field

from standrig.base.model import Model
from standrig.base.units import ZERO_CELSIUS
from standrig.method.setup import Valve
from standrig.stand.meter import Meter
from standrig.stand.sensorspec import ANALOG_SIGNALS

from .physics.loop import State

_NORMAL_DENSITY = 101_325 / (287.05 * ZERO_CELSIUS)
_GRAVITY = 9.80665


class NoiseSpec(Model):
    noise: float = Field(0.0015, ge=0, le=0.2)
    """Of a flow or a pressure, relative, in each sample."""
    spikes: float = Field(0.001, ge=0, le=0.5)
    """The share of samples that jump by several per cent."""
    bias: float = Field(0.12, ge=0, le=1)
    """Each sensor's own error is drawn within this share of its stated one."""
    adc_bits: int = Field(16, ge=6, le=32)


class SimulatedSensor:
    def __init__(self, meter: Meter, spec: NoiseSpec, valve: Valve, atmospheric: float, seed: int) -> None:
        self.meter, self._spec, self._valve, self._atmospheric = meter, spec, valve, atmospheric
        self._chance = Random(f"{seed} {meter.name}")
        self._bias = self._chance.uniform(-spec.bias, spec.bias)
        self._fluctuates = meter.role in ("flow", "p1", "p2", "dp")

    def true_value(self, state: State) -> float:
        meter = self.meter
        if meter.role == "flow":
            return self._flow(state)
        if meter.role == "stroke":
            rated = {"length": self._valve.rated_travel, "angle": self._valve.rated_angle}.get(
                meter.kind, 100.0
            )
            return state.stroke / 100 * (rated or meter.high)
        if meter.kind == "temperature":
            return state.temperature
        if meter.role in ("dp", "barometer"):
            return state.dp if meter.role == "dp" else self._atmospheric
        column = state.density * _GRAVITY * meter.spec.height
        pressure = (state.p2 if meter.role == "p2" else state.p1) - column
        return pressure - self._atmospheric if meter.reference == "gauge" else pressure

    def indication(self, state: State) -> float:
        """SI. A calibration table says how the sensor errs, so its true column is read backward."""
        true, meter, chance = self.true_value(state), self.meter, self._chance
        shown = true + self._bias * meter.accuracy.limit(true)
        if table := meter.spec.calibration:
            import numpy as np

            scale = meter.spec.scale
            errors = [(indicated - actual) * scale.factor for indicated, actual in table]
            shown += float(np.interp(scale.from_si(true), [actual for _, actual in table], errors))
        if not meter.spec.is_wired:
            step = meter.accuracy.resolution / 5  # An eye splits a scale division.
            return round(shown / step) * step if step else shown
        shown += chance.gauss(
            0, self._spec.noise * (0.01 * meter.span + (abs(true) if self._fluctuates else 0))
        )
        if self._fluctuates and chance.random() < self._spec.spikes:
            shown += chance.choice((-1, 1)) * chance.uniform(0.03, 0.08) * true
        return shown

    def signal(self, state: State) -> float:
        """In the unit of its channel."""
        meter, spec = self.meter, self.meter.spec
        shown = self.indication(state)
        step = meter.span / 2**self._spec.adc_bits
        level = shown = round(shown / step) * step
        if spec.signal in ANALOG_SIGNALS:
            _, start, end = ANALOG_SIGNALS[spec.signal]
            share = (shown - meter.low) / meter.span
            share = share * abs(share) if spec.square_root else share
            # NAMUR NE 43: a sound transmitter saturates at 3.8 and 20.5 mA.
            share = min(max(1 - share if spec.reversed else share, -0.0125), 1.03125)
            level = (start + share * (end - start)) * (spec.shunt or 1)
        elif spec.signal == "pt100":
            a, b = (3.9083e-3, -5.775e-7) if spec.alpha == "0.00385" else (3.969e-3, -5.841e-7)
            level = 100 * (1 + a * (shown - ZERO_CELSIUS) + b * (shown - ZERO_CELSIUS) ** 2)
        elif spec.k_factor:
            level = max(shown, 0.0) * spec.k_factor * (1 if meter.kind == "mass_flow" else 1000)
        return meter.channel_unit.from_si(level)

    def _flow(self, state: State) -> float:
        if self.meter.kind == "mass_flow":
            return state.mass_flow
        if self.meter.kind == "normal_flow":
            return state.mass_flow / _NORMAL_DENSITY
        pressure = {"outlet": state.p2, "atmosphere": self._atmospheric}.get(
            self.meter.spec.meter_at or "", state.p1
        )
        return state.volume_flow * state.p1 / pressure
