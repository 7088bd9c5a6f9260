"""The commands that read, check and copy the records."""

from datetime import datetime
from pathlib import Path
from typing import Annotated, Any

import typer

from standrig.base.errors import InputError
from standrig.base.language import N_
from standrig.base.text import Text, tr

from .common import (
    CHECK_FAILED,
    Db,
    Json,
    Output,
    Revision,
    Runs,
    open_archive,
    print_json,
    print_table,
    stored_runs,
)

Day = Annotated[datetime | None, typer.Option(formats=["%Y-%m-%d", "%d.%m.%Y"], metavar="YYYY-MM-DD")]


def register(app: typer.Typer) -> None:
    app.command(help=N_("List and search the stored runs."))(runs)
    app.command(help=N_("Show the result of a run, or of several samples together."))(show)
    app.command(help=N_("List a run's points, with the instruments behind each."))(points)
    app.command(help=N_("Write a run's raw samples as CSV."))(samples)
    app.command(help=N_("Check the records against their hashes."))(verify)
    app.command(help=N_("Copy runs to the lab's server, and reviews back."))(sync)
    app.command(help=N_("Write one run to a portable file."))(export)
    app.command("import", help=N_("Add the run from a portable file."))(import_file)


def runs(
    valve: Annotated[str, typer.Option(help=N_("Designation, drawing or serial number"))] = "",
    procedure: str | None = None,
    operator: str = "",
    status: Annotated[str | None, typer.Option(metavar="running|complete|aborted|interrupted")] = None,
    standing: Annotated[str | None, typer.Option(metavar="draft|approved|rejected")] = None,
    instrument: Annotated[str, typer.Option(help=N_("Instrument: name, model or serial number"))] = "",
    since: Day = None,
    until: Day = None,
    limit: Annotated[int | None, typer.Option(min=1)] = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    from typing import get_args

    from standrig.method.setup import ProcedureName
    from standrig.report.tables import runs_table
    from standrig.store.records import Standing, Status

    from .results import show_table

    choices: dict[str, tuple[str | None, Any]] = {
        "procedure": (procedure, ProcedureName),
        "status": (status, Status),
        "standing": (standing, Standing),
    }
    for name, (value, allowed) in choices.items():
        if value not in (None, *get_args(allowed)):
            text = Text(
                "{option} does not know {names}; choose from {known}",
                option=f"--{name}",
                names=value,
                known=get_args(allowed),
            )
            raise InputError(text)
    with open_archive(db, create=True) as archive:
        found = archive.runs(
            **{name: value for name, (value, _) in choices.items()},
            valve=valve,
            operator=operator,
            instrument=instrument,
            since=since and since.date(),
            until=until and until.date(),
            limit=limit,
        )
    if as_json:
        print_json([each.model_dump(mode="json") for each in found])
    elif found:
        show_table(runs_table(found))
    else:
        print(tr("No runs."))


def show(
    runs: Runs,
    revision: Revision = None,
    budget: Annotated[bool, typer.Option("--budget", help=N_("Show the uncertainty budget."))] = False,
    as_json: Json = False,
    db: Db = None,
) -> None:
    from standrig.store.combined import result_of, standing_of

    from .results import print_result

    stored = stored_runs(db, runs, revision)
    one = stored[0] if len(stored) == 1 else None
    more: dict[str, Any] = {"status": one and one.status, "simulated": stored[0].header.simulated}
    more |= {"standing": standing_of(stored), "runs": [each.run for each in stored]}
    print_result(
        result_of(stored),
        stored[0].setup.valve,
        one.run if one else None,
        as_json=as_json,
        budget=budget,
        **more,
    )


def points(run: str, as_json: Json = False, db: Db = None) -> None:
    from standrig.report.protocol import instruments_table
    from standrig.report.tables import points_table

    from .results import show_blocks

    (stored,) = stored_runs(db, [run])
    if as_json:
        print_json({"run": stored.run, **stored.model_dump(mode="json", include={"points", "header"})})
    else:
        show_blocks(
            [points_table(stored.points), *([instruments_table(stored)] if stored.header.instruments else [])]
        )


def samples(
    run: str,
    output: Output,
    point: Annotated[str | None, typer.Option(help=N_("Only the samples behind this point."))] = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    from standrig.store.portable import export_samples

    with open_archive(db) as archive:
        count = export_samples(archive, run, output, point)
    print_json({"file": str(output), "rows": count}) if as_json else print(output)


def verify(as_json: Json = False, db: Db = None) -> None:
    from standrig.store import verifying

    with open_archive(db) as archive:
        verdict = verifying.verify(archive.database)
    if as_json:
        problems = [
            {"run": p.run, "fault": p.fault, "entry": p.entry, "message": str(p.text)}
            for p in verdict.problems
        ]
        print_json({"ok": not problems, "runs": verdict.runs, "head": verdict.head, "problems": problems})
    elif verdict.problems:
        print_table(
            "", (tr("Run"), tr("Problem")), [(p.run or tr("register"), str(p.text)) for p in verdict.problems]
        )
    else:
        print(verdict.summary)
    if verdict.problems:
        raise typer.Exit(CHECK_FAILED)


def sync(
    url: str,
    settle: Annotated[
        list[str] | None, typer.Option(metavar="RUN", help=N_("End this run's conflict; needs --by."))
    ] = None,
    by: Annotated[str, typer.Option(help=N_("Your name, for the record."))] = "",
    as_json: Json = False,
    db: Db = None,
) -> None:
    from standrig.store import syncing

    with open_archive(db) as local, open_archive(url, create=True) as server:
        for run in settle or ():
            syncing.settle(local, server, run, who=by)
        report = syncing.sync(local, server)
    troubles = report.conflicts | report.damaged
    if as_json:
        print_json(
            vars(report)
            | {
                name: {run: str(text) for run, text in getattr(report, name).items()}
                for name in ("conflicts", "damaged")
            }
        )
    else:
        print(report.summary, *troubles.values(), sep="\n")
        if report.conflicts:
            print(tr("To end a conflict, add: --settle RUN --by NAME"))
    if troubles:
        raise typer.Exit(CHECK_FAILED)


def export(run: str, output: Output, as_json: Json = False, db: Db = None) -> None:
    from standrig.store.portable import export_run

    with open_archive(db) as archive:
        export_run(archive, run, output)
    print_json({"file": str(output)}) if as_json else print(output)


def import_file(file: Path, as_json: Json = False, db: Db = None) -> None:
    from standrig.store.portable import import_runs

    with open_archive(db, create=True) as archive:
        found = import_runs(archive, file)
    print_json({"runs": found}) if as_json else print(*found, sep="\n")
