"""A table's columns by role, in SI. Whatever is in doubt is refused with the option that settles it."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from standrig.base.errors import InputError
from standrig.base.text import Amount, Text
from standrig.base.units import STANDARD_ATMOSPHERE, Reference, Unit, units_of
from standrig.method.fluid import NORMAL_AIR_DENSITY
from standrig.method.setup import Setup

from .columns import Column
from .headers import KINDS, ROLES, ColumnRole, Heading, read_heading
from .options import ReadOptions
from .tables import Table

Numbers = NDArray[np.float64]
_LOWEST_ATMOSPHERE = 84e3
_STATED = {
    "kv": ("kv", "кv", "пропускн", "capacity"),
    "zeta": ("ζ", "ξ", "zeta", "сопротивл", "resistance"),
    "safety": ("α", "alpha", "расхода", "discharge"),
    "pipe": ("λ", "трени", "friction"),
}
_STATED |= {"cavitation": _STATED["kv"], "check": _STATED["zeta"]}


@dataclass
class Readings:
    table: Table
    columns: dict[ColumnRole, Column]
    values: dict[ColumnRole, Numbers] = field(default_factory=dict)
    """SI, with P1 and P2 absolute and the opening in per cent."""
    assumptions: list[Text] = field(default_factory=list)


def candidates(table: Table, options: ReadOptions) -> dict[ColumnRole, list[Column]]:
    named = {role: _named(table, header) for role, header in options.columns.items()}
    taken = [column for columns in named.values() for column in columns]
    found = {role: [c for c in table.columns if c.heading.role == role and c not in taken] for role in ROLES}
    for role, columns in found.items():
        filled = [c for c in columns if role in ("sample", "remark", "time") or not np.isnan(c.values).all()]
        found[role] = filled or columns
    if named.keys() & {"q", "g", "volume"}:
        found["q"] = found["g"] = []
    return {role: columns for role, columns in (found | named).items() if columns}


def lacking(table: Table, options: ReadOptions) -> list[str]:
    """What keeps this table from being a journal."""
    roles = candidates(table, options).keys()
    missing = [f"{role}={header}" for role, header in options.columns.items() if header and role not in roles]
    if not (roles & {"q", "g"} or {"volume", "time"} <= roles):
        missing.append("q")
    if not ("dp" in roles or {"p1", "p2"} <= roles):
        missing.append("dp")
    return missing


def read_columns(table: Table, options: ReadOptions, setup: Setup) -> Readings:
    found = candidates(table, options)
    found["stated"] = [
        column
        for column in found.get("stated", [])
        if "stated" in options.columns
        or any(word in column.heading.name.casefold() for word in _STATED[setup.procedure])
    ][:1]
    if "q" in found and "g" in found:
        del found["q" if setup.medium == "air" else "g"]
    if found.keys() & {"q", "g"}:
        found["volume"] = []
        found["time"] = []
    for role, columns in found.items():
        if len(columns) > 1 and role != "remark":
            text = Text(
                "{place}: several columns may be {role}: {names}. Choose one with --column {role}=HEADER.",
                place=table.place(),
                role=role,
                names=[f"“{column.heading.text}”" for column in columns],
            )
            raise InputError(text)
    readings = Readings(table, {role: columns[0] for role, columns in found.items() if columns})
    if options.decimal is None:
        _refuse_doubtful_marks(readings)
    with np.errstate(all="ignore"):
        _convert(readings, options, setup)
    return readings


def _named(table: Table, header: str) -> list[Column]:
    """By its whole heading, else its name, else a part of it."""
    wanted = " ".join(header.split()).casefold()
    forms = (
        [(c, c.heading.text.casefold(), c.heading.name.casefold()) for c in table.columns] if wanted else []
    )
    spelled = read_heading(header).text.casefold()
    return (
        [column for column, text, _ in forms if text in (wanted, spelled)]
        or [column for column, _, name in forms if name == wanted]
        or [column for column, text, _ in forms if wanted in text]
    )


def _refuse_doubtful_marks(readings: Readings) -> None:
    table = readings.table
    sure = {mark for column in table.columns for mark in column.sure_marks}
    seen = sure | {mark for column in table.columns for mark in column.doubtful}
    # Only a program that writes decimal commas parts its cells with semicolons.
    if table.separator not in (";", ""):
        seen.add(".")
    for column in readings.columns.values():
        for mark, cell in column.doubtful.items():
            if mark not in sure and seen - {mark}:
                text = Text(
                    "{place}, column “{column}”: {cell} may be a fraction or thousands. "
                    "Name the decimal mark with --decimal point or --decimal comma.",
                    place=table.place(),
                    column=column.heading.text,
                    cell=cell,
                )
                raise InputError(text)


def _heading(readings: Readings, role: ColumnRole, options: ReadOptions) -> Heading:
    own = readings.columns[role].heading
    return read_heading(f"{role} [{options.units[role]}]") if role in options.units else own


def _unit(readings: Readings, role: ColumnRole, options: ReadOptions) -> Unit:
    if unit := _heading(readings, role, options).unit(*KINDS[role]):
        return unit
    text = Text(
        "{place}, column “{column}”: the unit is missing or does not fit. "
        "Write it in the heading, or give --unit {role}=UNIT with one of {known}.",
        place=readings.table.place(),
        column=readings.columns[role].heading.text,
        role=role,
        known=[unit.symbol for kind in KINDS[role] for unit in units_of(kind)],
    )
    raise InputError(text)


def _convert(readings: Readings, options: ReadOptions, setup: Setup) -> None:
    values = readings.values
    for role, column in readings.columns.items():
        if role not in KINDS or np.isnan(column.values).all():
            values[role] = column.values
            continue
        unit = _unit(readings, role, options)
        si = column.values * unit.factor + unit.offset
        if role in ("q", "g"):
            if unit.kind == "normal_flow" and setup.medium != "air":
                raise InputError(
                    Text(
                        "{place}: a flow in normal m³ is one of air. Give --medium air.",
                        place=readings.table.place(),
                    )
                )
            values["q" if unit.kind == "volume_flow" else "g"] = si * (
                NORMAL_AIR_DENSITY if unit.kind == "normal_flow" else 1
            )
        elif role == "opening" and unit.kind != "percent":
            rated = setup.valve.rated_travel if unit.kind == "length" else setup.valve.rated_angle
            if rated is None:
                option = "--rated-travel" if unit.kind == "length" else "--rated-angle"
                text = Text(
                    "{place}: the opening is in {unit}, so give {option}.",
                    place=readings.table.place(),
                    unit=unit,
                    option=option,
                )
                raise InputError(text)
            values[role] = np.round(100 * si / rated, 9)
        else:
            values[role] = si
    if "volume" in values:
        values["q"] = values["volume"] / values["time"]
    _make_absolute(readings, options, setup)


def _make_absolute(readings: Readings, options: ReadOptions, setup: Setup) -> None:
    roles: list[ColumnRole] = [
        r for r in ("p1", "p2") if r in readings.columns and not np.isnan(readings.values[r]).all()
    ]
    said: dict[ColumnRole, Reference | None] = {
        role: _heading(readings, role, options).reference
        or readings.columns[role].heading.reference
        or options.pressure
        for role in roles
    }
    matters = setup.medium == "air" or setup.procedure in ("cavitation", "safety")
    if None in said.values():
        if matters or any(said.values()):
            text = Text(
                "{place}: the headings do not say whether P1 and P2 are gauge or absolute, and it matters "
                "here. "
                "Give --pressure gauge or --pressure absolute.",
                place=readings.table.place(),
            )
            raise InputError(text)
        # Absolute is the standard's own meaning, and the stricter one when P2 is judged.
        could_be_absolute = all(np.nanmin(readings.values[role]) >= _LOWEST_ATMOSPHERE for role in roles)
        said = dict.fromkeys(roles, "absolute" if could_be_absolute else "gauge")
        readings.assumptions.append(
            Text("P1 and P2 are taken as absolute, since the file does not say. --pressure settles it.")
            if could_be_absolute
            else Text("P1 and P2 are taken as gauge, since the file does not say. --pressure settles it.")
        )
    gauges = [role for role, reference in said.items() if reference != "absolute"]
    for role in gauges:
        readings.values[role] = readings.values[role] + (setup.ambient.pressure or STANDARD_ATMOSPHERE)
    if gauges and matters and setup.ambient.pressure is None:
        standard = Amount(STANDARD_ATMOSPHERE, "pressure")
        readings.assumptions.append(
            Text("The atmosphere is taken as {value:6}. --atmospheric gives the real one.", value=standard)
        )
