"""The reviewer's commands."""

from typing import TYPE_CHECKING, Annotated

import typer

from standrig.base.language import N_
from standrig.base.text import tr

from .common import Db, Json, open_archive, print_json, stored_runs

if TYPE_CHECKING:
    from standrig.store.records import StoredRun

By = Annotated[str, typer.Option("--by", help=N_("Your name, for the record."))]
Reason = Annotated[str, typer.Option("--reason", help=N_("Why, for the record."))]


def register(app: typer.Typer) -> None:
    app.command(help=N_("Take a point out of the result. It stays in the record."))(exclude)
    app.command(help=N_("Bring an excluded point back."))(restore)
    app.command(help=N_("Reduce a run again, as a new revision."))(revise)
    app.command(help=N_("Approve a run's present revision."))(approve)
    app.command(help=N_("Reject a run's present revision."))(reject)
    app.command(help=N_("Compare two runs, or two revisions written as RUN@NUMBER."))(compare)
    app.command(help=N_("Show a run's audit trail."))(trail)


def exclude(
    run: str, point: str, by: By = "", reason: Reason = "", as_json: Json = False, db: Db = None
) -> None:
    from standrig.store import review

    with open_archive(db) as archive:
        _tell(review.exclude(archive, run, point, who=by, reason=reason), as_json)


def restore(
    run: str, point: str, by: By = "", reason: Reason = "", as_json: Json = False, db: Db = None
) -> None:
    from standrig.store import review

    with open_archive(db) as archive:
        _tell(review.restore(archive, run, point, who=by, reason=reason), as_json)


def revise(run: str, by: By = "", reason: Reason = "", as_json: Json = False, db: Db = None) -> None:
    from standrig.store import review

    with open_archive(db) as archive:
        _tell(review.revise(archive, run, who=by, reason=reason), as_json)


def approve(run: str, by: By = "", reason: Reason = "", as_json: Json = False, db: Db = None) -> None:
    from standrig.store import review

    with open_archive(db) as archive:
        _tell(review.approve(archive, run, who=by, reason=reason), as_json)


def reject(run: str, by: By = "", reason: Reason = "", as_json: Json = False, db: Db = None) -> None:
    from standrig.store import review

    with open_archive(db) as archive:
        _tell(review.reject(archive, run, who=by, reason=reason), as_json)


def compare(first: str, second: str, as_json: Json = False, db: Db = None) -> None:
    from standrig.report.tables import differences_table
    from standrig.store import comparing
    from standrig.store.combined import result_of

    from .results import show_table

    results = []
    for name in (first, second):
        run, _, number = name.rpartition("@")
        revised = number.isascii() and number.isdigit() and run
        results.append(
            result_of(stored_runs(db, [run if revised else name], int(number) if revised else None))
        )
    found = comparing.compare(*results)
    if as_json:
        print_json(
            [{"what": str(d.what), "first": d.first, "second": d.second, "percent": d.percent} for d in found]
        )
    else:
        show_table(differences_table(found, first, second))


def trail(run: str, as_json: Json = False, db: Db = None) -> None:
    from standrig.report.tables import trail_table

    from .results import show_table

    (stored,) = stored_runs(db, [run])
    if as_json:
        print_json(
            [each.model_dump(mode="json") | {"text": each.text and str(each.text)} for each in stored.actions]
        )
    else:
        show_table(trail_table(stored.actions))


def _tell(run: "StoredRun", as_json: bool) -> None:
    from standrig.report.words import name_of

    revision = run.current.number if run.current else None
    if as_json:
        print_json({"run": run.run, "revision": revision, "standing": run.standing, "hash": run.hash})
    elif revision:
        print(f"{run.run}: {tr('revision {number}', number=revision)}, {name_of(run.standing)}")
    else:
        print(tr("Recorded. To store the new result: standrig revise {run} --by NAME", run=run.run))
