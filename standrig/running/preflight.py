"""The check before water flows, of a stand alone or with a plan."""

from collections.abc import Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from datetime import date

from standrig.base.clock import Clock, RealClock, SimulatedClock
from standrig.base.text import Amount, Text
from standrig.method.setup import Setup
from standrig.method.surroundings import judge_setup
from standrig.method.zeta import needs_pipe_correction
from standrig.stand.checking import Needs, Remark, first_scan, judge_file, judge_readings
from standrig.stand.rig import Rig
from standrig.stand.scan import Scan
from standrig.stand.simulation import Simulation, sample_setup, start_simulation
from standrig.stand.standfile import StandFile
from standrig.store.archive import Archive

from .plan import Plan

_USUAL_NEEDS: Needs = {"flow": None, "dp": None}


@dataclass(frozen=True)
class Preflight:
    remarks: tuple[Remark, ...]
    scan: Scan
    expected_seconds: float | None = None

    @property
    def passed(self) -> bool:
        return all(remark.level != "error" for remark in self.remarks)

    @property
    def can_start(self) -> bool:
        """An overdue or coarse instrument gives a finding; a missing or dead one gives no test."""
        return not any(
            r.level == "error" and r.code in ("unreachable", "missing", "plan") for r in self.remarks
        )


def runs_simulator(stand: StandFile) -> bool:
    return stand.simulated and not stand.served


@contextmanager
def connected(
    stand: StandFile, setup: Setup, clock: Clock, truth: Mapping[str, float] | None = None
) -> Iterator[tuple[Rig, Simulation | None]]:
    """The stand with its links open, and with its simulator running if it has one."""
    with ExitStack() as held:
        simulation = None
        if runs_simulator(stand):
            simulation = held.enter_context(closing(start_simulation(stand, setup, truth or {}, clock)))
            stand = simulation.stand
        yield held.enter_context(Rig(stand, clock, setup.valve, setup.ambient.pressure)), simulation


def setup_of(plan: Plan, stand: StandFile, archive: Archive | None) -> Setup:
    """With what the archive knows of these pipes and this valve."""
    if archive is None:
        return plan.setup_on(stand)
    setup = plan.setup_on(stand, archive.roughness_of((plan.pipes or stand.pipes).name, stand.simulated))
    return setup.replace(valve=archive.with_prediction(plan.valve))


def check_stand(stand: StandFile, plan: Plan | None = None, archive: Archive | None = None) -> Preflight:
    """Reads every channel once, and moves nothing."""
    setup = setup_of(plan, stand, archive) if plan else sample_setup(stand)
    procedure = plan.procedure_for(setup) if plan else None
    with connected(stand, setup, SimulatedClock() if runs_simulator(stand) else RealClock()) as (rig, _):
        scan = first_scan(rig)
        needs = procedure.needs() if procedure else _USUAL_NEEDS
        remarks = [*judge_readings(rig, scan), *judge_file(rig.wiring, date.today(), needs)]
    if plan:
        remarks += judge_plan(setup, stand)
    remarks.sort(key=lambda remark: ("error", "warning", "note").index(remark.level))
    return Preflight(tuple(remarks), scan, procedure.expected_seconds() if procedure else None)


def judge_plan(setup: Setup, stand: StandFile) -> Iterator[Remark]:
    for finding in judge_setup(setup):
        if finding.code in ("stand_geometry", "ambient_out_of_range"):
            yield Remark("warning", "plan", finding.code, finding.text)
    if setup.procedure == "zeta" and setup.roughness is None and needs_pipe_correction(setup.valve):
        text = Text("This valve's ζ needs the pipe correction, and these pipes have had no pipe test.")
        yield Remark("warning", "plan", "pipes", text)
    needed = setup.valve.full_lift_pressure or setup.valve.set_pressure
    if setup.procedure == "safety" and needed and stand.limits.p1 and needed >= stand.limits.p1:
        text = Text(
            "The test needs {value}, and the stand's limit on P1 is lower.", value=Amount(needed, "pressure")
        )
        yield Remark("error", "plan", "p1", text)
