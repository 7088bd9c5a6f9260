"""The test report and the passport sheet, as documents."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from standrig.base.language import current_language, translate
from standrig.base.text import Amount, tr
from standrig.base.units import Kind
from standrig.charts.results import result_charts
from standrig.method.result import Result
from standrig.method.setup import Setup
from standrig.store.combined import result_of, standing_of
from standrig.store.records import StoredRun

from . import tables
from .document import Block, Cell, Document, Facts, Heading, Number, Paragraph, Signatures, Table
from .forms import forms
from .passport import passport_entries, result_lines
from .tables import exact, table_of
from .words import VALVE_KINDS, name_of


@dataclass(frozen=True)
class Subject:
    """One run, or several as samples of one drawing."""

    runs: Sequence[StoredRun]
    result: Result

    @classmethod
    def of(cls, runs: Sequence[StoredRun]) -> "Subject":
        return cls(runs, result_of(runs))

    @property
    def setup(self) -> Setup:
        return self.runs[0].setup

    @property
    def simulated(self) -> bool:
        return any(run.header.simulated for run in self.runs)

    @property
    def mark(self) -> str:
        if self.simulated:
            return tr("SIMULATED: NOT A REAL TEST")
        return {"draft": tr("DRAFT: NOT APPROVED"), "rejected": tr("REJECTED"), "approved": ""}[
            standing_of(self.runs)
        ]

    @property
    def valve_name(self) -> str:
        valve = self.setup.valve
        return ", ".join(filter(None, (valve.designation, tr("DN {dn}", dn=valve.dn))))

    @property
    def days(self) -> str:
        return ", ".join(dict.fromkeys(day(run.setup.tested_on) for run in self.runs))

    @property
    def people(self) -> str:
        names = (name for run in self.runs for name in (run.header.operator, *run.header.participants))
        return ", ".join(dict.fromkeys(filter(None, names))) or "—"


def day(when: date | None) -> str:
    return "—" if when is None else f"{when:%d.%m.%Y}" if current_language() == "ru" else f"{when:%Y-%m-%d}"


def record_hash(run: StoredRun) -> str:
    """A revision's hash covers all that came before it, and stays the same when the run is reviewed."""
    return run.current.hash if run.current else run.hash


def protocol(subject: Subject) -> Document:
    """In the current language."""
    result, valve = subject.result, subject.setup.valve
    sections: list[tuple[str, list[Block]]] = [
        (tr("Valve under test"), [_valve(subject)]),
        (
            tr("Stand and conditions"),
            [block for run in subject.runs for block in _stand(run, len(subject.runs) > 1)],
        ),
        (tr("Results"), [*_sentences(result), *tables.summary_tables(result, valve), *_notes(subject)]),
        (tr("Findings"), _findings(result)),
        (tr("Uncertainty"), list(_uncertainty(result))),
        (tr("Plots"), [chart for chart in result_charts(result, valve) if chart.series]),
        (tr("Excluded points"), [table for table in [_excluded(subject)] if table.rows]),
        (tr("Record and signatures"), [record_facts(subject), _signatures(subject)]),
        (tr("Forms"), [_form(subject, table) for table in forms(result, valve)]),
    ]
    filled = [(title, blocks) for title, blocks in sections if blocks]
    blocks = [block for n, (title, own) in enumerate(filled, 1) for block in (Heading(f"{n}. {title}"), *own)]
    embedded = json.dumps({"simulated": subject.simulated, "setup": subject.setup.model_dump(mode="json")})
    return replace(_document(subject, tr("Test report"), blocks), embedded=embedded)


def passport_sheet(subject: Subject) -> Document:
    result = subject.result
    charts = [
        chart
        for chart in result_charts(result, subject.setup.valve)
        if chart.opening is None and chart.series
    ]
    blocks: list[Block] = [_valve(subject), *_sentences(result)]
    values = [(e.name, Number(e.value, 3)) for e in passport_entries(result) if isinstance(e.value, float)]
    blocks.append(
        Table(tr("Values"), (tr("Code"), tr("Value")), tuple(values), "passport", spreadsheet_only=True)
    )
    if len(result.positions) > 1 or result.procedure == "check":
        blocks += charts
    if breaches := [each for each in result.findings if each.code != "not_checked"]:
        codes = list(dict.fromkeys(each.code for each in breaches))
        blocks.append(
            Paragraph(tr("The test has findings; see its report: {codes}.", codes=codes), strong=True)
        )
    if unchecked := list(
        dict.fromkeys(each.clause for each in result.findings if each.code == "not_checked")
    ):
        blocks.append(Paragraph(tr("Not checked for lack of data: clauses {clauses}.", clauses=unchecked)))
    return _document(subject, tr("Passport entries"), [*blocks, record_facts(subject), _signatures(subject)])


