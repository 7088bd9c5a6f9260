"""Prompts: what only a person can do or read."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count

from standrig.base.text import Text
from standrig.base.units import unit
from standrig.stand.instrument import Reading
from standrig.stand.meter import Meter
from standrig.stand.sensorspec import ROLE_NAMES, SensorRole
from standrig.stand.simulation import Simulation

from .controls import Answer, Stopped
from .pulse import Pulse
from .view import Entry, Prompt

Values = Mapping[str, float]
FILL_TIME = "fill time"
_READING_TIME = 10.0
"""Seconds that the simulated technician spends on a prompt."""


@dataclass(frozen=True)
class Typed:
    readings: Mapping[str, Reading] = field(default_factory=dict)
    fill_time: float | None = None


class Asker:
    """With `stand_in`, a simulated technician answers. `simulation` is there whoever answers."""

    def __init__(self, pulse: Pulse, simulation: Simulation | None, stand_in: Callable[[], bool]) -> None:
        self._pulse, self.simulation, self._stand_in = pulse, simulation, stand_in
        self._ids = count(1)
        self.on_prompt: Callable[[Prompt], None] = lambda prompt: None
        self.times_vessel = False

    @property
    def technician(self) -> Simulation | None:
        """The simulation, while nobody real attends to it."""
        return self.simulation if self._stand_in() else None

    def ask(
        self,
        text: Text,
        entries: Sequence[Entry] = (),
        *,
        simulated: Callable[[Simulation], Values] = lambda simulation: {},
        objection: Callable[[Values], Text | None] = lambda values: None,
    ) -> Answer:
        pulse, refusal = self._pulse, None
        try:
            while True:
                prompt = Prompt(next(self._ids), text, tuple(entries), refusal)
                pulse.display.show(phase="waiting", instruction=text, prompt=prompt, settling_left=None)
                self.on_prompt(prompt)
                answer = self._await(prompt, simulated)
                missing = [
                    each.label for each in entries if not each.optional and each.name not in answer.values
                ]
                refusal = Text("Enter {names}.", names=missing) if missing else objection(answer.values)
                if refusal is None:
                    return answer
                if self.technician:
                    raise Stopped(refusal)
        finally:
            pulse.display.show(prompt=None)

    def read_dials(self, roles: Collection[SensorRole] | None = None) -> Typed:
        """Of these roles, or of all that have no wired sensor."""
        rig = self._pulse.rig
        dials = [
            meter
            for meter in rig.meters.values()
            if not rig.stand.is_wired(meter.role) and (roles is None or meter.role in roles)
        ]
        if not dials:
            return Typed()
        shared = {meter.role for meter in dials if len(rig.stand.sensors_of(meter.role)) > 1}
        entries = [Entry(m.name, _label(m), m.spec.scale, optional=m.role in shared) for m in dials]
        vessels = [meter for meter in dials if meter.is_vessel]
        timed = self._time_vessel(vessels[0]) if vessels and self.times_vessel else None
        if vessels and timed is None:
            entries.append(Entry(FILL_TIME, Text("Filling time"), unit("s"), optional="flow" in shared))
        values = self.ask(
            Text("Read the instruments and enter what they show."),
            entries,
            simulated=lambda simulation: _look(simulation, dials, timed),
            objection=lambda values: _object_to(values, dials, timed),
        ).values
        readings = {m.name: m.correct(values[m.name]).reading for m in dials if m.name in values}
        return Typed(readings, timed or values.get(FILL_TIME))

    def _time_vessel(self, vessel: Meter) -> float:
        start = self.ask(Text("Turn the flow into the vessel, and confirm at that moment.")).time
        end = self.ask(Text("Turn the flow away from the vessel, and confirm at that moment.")).time
        if simulation := self.technician:
            # It would have watched the vessel, and stopped in time.
            return _filling_time(simulation, vessel)
        return max(end - start, 1e-3)

    def _await(self, prompt: Prompt, simulated: Callable[[Simulation], Values]) -> Answer:
        pulse = self._pulse
        while True:
            if simulation := self.technician:
                pulse.wait(_READING_TIME)
                return Answer(prompt.id, simulated(simulation), pulse.clock.now())
            while pulse.controls.answers:
                if (answer := pulse.controls.answers.popleft()).prompt == prompt.id:
                    return answer
            pulse.idle()


def _label(meter: Meter) -> Text:
    role = Text("Volume in the vessel") if meter.is_vessel else ROLE_NAMES[meter.role]
    return role if str(role) == meter.name else Text("{role} ({name})", role=role, name=meter.name)


def _object_to(values: Values, dials: Sequence[Meter], timed: float | None) -> Text | None:
    read = [meter for meter in dials if meter.name in values]
    for meter in read:
        if meter.correct(values[meter.name]).reading.value is None:
            low, high = meter.spec.range
            return Text(
                "{name} reads from {low} to {high} {unit}. Check the number.",
                name=meter.name,
                low=low,
                high=high,
                unit=meter.spec.scale,
            )
    if unread := {meter.role for meter in dials} - {meter.role for meter in read}:
        return Text("Enter {names}.", names=[ROLE_NAMES[role] for role in sorted(unread)])
    if any(meter.is_vessel for meter in read) and (timed or values.get(FILL_TIME, 0)) <= 0:
        return Text("Enter {names}.", names=Text("Filling time"))
    return None


def _filling_time(simulation: Simulation, vessel: Meter) -> float:
    return round(min(0.8 * vessel.high / max(simulation.dial(vessel.name), 1e-9), 300), 1) or 0.1


def _look(simulation: Simulation, dials: Sequence[Meter], timed: float | None) -> Values:
    seen = {}
    for meter in dials:
        shown = simulation.dial(meter.name)
        if meter.is_vessel:
            seen[FILL_TIME] = timed or _filling_time(simulation, meter)
            shown *= seen[FILL_TIME]
        if meter.correct(shown).reading.value is not None:
            seen[meter.name] = shown
    return seen
