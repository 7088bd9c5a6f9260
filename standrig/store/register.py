"""The archive's own chain.

It lists every run, so that a run removed whole is missed, and holds the valves.
"""

from collections.abc import Iterator
from typing import Any

from sqlalchemy import Connection, select

from standrig.base.text import Text
from standrig.method.setup import Valve

from . import chain, damage
from .chain import REGISTER, Entry
from .errors import DamageError
from .records import RunHeader
from .tables import entries


def add_run(connection: Connection, first: Entry, header: RunHeader) -> None:
    chain.append(connection, REGISTER, [chain.content("run", {"run": first.chain, "header": first.hash})])
    valve = header.setup.valve
    if not header.simulated and (valve.designation or valve.drawing or valve.serial):
        add_valve(connection, valve)


def add_valve(connection: Connection, valve: Valve) -> None:
    chain.append(connection, REGISTER, [chain.content("valve", valve)])


def valves(connection: Connection) -> list[Valve]:
    """The last saved state of each, newest first."""
    latest: dict[tuple[object, ...], dict[str, Any]] = {}
    for fields in valve_history(connection):
        latest.setdefault(tuple(fields[key] for key in ("designation", "drawing", "serial", "dn")), fields)
    return [Valve.model_validate(fields) for fields in latest.values()]


def valve_history(connection: Connection) -> Iterator[dict[str, Any]]:
    """Every saved state, newest first."""
    query = select(entries).where(entries.c.chain == REGISTER, entries.c.kind == "valve")
    for row in connection.execute(query.order_by(entries.c.number.desc())).all():
        entry = Entry(*row)
        if not entry.intact:
            fault = damage.changed(None, entry).text
            raise DamageError(
                Text("The list of valves is damaged: {fault}. Verify the records.", fault=fault)
            )
        yield entry.fields