def _document(subject: Subject, title: str, blocks: Sequence[Block]) -> Document:
    subtitle = tr("{test}, by ST TsKBA 029-2006", test=name_of(subject.setup.procedure))
    laboratory = subject.runs[0].header.laboratory
    footer = "; ".join(f"{run.run} · {record_hash(run)[:16]}" for run in subject.runs)
    return Document(
        title,
        current_language(),
        tuple(blocks),
        "\n".join(filter(None, (subtitle, laboratory))),
        subject.mark,
        footer,
    )


def _amount(value: float | None, kind: Kind) -> Cell:
    return None if value is None else format(Amount(value, kind), "6")


def _facts(*rows: tuple[str, Cell]) -> Facts:
    return Facts(tuple(row for row in rows if row[1] not in (None, "")))


def _valve(subject: Subject) -> Facts:
    valve = subject.setup.valve
    return _facts(
        (tr("Designation"), valve.designation),
        (tr("Drawing"), valve.drawing),
        (
            tr("Serial number"),
            ", ".join(dict.fromkeys(filter(None, (run.setup.valve.serial for run in subject.runs)))),
        ),
        (tr("Valve type"), translate(VALVE_KINDS[valve.kind]) if valve.kind != "other" else None),
        (tr("Nominal size DN"), exact(valve.dn)),
        (tr("Rated travel"), _amount(valve.rated_travel, "length")),
        (tr("Rated angle"), _amount(valve.rated_angle, "angle")),
        (tr("Seat diameter"), _amount(valve.seat_diameter, "length")),
        (tr("Set pressure"), _amount(valve.set_pressure, "pressure")),
        (tr("Flow characteristic"), name_of(valve.characteristic or "")),
        (tr("Medium"), name_of(subject.setup.medium)),
        (tr("Purpose"), name_of(subject.setup.purpose)),
    )


def _stand(run: StoredRun, one_of_several: bool) -> Iterator[Block]:
    header, setup = run.header, run.setup
    attested = next((each.valid_until for each in setup.verifications if each.name == header.stand), None)
    if one_of_several:
        yield Heading(tr("Run {run}", run=run.run), 2)
    yield _facts(
        (tr("Test date"), day(setup.tested_on)),
        (tr("State of the run"), name_of(run.status)),
        (tr("Stand"), header.stand),
        (tr("Attested until"), day(attested) if attested else None),
        (tr("Source files"), ", ".join(run.attachments)),
        (tr("Pipe set"), setup.pipes.name),
        (tr("Pipe bore"), _amount(setup.pipes.bore, "length")),
        (tr("Tap distance before"), _amount(setup.pipes.tap_before, "length")),
        (tr("Tap distance after"), _amount(setup.pipes.tap_after, "length")),
        (tr("Room temperature"), _amount(setup.ambient.temperature, "temperature")),
        (tr("Relative humidity, %"), exact(setup.ambient.humidity)),
        (tr("Atmospheric pressure"), _amount(setup.ambient.pressure, "pressure")),
        (tr("Fixed density of water"), _amount(setup.density, "density")),
        (tr("Operator"), header.operator),
        (tr("Others taking part"), ", ".join(header.participants)),
        (tr("Note"), header.note),
    )
    if header.instruments:
        yield instruments_table(run)
    for action in run.actions:
        if action.kind in ("zeroed", "alarm") and action.text:
            yield Paragraph(str(action.text))


def instruments_table(run: StoredRun) -> Table:
    columns = [
        tr("Name"),
        tr("Measures"),
        tr("Instrument model"),
        tr("Serial number"),
        tr("Range"),
        tr("Error"),
    ]
    rows = [
        [
            *(
                each.name,
                name_of(each.role),
                each.model,
                each.serial,
                str(each.range or ""),
                str(each.error or ""),
            ),
            *(each.certificate, day(each.verified_on), day(each.verified_until)),
        ]
        for each in run.header.instruments
    ]
    return table_of(
        tr("Instruments"), [*columns, tr("Certificate number"), tr("Verified on"), tr("Valid until")], rows
    )


