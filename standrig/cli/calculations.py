"""The command for the engineering calculations."""

from pathlib import Path
from typing import Annotated

import typer

from standrig.base.errors import InputError
from standrig.base.language import N_
from standrig.base.text import Text

from .common import Db, Json, open_archive, print_json, stored_runs


def register(app: typer.Typer) -> None:
    app.command(help=N_("Do a calculation: select, ball-valve, throttle or flow-path."))(calc)


def calc(
    name: str,
    file: Annotated[Path | None, typer.Argument()] = None,
    example: Annotated[
        bool, typer.Option("--example", help=N_("Print the input file of the worked example."))
    ] = False,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help=N_("Write the sheet as PDF, DOCX or XLSX."))
    ] = None,
    attach: Annotated[
        str | None, typer.Option(metavar="DESIGNATION", help=N_("Attach the prediction to this valve."))
    ] = None,
    plan: Annotated[
        Path | None, typer.Option(help=N_("Write a plan that tests the prediction on the simulator."))
    ] = None,
    as_json: Json = False,
    db: Db = None,
) -> None:
    from standrig.base import tomlfile
    from standrig.report.document import Heading
    from standrig.report.sheets.catalogue import CALCULATIONS, with_measurements

    from .results import show_blocks

    if name not in CALCULATIONS:
        raise InputError(
            Text(
                "{option} does not know {names}; choose from {known}",
                option="calc",
                names=name,
                known=[*CALCULATIONS],
            )
        )
    calculation = CALCULATIONS[name]
    if example:
        print(calculation.example, end="")
        return
    if file is None:
        raise InputError(
            Text("Name the input file. “standrig calc {name} --example” prints one to start from.", name=name)
        )
    inputs = tomlfile.load(calculation.inputs, file)
    try:
        inputs = with_measurements(inputs, lambda run: stored_runs(db, [run])[0])
        outcome = calculation.calculate(inputs)
    except InputError as error:
        raise InputError(Text("{source}: {problems}", source=str(file), problems=error.text)) from None
    if attach or plan:
        prediction, dn = outcome.prediction, getattr(inputs, "dn", 0.0)
        if prediction is None:
            raise InputError(Text("This calculation predicts no valve."))
        if attach:
            with open_archive(db, create=True) as archive:
                archive.attach(prediction, attach, dn)
        if plan:
            from standrig.running.mounting import plan_for

            tomlfile.save(plan_for(prediction, dn, inputs.title), plan)
    sheet = calculation.sheet(inputs, outcome)
    if output:
        from standrig.report.exporting import write_document

        write_document(sheet, output)
    if as_json:
        print_json({"calculation": name} | outcome.as_json())
    else:
        show_blocks([Heading(sheet.title), *sheet.blocks])
