"""Options and output that the commands share."""

import json
import sys
from collections.abc import Iterable, Sequence
from typing import Annotated, Any

import typer

from standrig.base.language import N_

CHECK_FAILED = 1
BAD_INPUT = 2
ABORTED = 3

Json = Annotated[bool, typer.Option("--json", help=N_("Print one JSON document and nothing else."))]
Db = Annotated[
    str | None,
    typer.Option("--db", envvar="STANDRIG_DB", help=N_("A SQLite path or a SQLAlchemy URL.")),
]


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
    from rich.text import Text

    table = Table(title=Text(title) if title else None, title_justify="left", box=box.SIMPLE_HEAD)
    for name in header:
        table.add_column(Text(name), overflow="fold")
    for row in rows:
        table.add_row(*map(Text, row))
    Console(width=None if sys.stdout.isatty() else 160).print(table)
