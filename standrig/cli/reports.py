"""The command that writes documents."""

from pathlib import Path
from typing import Annotated

import typer

from standrig.base.language import N_

from .common import Db, Json, Output, Revision, Runs, print_json, stored_runs


def register(app: typer.Typer) -> None:
    app.command(help=N_("Write the report or the passport entries as PDF, DOCX or XLSX."))(report)


def report(
    runs: Runs,
    output: Output,
    passport: Annotated[
        bool, typer.Option("--passport", help=N_("The passport entries alone; also as .json or .csv."))
    ] = False,
    template: Annotated[
        Path | None, typer.Option(help=N_("Fill the placeholders of this DOCX with the passport entries."))
    ] = None,
    revision: Revision = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    from standrig.report.exporting import write_passport, write_report
    from standrig.report.protocol import Subject

    subject = Subject.of(stored_runs(db, runs, revision))
    if passport or template:
        write_passport(subject, output, template)
    else:
        write_report(subject, output)
    print_json({"file": str(output)}) if as_json else print(output)
