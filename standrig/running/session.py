"""One sitting of a run, from connecting to the safe state. docs/architecture.md has its states."""

import threading
from collections.abc import Callable, Mapping
from contextlib import ExitStack, closing, suppress
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Literal

from standrig.base.clock import Clock, RealClock, SimulatedClock
from standrig.base.errors import InputError, StandrigError
from standrig.base.logfile import explained
from standrig.base.text import Text, tr
from standrig.base.units import STANDARD_ATMOSPHERE
from standrig.method.points import Point
from standrig.method.reduction import reduce
from standrig.stand.checking import first_scan, judge_file, require_readings
from standrig.stand.rig import Rig
from standrig.stand.safe_state import SafeStateReport, make_safe
from standrig.stand.scan import Scan
from standrig.stand.simulation import Simulation
from standrig.stand.standfile import StandFile
from standrig.stand.zeroing import describe_zeros, remembered_zeros
from standrig.store.archive import Archive
from standrig.store.errors import StorageError
from standrig.store.records import StoredRun
from standrig.store.writer import RunWriter

from . import snapshot
from .asking import Asker
from .bench import Bench
from .controls import Answer, Controls, Restart
from .ledger import Ledger
from .measuring import Measurer
from .plan import Plan
from .preflight import connected, judge_plan, runs_simulator, setup_of
from .pulse import Display, Pulse
from .recorder import Recorder
from .view import RunView

Event = dict[str, Any]


@dataclass(frozen=True)
class Job:
    """A test to start, or with `earlier` to go on with."""

    plan: Plan
    stand: StandFile
    truth: Mapping[str, float] = field(default_factory=dict)
    earlier: StoredRun | None = None

    @classmethod
    def resuming(cls, run: StoredRun) -> "Job":
        return cls(*snapshot.restore(run), earlier=run)


