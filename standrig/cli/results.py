"""Printing a result, and the tables of a document."""

from collections.abc import Iterable
from typing import Any

from standrig.base.text import tr
from standrig.method.result import Result
from standrig.method.setup import Valve
from standrig.report.document import Block, Facts, Heading, Paragraph, Table, cell_text
from standrig.report.passport import result_lines
from standrig.report.tables import budget_table, summary_tables
from standrig.report.words import name_of

from .common import print_json, print_table


def show_table(table: Table) -> None:
    print_table(table.title, table.header, ([cell_text(cell) for cell in row] for row in table.rows))


def show_blocks(blocks: Iterable[Block]) -> None:
    for block in blocks:
        if isinstance(block, Table):
            show_table(block)
        elif isinstance(block, Facts):
            for label, value in block.rows:
                print(f"  {label}: {cell_text(value)}")
        elif isinstance(block, Heading | Paragraph):
            print(f"\n{block.text}" if isinstance(block, Heading) else block.text)


def print_result(
    result: Result, valve: Valve, run: str | None, *, as_json: bool, budget: bool = False, **more: Any
) -> None:
    """`more` joins the JSON document; `simulated` and `status` are also said in words."""
    if as_json:
        print_json(result.as_json(run) | more)
        return
    status = more.get("status") and name_of(more["status"])
    print(", ".join(filter(None, (name_of(result.procedure), run and tr("run {run}", run=run), status))))
    if more.get("simulated"):
        print(tr("SIMULATED: NOT A REAL TEST"))
    print()
    show_blocks([*summary_tables(result, valve), *([budget_table(result)] if budget else [])])
    print(*result_lines(result), sep="\n")
    if result.findings:
        print(f"\n{tr('Findings')}")
    for each in result.findings:
        print(f"  {each.code}{f' ({each.clause})' if each.clause else ''}: {each.message}")
