"""The simulated valves. Their numbers are the hidden truth that a test has to find."""

import math
import random
from collections.abc import Callable
from dataclasses import dataclass

from .media import KV_PER_AREA, Fluid

WATER_CRITICAL_PRESSURE = 22.064e6
ByOpening = Callable[[float], float]


@dataclass
class SimulatedValve:
    """A passage whose effective area, in m², depends on its opening from 0 to 1."""

    area: ByOpening
    includes_pipes: bool = False
    """Kv is defined from tap to tap, so a control valve's area already holds the pipes' friction."""
    opening: float = 1.0
    forced_open: bool = False
    reverse: bool = False

    def kv(self, opening: float) -> float:
        return self.area(opening) * KV_PER_AREA

    def mass_flow(self, fluid: Fluid, before: float, drop: float) -> float:
        return fluid.mass_flow(self.area(self.opening), before, drop)

    def react(self, gauge_pressure: float) -> bool:
        """Let a valve with a memory answer its inlet pressure; True if it jumped."""
        return False

    def lift(self, gauge_pressure: float, drop: float) -> float:
        return self.opening

    def seat_leak(self, gauge_pressure: float) -> float:
        return 0.0


@dataclass(kw_only=True)
class CavitatingValve(SimulatedValve):
    """Vapour starts to block the throat at Kc, and takes all further gain in flow by Km."""

    kc: ByOpening
    km: ByOpening
    kink: float = 0.0
    """The share of the slope lost at once at each end of zone II; 0 joins the zones smoothly."""

    def mass_flow(self, fluid: Fluid, before: float, drop: float) -> float:
        vapour = fluid.vapour_pressure
        if vapour is None:
            return super().mass_flow(fluid, before, drop)
        throat_at_choking = (0.96 - 0.28 * math.sqrt(vapour / WATER_CRITICAL_PRESSURE)) * vapour
        onset = math.sqrt(self.kc(self.opening) * max(before - vapour, 0))
        choking = math.sqrt(self.km(self.opening) * max(before - throat_at_choking, 0))
        root = math.sqrt(drop)
        if root > onset and choking > onset:
            into_zone = min((root - onset) / (choking - onset), 1.0)
            gained = (1 - self.kink) * into_zone - (0.5 - self.kink) * into_zone**2
            root = onset + (choking - onset) * gained
        return super().mass_flow(fluid, before, root**2)


@dataclass(kw_only=True)
class LargeValve(CavitatingValve):
    """Its ζ still falls with Re well above 10⁴, which is why the standard measures the threshold."""

    bore: float

    def mass_flow(self, fluid: Fluid, before: float, drop: float) -> float:
        turbulent = super().mass_flow(fluid, before, drop)
        reynolds = 4 * turbulent / (math.pi * self.bore * fluid.viscosity)
        return turbulent * reynolds / math.hypot(reynolds, 6000)


@dataclass(kw_only=True)
class CheckValve(SimulatedValve):
    """The drop across the disc lifts it against its weight and spring."""

    full_open_drop: float
    CRACKING_SHARE = 0.4
    REVERSE_AREA_SHARE = 0.93

    def lift(self, gauge_pressure: float, drop: float) -> float:
        if self.forced_open or self.reverse:
            return float(self.forced_open)
        share = (drop / self.full_open_drop - self.CRACKING_SHARE) / (1 - self.CRACKING_SHARE)
        return min(max(share, 0.0), 1.0)

    def mass_flow(self, fluid: Fluid, before: float, drop: float) -> float:
        area = self.area(self.lift(0, drop)) * (self.REVERSE_AREA_SHARE if self.reverse else 1)
        return fluid.mass_flow(area, before, drop)


@dataclass(kw_only=True)
class SafetyValve(SimulatedValve):
    """Pops just above its set pressure, and stays open until it has blown down. Pressures are gauge."""

    set_pressure: float
    full_lift_pressure: float
    leak_at_set_pressure: float
    atmospheric: float
    chance: random.Random
    popped: bool = False
    _scatter: float = 1.0

    @property
    def popping_pressure(self) -> float:
        return min(1.02 * self.set_pressure * self._scatter, self._lifted_at)

    @property
    def reseat_pressure(self) -> float:
        return 0.88 * self.set_pressure * self._scatter

    @property
    def _lifted_at(self) -> float:
        return self.set_pressure + 0.6 * (self.full_lift_pressure - self.set_pressure)

    def react(self, gauge_pressure: float) -> bool:
        limit = self.reseat_pressure if self.popped else self.popping_pressure
        if self.forced_open or self.popped == (gauge_pressure >= limit):
            return False
        self.popped = not self.popped
        self._scatter = self.chance.gauss(1, 0.002)
        return True

    def lift(self, gauge_pressure: float, drop: float) -> float:
        if self.forced_open:
            return self.opening
        if not self.popped:
            return 0.0
        share = (gauge_pressure - self.reseat_pressure) / (self._lifted_at - self.reseat_pressure)
        return 0.5 + 0.5 * min(max(share, 0.0), 1.0)

    def mass_flow(self, fluid: Fluid, before: float, drop: float) -> float:
        return fluid.mass_flow(self.area(self.lift(before - self.atmospheric, drop)), before, drop)

    def seat_leak(self, gauge_pressure: float) -> float:
        return self.leak_at_set_pressure * math.sqrt(max(gauge_pressure, 0) / self.set_pressure)
