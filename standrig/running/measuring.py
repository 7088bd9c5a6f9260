"""One point: settle, average a steady window, read the dials."""

from dataclasses import replace
from typing import Any

from standrig.base.text import Text
from standrig.method.points import Point, Role
from standrig.stand.interlocks import Tripped
from standrig.stand.sensorspec import ROLE_NAMES, SensorRole

from .asking import Asker
from .averaging import Window
from .pulse import Pulse
from .recorder import Recorder

_MOST_WINDOWS = 6
"""A flow that never steadies is taken as it is, and gets a finding."""
_PATIENCE = 60.0
_DISTURBANCE = 0.1
"""A flow that moves by this share has been changed, so its settling starts again."""
_NEEDED: tuple[SensorRole, ...] = (
    "flow",
    "p1",
    "p2",
    "dp",
    "temperature",
    "meter_pressure",
    "meter_temperature",
)
_FIELDS: dict[Role, str] = {"p1": "p1", "p2": "p2", "dp": "dp", "temperature": "t", "stroke": "stroke"}


class Measurer:
    def __init__(self, pulse: Pulse, asker: Asker, recorder: Recorder, window: float) -> None:
        self._pulse, self._asker, self._recorder, self._window = pulse, asker, recorder, window
        self._rig = pulse.rig
        self._wired = [role for role in _NEEDED if self._rig.stand.is_wired(role)]

    def measure(self, key: str, settling: float, with_stroke: bool, **fields: Any) -> Point:
        pulse, rig = self._pulse, self._rig
        changed = self._settle(settling)
        window, steady = self._steady_window()
        roles = {meter.role for meter in rig.meters.values()} - (set() if with_stroke else {"stroke"})
        start = window.times[0] if window.times else pulse.clock.now()
        typed = self._asker.read_dials(roles)
        end = pulse.clock.now() if typed.readings else window.times[-1]
        if typed.readings:
            self._recorder.add(end, {**pulse.scan.sensors, **typed.readings}, pulse.scan.signals)
        found, _ = rig.combiner.combine(
            {**window.readings(), **typed.readings}, typed.fill_time, recorded=True
        )
        if typed.readings:
            rig.interlocks.judge_typed(replace(pulse.scan, roles=found))
        measured = {r: m for r, m in found.items() if r in roles and m.value is not None and not m.derived}
        names = _FIELDS | {"flow": "g" if rig.stand.flow_kind == "mass_flow" else "q"}
        by_vessel = "flow" in measured and rig.meters[measured["flow"].sensor].is_vessel
        return Point(
            key=key,
            settled_for=start - changed,
            steady=steady,
            window=(start, end),
            fill_time=typed.fill_time if by_vessel else None,
            accuracy={role: m.accuracy for role, m in measured.items() if m.accuracy and role in names},
            **{names[role]: m.value for role, m in measured.items() if role in names},
            **fields,
        )

    def _settle(self, seconds: float) -> float:
        """Gives the time of the last change."""
        pulse = self._pulse
        changed, flow, strays = pulse.clock.now(), pulse.recent("flow"), 0
        pulse.controls.go_on = False
        text = Text("Wait for the flow to settle. Touch nothing.")
        while (left := changed + seconds - pulse.clock.now()) > 1e-6 and not pulse.controls.go_on:
            pulse.display.show(
                phase="settling", instruction=text, settling_left=left, steady=not strays if flow else None
            )
            pulse.tick(min(pulse.stride(seconds), max(left, self._rig.stand.period)))
            now = pulse.recent("flow")
            strays = strays + 1 if flow and now is not None and abs(now / flow - 1) > _DISTURBANCE else 0
            if strays >= 3:
                changed, flow, strays = pulse.clock.now(), now, 0
        pulse.controls.go_on = False
        return changed

    def _steady_window(self) -> tuple[Window, bool | None]:
        rig = self._rig
        if not any(meter.spec.is_wired for meter in rig.meters.values()):
            return Window(rig.meters), None
        for _ in range(_MOST_WINDOWS):
            window = self._fill()
            found, _atmospheric = rig.combiner.combine(window.readings())
            watched = [
                m.sensor
                for role in ("flow", "dp", "p1")
                if (m := found.get(role)) and m.value and not m.derived
            ]
            steady = all(map(window.is_steady, watched)) if watched else None
            self._pulse.display.show(steady=steady)
            if steady is not False:
                break
        return window, steady

    def _fill(self) -> Window:
        pulse = self._pulse
        pulse.display.show(
            phase="measuring", instruction=Text("Measuring. Touch nothing."), settling_left=None
        )
        window, start = Window(self._rig.meters), pulse.clock.now()
        while True:
            window.add(pulse.tick())
            lasted = pulse.clock.now() - start + 1e-6
            if lasted < self._window:
                continue
            lacking = [role for role in self._wired if not window.has(role)]
            if not lacking:
                return window
            if lasted > self._window + _PATIENCE + 12 * self._rig.stand.period:
                names = [ROLE_NAMES[role] for role in lacking]
                raise Tripped(Text("No point can be taken: too few good readings of {roles}.", roles=names))
