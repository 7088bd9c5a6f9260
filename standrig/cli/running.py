"""The commands that run a test: demo, run and resume."""

from typing import TYPE_CHECKING, Annotated, Any

import typer

from standrig.base.errors import InputError
from standrig.base.language import N_
from standrig.base.numbers import parse_number
from standrig.base.text import Text, tr

from .common import ABORTED, Db, Json, open_archive, pairs_of, print_json, warn

if TYPE_CHECKING:
    from standrig.running.session import Job
    from standrig.store.archive import Archive

Events = Annotated[bool, typer.Option("--events", help=N_("Print a JSON line for each event."))]
Changes = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="NAME=VALUE", help=N_("Change the simulated valve: kvy, kc, km, zeta, alpha, seed.")
    ),
]
Stand = Annotated[
    str | None, typer.Option("--stand", help=N_("A stand file, or the name of a shipped stand."))
]
Pace = Annotated[
    float | None, typer.Option("--pace", min=0.1, help=N_("Simulated seconds in each real one."))
]


def register(app: typer.Typer) -> None:
    app.command(help=N_("Run a whole simulated test."))(demo)
    app.command(help=N_("Run a plan on a stand."))(run)
    app.command(help=N_("Finish an interrupted or aborted run."))(resume)


def demo(
    context: typer.Context,
    procedure: Annotated[str, typer.Argument(help=N_("A procedure, or any shipped plan."))] = "cavitation",
    headless: Annotated[bool, typer.Option("--headless", help=N_("Stay in the terminal."))] = False,
    changes: Changes = None,
    stand: Stand = None,
    pace: Pace = None,
    events: Events = False,
    as_json: Json = False,
    db: Db = None,
) -> None:
    from .window import why_no_window

    job = _job(procedure, stand, changes)
    if not job.stand.simulated:
        raise InputError(Text("A demo needs a simulated stand. Use “standrig run” for a real one."))
    if not (headless or as_json or events):
        if (cause := why_no_window()) is None:
            from standrig.gui.application import run_application

            run_application(db, language_given=context.obj, job=job, pace=pace)
            return
        warn(tr("{cause} The demo runs in the terminal.", cause=cause))
    with open_archive(db, create=True) as archive:
        _conduct(archive, job, pace, events, as_json)


def run(
    plan: Annotated[str, typer.Argument(help=N_("A plan file, or the name of a shipped plan."))],
    stand: Stand = None,
    changes: Changes = None,
    pace: Pace = None,
    events: Events = False,
    as_json: Json = False,
    db: Db = None,
) -> None:
    job = _job(plan, stand, changes)
    with open_archive(db, create=True) as archive:
        _conduct(archive, job, pace, events, as_json)


def resume(run: str, pace: Pace = None, events: Events = False, as_json: Json = False, db: Db = None) -> None:
    from standrig.running.session import Job

    with open_archive(db) as archive:
        _conduct(archive, Job.resuming(archive.run(run)), pace, events, as_json)


def read_truth(changes: list[str] | None) -> dict[str, float]:
    truth = {}
    for name, written in pairs_of(changes, "--set").items():
        if (value := parse_number(written)) is None:
            raise InputError(Text("--set {name}: “{text}” is not a number.", name=name, text=written))
        truth[name] = value
    return truth


def _job(plan_name: str, stand_name: str | None, changes: list[str] | None) -> "Job":
    from standrig.running.plan import load_plan
    from standrig.running.preflight import runs_simulator
    from standrig.running.session import Job
    from standrig.stand.standfile import load_stand

    plan = load_plan(plan_name)
    if (name := stand_name or plan.stand) is None:
        raise InputError(Text("{plan} names no stand, so give one with --stand.", plan=plan_name))
    stand = load_stand(name)
    if changes and not runs_simulator(stand):
        raise InputError(Text("--set changes a simulated valve, and this stand has none."))
    return Job(plan, stand, read_truth(changes))


def _conduct(archive: "Archive", job: "Job", pace: float | None, events: bool, as_json: bool) -> None:
    from standrig.running.session import Event, Session

    from .results import print_result
    from .terminal import Terminal

    def tell(event: Event) -> None:
        if events:
            print_json(event)
        elif event["event"] in ("finding", "alarm") and not job.stand.simulated:
            warn(f"! {event['message']}")

    session = Session(archive, job, pace=pace, on_event=tell)
    Terminal(session).follow()
    if session.error:
        raise session.error
    view = session.view
    for message in (view.alarm, view.instruction if view.alarm or not job.stand.simulated else None):
        if message:
            warn(message)
    if view.result and view.status != "interrupted" and (as_json or not events):
        more: dict[str, Any] = {"status": view.status, "simulated": view.simulated} | (
            {"event": "result"} if events else {}
        )
        print_result(view.result, session.setup.valve, view.run, as_json=as_json, **more)
    if view.status != "complete":
        warn(tr("The run is not complete. To go on with it: standrig resume {run}", run=view.run))
        raise typer.Exit(ABORTED)
