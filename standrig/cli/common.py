"""Options and output that the commands share."""

import json
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from standrig.base.errors import InputError
from standrig.base.language import N_
from standrig.base.text import Text

if TYPE_CHECKING:
    from standrig.store.archive import Archive
    from standrig.store.records import StoredRun

CHECK_FAILED = 1
BAD_INPUT = 2
ABORTED = 3

Json = Annotated[bool, typer.Option("--json", help=N_("Print one JSON document and nothing else."))]
Db = Annotated[
    str | None,
    typer.Option("--db", envvar="STANDRIG_DB", help=N_("A SQLite path or a SQLAlchemy URL.")),
]
Runs = Annotated[list[str], typer.Argument(metavar="RUN...")]
Output = Annotated[Path, typer.Option("--output", "-o", help=N_("The file to write."))]
Revision = Annotated[int | None, typer.Option("--revision", help=N_("An earlier revision of the run."))]


def pairs_of(written: list[str] | None, option: str) -> dict[str, str]:
    if wrong := [each for each in written or () if "=" not in each]:
        raise InputError(Text("{option} takes NAME=VALUE, not “{text}”.", option=option, text=wrong[0]))
    return {
        name.strip().lower(): value.strip()
        for name, _, value in (each.partition("=") for each in written or ())
    }


def open_archive(db: str | None, *, create: bool = False) -> "Archive":
    from standrig.store.archive import Archive

    return Archive.open(db, create=create)


def stored_runs(db: str | None, names: Sequence[str], revision: int | None = None) -> list["StoredRun"]:
    with open_archive(db) as archive:
        runs = [archive.run(name) for name in names]
    return runs if revision is None else [run.at_revision(revision) for run in runs]


def print_json(document: Any) -> None:
    # ASCII escapes survive every Windows code page.
    print(json.dumps(document, allow_nan=False), flush=True)


def warn(message: object) -> None:
    print(message, file=sys.stderr, flush=True)


def print_table(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """Cells are shown as they are, never as markup, and never cut short."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text as Plain

    table = Table(title=Plain(title) if title else None, title_justify="left", box=box.SIMPLE_HEAD)
    for name in header:
        table.add_column(Plain(name), overflow="fold")
    for row in rows:
        table.add_row(*map(Plain, row))
    Console(width=None if sys.stdout.isatty() else 160).print(table)