def _sentences(result: Result) -> list[Block]:
    return [Paragraph(line, strong=True) for line in result_lines(result)]


def _notes(subject: Subject) -> Iterator[Block]:
    result, notes = subject.result, []
    if (found := result.characteristic) and found.phi0_assumed:
        notes.append(tr("Φ0 is not documented, so {value} is assumed.", value=found.phi0))
    if any(each.kv_iec for each in result.positions):
        notes.append(
            tr(
                "The standard refers Kv to a drop of 1 kgf/cm². Kv by IEC 60534 and Cv refer the mean to 1 "
                "bar."
            )
        )
    if any(each.km for each in result.cavitation):
        notes.append(
            tr(
                "FL² is below the standard's Km, so the passport's Qmax overstates the choked flow. Use FL "
                "for it."
            )
        )
        notes.append(tr("The refined Kc and Km come from one continuous fit, and are outside the standard."))
    if result.procedure == "safety":
        notes.append(
            tr("α uses the constants of GOST 12.2.085-2002. The 2017 edition gives an α1 about 1.3 % lower.")
        )
    if result.roughness and result.procedure != "pipe":
        measured = result.roughness.measured_on
        source = " ".join(filter(None, (result.roughness.run, day(measured) if measured else None)))
        text = tr(
            "The pipes' own loss is taken off ζ, for a relative roughness of {value}.",
            value=result.roughness.relative,
        )
        notes.append(f"{text} ({source})" if source else text)
    if result.reynolds_threshold:
        notes.append(
            tr("The flow is fully turbulent from Re = {value:.0f}.", value=result.reynolds_threshold)
        )
    return map(Paragraph, notes)


def _findings(result: Result) -> list[Block]:
    if not result.findings:
        return [Paragraph(tr("Every condition of the standard was met."))]
    return [replace(tables.findings_table(result.findings), title="")]


def _uncertainty(result: Result) -> Iterator[Block]:
    if (table := tables.budget_table(result)).rows:
        yield Paragraph(
            tr(
                "U = k·u is the expanded uncertainty of the mean at 95 %, by the GUM. An instrument's error"
                " counts as rectangular, and does not average down."
            )
        )
        if any(each.budget and each.budget.scatter_only for each in result.positions):
            yield Paragraph(
                tr("The instruments' errors are not stated, so U holds the scatter alone."), strong=True
            )
        yield table


def _excluded(subject: Subject) -> Table:
    rows: list[list[Cell]] = []
    for run in subject.runs:
        last = {action.point: action for action in run.actions if action.kind == "excluded"}
        for key, reason in run.excluded.items():
            action = last.get(key)
            rows.append([run.run, key, reason, *((action.who, day(action.at)) if action else (None, None))])
    return table_of("", [tr("Run"), tr("Point"), tr("Why"), tr("Who"), tr("When")], rows)


def record_facts(subject: Subject) -> Facts:
    rows: list[tuple[str, Cell]] = []
    for run in subject.runs:
        revision = run.current
        state = tr("revision {number}", number=revision.number) if revision else tr("no stored revision")
        rows.append((tr("Run"), f"{run.run}, {state}, {name_of(run.standing)}"))
        rows.append((tr("Record hash (SHA-256)"), record_hash(run)))
        rows.append((tr("Software"), f"standrig {revision.software}" if revision else None))
        if revision and revision.decided_at:
            rows.append((tr("Decided by"), f"{revision.decided_by}, {day(revision.decided_at)}"))
            rows.append((tr("Reason for the decision"), revision.decision_reason))
    return _facts(*rows)


def _signatures(subject: Subject) -> Signatures:
    operators = dict.fromkeys(run.header.operator for run in subject.runs)
    approvers = dict.fromkeys(
        run.current.decided_by for run in subject.runs if run.current and run.standing == "approved"
    )
    people = [(tr("Tested by"), name) for name in operators]
    people += [(tr("Reviewed by"), name) for name in approvers or [""]]
    return Signatures((*people, (tr("Head of the laboratory"), "")))


def _form(subject: Subject, table: Table) -> Table:
    heading = tr(
        "Date: {days}. Valve: {valve}. Taking part: {people}.",
        days=subject.days,
        valve=subject.valve_name,
        people=subject.people,
    )
    return replace(table, note=heading)
