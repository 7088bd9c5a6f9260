"""The controls that only a simulated stand has: its speed, and its handwheels."""

from functools import partial

from PySide6.QtWidgets import QCheckBox, QWidget

from standrig.base.clock import SimulatedClock
from standrig.base.numbers import localise
from standrig.base.text import tr
from standrig.running.session import Session
from standrig.running.view import RunView
from standrig.stand.scan import ActuatorRole
from standrig.stand.standfile import ACTUATOR_NAMES

from ..widgets.basic import STRETCH, Choice, button, label, panel, row

TURNS = (-5.0, -1.0, -0.2, 0.2, 1.0, 5.0)
_WHEELS: tuple[ActuatorRole, ...] = ("supply", "back_pressure", "stroke")


class SimulatorBar(QWidget):
    def __init__(self, session: Session, clock: SimulatedClock) -> None:
        super().__init__()
        self._session = session
        self._followed: ActuatorRole | None = None
        stand = session.job.stand
        paces = sorted({1.0, 10.0, 60.0, 300.0, clock.pace or 60.0})
        self.pace = Choice([*((pace, f"× {pace:g}") for pace in paces), (None, tr("no waiting"))])
        self.pace.set_value(clock.pace)
        self.pace.currentIndexChanged.connect(lambda: setattr(clock, "pace", self.pace.value()))
        wheels = [role for role in _WHEELS if stand.has_actuator(role) and not stand.is_automatic(role)]
        self.technician = QCheckBox(tr("Simulated technician"))
        self.technician.setChecked(session.simulated_technician)
        self.technician.toggled.connect(self._hand_over)
        self.wheel = Choice((role, str(ACTUATOR_NAMES[role])) for role in wheels)
        self.wheel.setMinimumWidth(230)
        self.turns = {turn: button(localise(f"{turn:+g}"), partial(self._turn, turn)) for turn in TURNS}
        self._wheels = panel(row(self.wheel, *self.turns.values(), label("%")))
        self.setLayout(row(label(tr("Speed")), self.pace, self.technician, self._wheels, STRETCH))
        self._hand_over(session.simulated_technician)

    def show_view(self, view: RunView) -> None:
        if view.target and view.target.actuator != self._followed:
            self._followed = view.target.actuator
            self.wheel.set_value(self._followed)

    def _hand_over(self, simulated: bool) -> None:
        self._session.simulated_technician = simulated
        self._wheels.setHidden(simulated or self.wheel.count() == 0)

    def _turn(self, percent: float) -> None:
        if simulation := self._session.simulation:
            simulation.turn(self.wheel.value(), simulation.handwheel(self.wheel.value()) + percent / 100)
