"""The commands that read users' files: reduce and inspect."""

from pathlib import Path
from typing import Annotated, Any

import typer

from standrig.base.errors import InputError
from standrig.base.language import N_
from standrig.base.numbers import format_number, parse_number
from standrig.base.text import Text, tr

from .common import Db, Json, open_archive, pairs_of, print_json, print_table, warn

_ROLE_ALIASES = {"flow": "q", "temperature": "t", "stroke": "opening"}
_MOST_NOTES = 200


def _option(name: str, hint: str, metavar: str = "NUMBER") -> Any:
    return typer.Option(name, help=hint, metavar=metavar)


Decimal = Annotated[
    str | None, _option("--decimal", N_("The decimal mark, where 1,250 may be thousands."), "point|comma")
]
Sheets = Annotated[list[str] | None, _option("--sheet", N_("Read this sheet only."), "NAME")]


def register(app: typer.Typer) -> None:
    app.command(help=N_("Reduce journals or logs."))(reduce)
    app.command(help=N_("Show how a file is read."))(inspect)


def reduce(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...")],
    procedure: Annotated[
        str | None, _option("--procedure", N_("zeta, pipe, kv, cavitation, safety or check."), "NAME")
    ] = None,
    dn: Annotated[str | None, _option("--dn", N_("Nominal size DN"))] = None,
    medium: Annotated[str | None, _option("--medium", N_("Medium"), "water|air")] = None,
    density: Annotated[str | None, _option("--density", N_("A fixed density of water, kg/m³."))] = None,
    kvy: Annotated[str | None, _option("--kvy", N_("Documented Kvy, m³/h"))] = None,
    characteristic: Annotated[
        str | None, _option("--characteristic", N_("Flow characteristic"), "linear|equal-percentage")
    ] = None,
    phi0: Annotated[str | None, _option("--phi0", N_("Φ0 = Kv0/Kvy"))] = None,
    zeta: Annotated[str | None, _option("--zeta", N_("Documented ζ"))] = None,
    alpha: Annotated[str | None, _option("--alpha", N_("Documented α"))] = None,
    purpose: Annotated[
        str | None, _option("--purpose", N_("Purpose"), "documentation|confirmation|one-off")
    ] = None,
    seat_diameter: Annotated[str | None, _option("--seat-diameter", N_("Seat diameter"), "MM")] = None,
    rated_travel: Annotated[str | None, _option("--rated-travel", N_("Rated travel"), "MM")] = None,
    rated_angle: Annotated[str | None, _option("--rated-angle", N_("Rated angle"), "DEGREES")] = None,
    kind: Annotated[str | None, _option("--kind", N_("Valve type"), "gate|globe|ball|…")] = None,
    full_bore: Annotated[bool, typer.Option("--full-bore", help=N_("Full bore"))] = False,
    tap_before: Annotated[str | None, _option("--tap-before", N_("Tap distance before"), "MM")] = None,
    tap_after: Annotated[str | None, _option("--tap-after", N_("Tap distance after"), "MM")] = None,
    roughness: Annotated[str | None, _option("--roughness", N_("Relative roughness of the pipes."))] = None,
    pipe_set: Annotated[
        str | None, _option("--pipe-set", N_("The pipes' name; their stored pipe test is used."), "NAME")
    ] = None,
    atmospheric: Annotated[str | None, _option("--atmospheric", N_("Atmospheric pressure"), "KPA")] = None,
    pressure: Annotated[
        str | None, _option("--pressure", N_("For P1 and P2 whose headings do not say."), "gauge|absolute")
    ] = None,
    column: Annotated[
        list[str] | None, _option("--column", N_("The column that holds a role."), "ROLE=HEADER")
    ] = None,
    unit: Annotated[
        list[str] | None, _option("--unit", N_("The unit of a role's column."), "ROLE=UNIT")
    ] = None,
    decimal: Decimal = None,
    sheet: Sheets = None,
    one_sample: Annotated[
        bool, typer.Option("--one-sample", help=N_("All files and sheets hold the same valve."))
    ] = False,
    log: Annotated[bool, typer.Option("--log", help=N_("A time series: find its steady points."))] = False,
    steady_for: Annotated[
        str | None, _option("--steady-for", N_("The shortest steady stretch."), "SECONDS")
    ] = None,
    steady_percent: Annotated[
        str | None, _option("--steady-percent", N_("How far a steady flow may wander."))
    ] = None,
    designation: Annotated[str | None, _option("--designation", N_("Designation"), "TEXT")] = None,
    drawing: Annotated[str | None, _option("--drawing", N_("Drawing"), "TEXT")] = None,
    serial: Annotated[str | None, _option("--serial", N_("Serial number"), "TEXT")] = None,
    operator: Annotated[str, _option("--operator", N_("Operator"), "TEXT")] = "",
    date: Annotated[str | None, _option("--date", N_("Test date"), "YYYY-MM-DD")] = None,
    budget: Annotated[bool, typer.Option("--budget", help=N_("Show the uncertainty budget."))] = False,
    save: Annotated[bool, typer.Option("--save", help=N_("Store the run, with its files."))] = False,
    as_json: Json = False,
    db: Db = None,
) -> None:
    from standrig.base.validation import validate
    from standrig.journal.options import ReadOptions
    from standrig.journal.reading import open_book, read_journal
    from standrig.journal.sheets import Source
    from standrig.method import reduction
    from standrig.method.setup import Setup
    from standrig.report.tables import points_table

    from .results import print_result, show_table

    reading: dict[str, Any] = {
        "columns": _by_role(column, "--column"),
        "units": _by_role(unit, "--unit"),
        "sheets": sheet,
    }
    reading |= _given(pressure=pressure, decimal=decimal, one_sample=one_sample, log=log)
    reading |= _numbers(1, steady_for=steady_for, steady_percent=steady_percent)
    options = validate(ReadOptions, _given(**reading), tr("Options"))
    books = [open_book(Source.read(path), options) for path in files]
    fields = books[0].setup.model_dump() if books[0].setup else {}
    parts = {
        "valve": _given(characteristic=characteristic, kind=kind, full_bore=full_bore or None)
        | _given(designation=designation, drawing=drawing, serial=serial)
        | _numbers(1, dn=dn, kvy=kvy, phi0=phi0, zeta=zeta, alpha=alpha, rated_angle=rated_angle)
        | _numbers(1e-3, seat_diameter=seat_diameter, rated_travel=rated_travel),
        "pipes": _numbers(1e-3, tap_before=tap_before, tap_after=tap_after) | _given(name=pipe_set),
        "ambient": _given(pressure=_numbers(1e3, atmospheric=atmospheric).get("atmospheric")),
    }
    fields |= {name: fields.get(name, {}) | given for name, given in parts.items()}
    fields |= _given(procedure=procedure, medium=medium, purpose=purpose, tested_on=date) | _numbers(
        1, density=density
    )
    if roughness is not None:
        fields["roughness"] = {"relative": _numbers(1, roughness=roughness)["roughness"]}
    if "procedure" not in fields or "dn" not in fields["valve"]:
        raise InputError(Text("Say which test this is and the valve's size, as in: --procedure kv --dn 50"))
    setup = validate(Setup, fields, tr("Options"))
    if pipe_set and setup.roughness is None and setup.procedure in ("zeta", "check"):
        with open_archive(db) as archive:
            setup = setup.replace(roughness=archive.roughness_of(pipe_set, simulated=False))
    journal = read_journal(books, setup, options)
    result, run = reduction.reduce(journal.points, journal.setup), None
    if save:
        from standrig.journal.saving import save_journal

        with open_archive(db, create=True) as archive:
            run = save_journal(archive, books, journal, result, options, operator)
    for note in journal.notes[:_MOST_NOTES]:
        warn(tr("No point from {note}", note=note) if note.template == "{source}: {problems}" else note)
    if len(journal.notes) > _MOST_NOTES:
        warn(tr("{count} more are listed by --json.", count=len(journal.notes) - _MOST_NOTES))
    if log and not as_json:
        show_table(points_table(journal.points))
    more = {
        "skipped": [str(note) for note in journal.notes],
        "taken": [point.source for point in journal.points],
    }
    print_result(
        result,
        setup.valve,
        run,
        as_json=as_json,
        budget=budget,
        simulated=any(b.simulated for b in books),
        **more,
    )


