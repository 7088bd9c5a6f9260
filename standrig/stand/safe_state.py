"""The ordered safe state. Each step is tried whatever became of the one before."""

import logging
from collections.abc import Callable
from dataclasses import dataclass, field

from standrig.base.errors import StandrigError
from standrig.base.text import Text

from .rig import Rig
from .scan import ActuatorRole
from .standfile import ACTUATOR_NAMES, SafeStep

_PATIENCE = 5.0
"""Seconds for one step's confirmation. After that the next step goes ahead."""


@dataclass
class SafeStateReport:
    failures: list[Text] = field(default_factory=list)
    by_hand: list[Text] = field(default_factory=list)
    """What only the technician can do, in order."""

    @property
    def text(self) -> Text | None:
        parts = [*self.failures, *self.by_hand]
        return Text("To make the stand safe: {steps}.", steps=parts) if parts else None


def make_safe(rig: Rig, turn_by_hand: Callable[[ActuatorRole, float], None] | None = None) -> SafeStateReport:
    """`turn_by_hand` stands in for the technician on a simulated stand."""
    report = SafeStateReport()
    for step in rig.stand.safe_state:
        role, position = step.actuator, (step.position or 0) / 100
        if role is None or not rig.stand.is_automatic(role):
            report.by_hand.append(_instruction(step))
            if role and turn_by_hand:
                turn_by_hand(role, position)
            continue
        try:
            _move(rig, role, position, step.ramped)
            rig.clock.sleep(step.wait)
        except Exception as error:
            logging.getLogger(__name__).warning("Safe state, %s", role, exc_info=error)
            cause = error.text if isinstance(error, StandrigError) else Text("no answer")
            report.failures.append(Text("{step} by hand ({cause})", step=_instruction(step), cause=cause))
    return report


def _move(rig: Rig, role: ActuatorRole, position: float, ramped: bool) -> None:
    try:
        for each in rig.ramp(role, position) if ramped else [position]:
            rig.command(role, each).result(_PATIENCE)
            if each != position:
                rig.clock.sleep(rig.stand.period)
    except StandrigError:
        # Not blind: the driver has tried to read the output back, and a position is the same sent twice.
        rig.command(role, position).result(_PATIENCE)


def _instruction(step: SafeStep) -> Text:
    if step.instruction or step.actuator is None:
        return Text("{text}", text=step.instruction)
    usual = {
        ("supply", 0): Text("shut the supply valve"),
        ("pump", 0): Text("stop the pump"),
        ("back_pressure", 100): Text("open the back-pressure valve"),
    }
    other = Text(
        "set “{actuator}” to {position} %", actuator=ACTUATOR_NAMES[step.actuator], position=step.position
    )
    return next((text for key, text in usual.items() if key == (step.actuator, step.position)), other)