class Session:
    """`view` and the controls may be used from any thread.

    An `attended` session waits for a person after a storage alarm; any other ends there.
    `pace` is simulated seconds per real one, None for no waiting at all; a real stand ignores it.
    """

    def __init__(
        self,
        archive: Archive,
        job: Job,
        *,
        attended: bool = False,
        pace: float | None = None,
        on_event: Callable[[Event], None] = lambda event: None,
        on_scan: Callable[[Scan], None] = lambda scan: None,
    ) -> None:
        self._archive, self.job, self._attended, self._on_event = archive, job, attended, on_event
        self._on_scan = on_scan
        self.setup = job.earlier.header.setup if job.earlier else setup_of(job.plan, job.stand, archive)
        self.procedure = job.plan.procedure_for(self.setup)
        self.clock: Clock = (
            SimulatedClock(self._start_time(), pace) if runs_simulator(job.stand) else RealClock()
        )
        self.simulation: Simulation | None = None
        self.simulated_technician = True
        self.error: StandrigError | None = None
        """What kept the test from starting."""
        self._controls = Controls()
        self._display = Display(RunView(simulated=job.stand.simulated))
        self._thread = threading.Thread(target=self.run, name="test")

    @property
    def view(self) -> RunView:
        return self._display.view

    def start(self) -> None:
        self._thread.start()

    def join(self, timeout: float | None = None) -> bool:
        """Whether it has ended."""
        if self._thread.is_alive():
            self._thread.join(timeout)
        return not self._thread.is_alive()

    def stop(self, why: Text | None = None) -> None:
        self._controls.stop = self._controls.stop or why or Text("Stopped by the operator.")

    def pause(self, paused: bool = True) -> None:
        self._controls.paused = paused

    def go_on(self) -> None:
        """Take the point, or accept the setting, as it is now."""
        self._controls.go_on = True

    def answer(self, prompt: int, values: Mapping[str, float] | None = None) -> None:
        self._controls.answers.append(Answer(prompt, dict(values or {}), self.clock.now()))

    def repeat(self, *keys: str) -> None:
        """Measure these points again, or with no keys the last one. They stay in the record, excluded."""
        counted = [point.key for point in self.view.points if point.excluded is None]
        if chosen := keys or tuple(counted[-1:]):
            self._controls.repeats.append((chosen, tr("measured again")))

    def repeat_position(self) -> None:
        counted = [point for point in self.view.points if point.excluded is None]
        if counted:
            self.repeat(*(point.key for point in counted if point.opening == counted[-1].opening))

    def run(self) -> None:
        """Never raises: `view` and `error` tell how it ended."""
        try:
            with ExitStack() as held:
                self._sit(held)
        except Exception as error:
            cause = explained(error)
            if self.view.run is None:
                self.error = error if isinstance(error, StandrigError) else StandrigError(cause)
            self._display.show(alarm=cause, status="interrupted" if self.view.run else "aborted")
        self._display.show(
            phase="ended", prompt=None, target=None, settling_left=None, counter=None, steady=None
        )
        if self.view.run:
            self._tell("ended", status=self.view.status, reason=self.view.alarm and str(self.view.alarm))

    def _sit(self, held: ExitStack) -> None:
        job = self.job
        rig, self.simulation = held.enter_context(connected(job.stand, self.setup, self.clock, job.truth))
        writer = self._writer = held.enter_context(self._open_run(rig))
        recorder = held.enter_context(closing(Recorder(writer)))
        pulse = Pulse(rig, recorder, self._controls, self._display, self._on_scan)
        asker = Asker(pulse, self.simulation, lambda: self.simulated_technician)
        asker.times_vessel = self.procedure.settings.time_vessel
        asker.on_prompt = lambda prompt: self._tell("prompt", text=str(prompt.text))
        ledger = self._ledger = Ledger(
            writer, recorder, job.earlier.points if job.earlier else (), self._changed
        )
        measurer = Measurer(pulse, asker, recorder, self.procedure.settings.window)
        bench = Bench(pulse, asker, measurer, ledger, self._note)
        self._display.show(run=writer.run)
        reason = None
        try:
            self._tell("started", procedure=job.plan.procedure, simulated=job.stand.simulated)
            self._changed(None)
            self._conduct(pulse, bench, recorder)
        except Exception as error:
            reason = explained(error)
        finally:
            self._display.show(
                phase="stopping", instruction=Text("Making the stand safe."), alarm=reason, prompt=None
            )
            report = self._make_safe(rig)
        self._finish(recorder, reason, report)

    def _open_run(self, rig: Rig) -> RunWriter:
        job = self.job
        scan = first_scan(rig)
        require_readings(rig, scan)
        remarks = [
            *judge_file(rig.wiring, date.today(), self.procedure.needs()),
            *judge_plan(self.setup, job.stand),
        ]
        if faults := [r.text for r in remarks if r.level == "error" and r.code in ("missing", "plan")]:
            raise InputError(Text("This stand cannot run this test. {faults}", faults=faults))
        rig.set_zeros(remembered_zeros(job.stand))
        if job.earlier:
            return self._archive.reopen_run(job.earlier.run)
        room = self.setup.ambient
        self.setup = self.setup.replace(
            ambient=room.replace(pressure=scan.atmospheric or STANDARD_ATMOSPHERE)
        )
        return self._archive.start_run(
            snapshot.header_of(job.plan, job.stand, self.setup, rig.meters, job.truth)
        )

    def _conduct(self, pulse: Pulse, bench: Bench, recorder: Recorder) -> None:
        pulse.beat()
        if zeros := {name: meter.zero for name, meter in pulse.rig.meters.items() if meter.zero}:
            self._note("zeroed", describe_zeros(zeros))
        while True:
            try:
                self._obey_controls(pulse)
                for arming in pulse.rig.arm_watchdogs():
                    pulse.confirmed(arming)
                self.procedure.run(bench)
                if not self._controls.repeats:
                    return
            except Restart:
                continue
            except StorageError as error:
                if not self._attended:
                    raise
                bench.forget_settings()
                self._wait_for_storage(pulse, recorder, error)

    def _obey_controls(self, pulse: Pulse) -> None:
        controls = self._controls
        if controls.paused:
            self._note("paused", Text("Paused by the operator."))
            self._hold(pulse, Text("Paused. The flow stays as it is, and the limits are still guarded."))
            self._note("continued", Text("The test goes on."))
        while controls.repeats:
            self._ledger.exclude(*controls.repeats[0])
            controls.repeats.popleft()

    def _hold(self, pulse: Pulse, instruction: Text) -> None:
        self._display.show(
            phase="paused", instruction=instruction, target=None, settling_left=None, steady=None
        )
        while self._controls.paused:
            pulse.idle(pulse.beat)

    def _wait_for_storage(self, pulse: Pulse, recorder: Recorder, error: StorageError) -> None:
        self._display.show(alarm=error.text)
        self._tell("alarm", message=str(error))
        by_hand = self._make_safe(pulse.rig).text
        text = Text("Nothing can be recorded, so the test is paused. Put that right, then continue.")
        while True:
            self._controls.paused = True
            self._hold(pulse, Text("{first} {second}", first=by_hand, second=text) if by_hand else text)
            with suppress(StorageError):
                recorder.flush()
                self._writer.note("alarm", error.text)
                self._display.show(alarm=None)
                return

    def _make_safe(self, rig: Rig) -> SafeStateReport:
        return make_safe(rig, self.simulation.turn if self.simulation else None)

    def _finish(self, recorder: Recorder, reason: Text | None, report: SafeStateReport) -> None:
        alarms = [text for text in (reason, report.text if report.failures else None) if text]
        alarm = (
            Text("{first} {second}", first=alarms[0], second=alarms[1])
            if len(alarms) > 1
            else next(iter(alarms), None)
        )
        self._display.show(alarm=alarm, instruction=report.text or Text("The stand is in its safe state."))
        status: Literal["aborted", "complete"] = "aborted" if reason else "complete"
        recorder.flush()
        if alarm:
            self._writer.note("alarm", alarm)
        result = reduce(self._ledger.points, self._writer.header.setup)
        self._writer.finish(status, result)
        progress = self.view.progress if reason else 1.0
        self._display.show(
            status=status, result=result, findings=result.findings, progress=progress, seconds_left=None
        )

    def _changed(self, point: Point | None) -> None:
        if point:
            self._tell("point", key=point.key, point=point.model_dump(mode="json", exclude={"accuracy"}))
        known = self.view.findings
        result, findings = self._ledger.live_result()
        progress = min(self._ledger.counted / self.procedure.expected_points(), 0.99)
        left = (1 - progress) * self.procedure.expected_seconds()
        self._display.show(
            points=self._ledger.points, result=result, findings=findings, progress=progress, seconds_left=left
        )
        for each in findings:
            if not any(old.code == each.code and set(old.points) <= set(each.points) for old in known):
                self._tell("finding", code=each.code, clause=each.clause, message=each.message)

    def _note(self, kind: str, text: Text) -> None:
        self._writer.note(kind, text)
        self._tell(kind, message=str(text))
        if kind == "alarm":
            self._display.show(alarm=text)

    def _tell(self, event: str, **details: Any) -> None:
        try:
            self._on_event({"event": event, "run": self.view.run, **details})
        except OSError:
            # Whoever was listening has gone, so nobody is minding the test.
            self.stop(Text("The program that followed this test has closed."))

    def _start_time(self) -> float | None:
        """A simulated run is ahead of the wall clock, and its time must not go back on resuming."""
        run = self.job.earlier
        if run is None:
            return None
        since = max((point.window[1] for point in run.points if point.window), default=None)
        return max([RealClock().now(), *self._archive.samples(run.run, since)["time"].tail(1)]) + 60