def inspect(file: Path, decimal: Decimal = None, sheet: Sheets = None, as_json: Json = False) -> None:
    from standrig.base.validation import validate
    from standrig.journal.options import ReadOptions
    from standrig.journal.reading import describe, open_book
    from standrig.journal.sheets import Source

    book = open_book(
        Source.read(file), validate(ReadOptions, _given(decimal=decimal, sheets=sheet), tr("Options"))
    )
    table = book.main_table
    found = describe(table)
    others = [str(each.place()) for each in book.tables if each is not table]
    if as_json:
        print_json(
            found
            | {"skipped": [{"row": row, "text": text} for row, text in table.asides], "other_tables": others}
        )
        return
    rows = [
        (
            each["name"],
            each["unit"] or "—",
            each["role"] or "—",
            str(each["missing"]),
            format_number(each["mean"], 6),
        )
        for each in found["columns"]
    ]
    title = tr("{place}: {count} rows of data", place=table.place(), count=found["rows"])
    print_table(title, (tr("Column"), tr("Unit"), tr("Role"), tr("Missing"), tr("Mean")), rows)
    for row, text in table.asides[:_MOST_NOTES]:
        print(tr("No point from {note}", note=f"{table.place(row)}: {text[:80]}"))
    if others:
        print(tr("Other tables: {places}", places="; ".join(others)))


def _given(**values: Any) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value is not None}


def _numbers(factor: float, **written: str | None) -> dict[str, float]:
    numbers = {}
    for name, text in _given(**written).items():
        if (number := parse_number(text)) is None:
            raise InputError(
                Text("--{name}: “{text}” is not a number.", name=name.replace("_", "-"), text=text)
            )
        numbers[name] = number * factor
    return numbers


def _by_role(written: list[str] | None, option: str) -> dict[str, str]:
    from standrig.journal.headers import ROLES

    pairs = {_ROLE_ALIASES.get(role, role): value for role, value in pairs_of(written, option).items()}
    if unknown := [role for role in pairs if role not in ROLES]:
        raise InputError(
            Text(
                "{option} does not know {names}; choose from {known}",
                option=option,
                names=unknown,
                known=ROLES,
            )
        )
    return pairs
