"""Writing a document or a passport to a file, in the format that its name asks for."""

import csv
import json
from io import StringIO
from pathlib import Path
from typing import Any

from standrig.base.errors import InputError
from standrig.base.files import as_cell_text, writing
from standrig.base.text import Text
from standrig.store.combined import standing_of

from .document import Document
from .passport import passport_entries
from .protocol import Subject, passport_sheet, protocol, record_hash

DOCUMENT_SUFFIXES = (".pdf", ".docx", ".xlsx")
PASSPORT_SUFFIXES = (*DOCUMENT_SUFFIXES, ".json", ".csv")


def write_document(document: Document, path: Path) -> None:
    suffix = _suffix(path, DOCUMENT_SUFFIXES)
    # Each library takes a while to import.
    if suffix == ".pdf":
        from .pdf import pdf_bytes as render
    elif suffix == ".docx":
        from .word import docx_bytes as render
    else:
        from .spreadsheet import xlsx_bytes as render
    _save(render(document), path)


def write_report(subject: Subject, path: Path) -> None:
    _suffix(path, DOCUMENT_SUFFIXES)
    write_document(protocol(subject), path)


def write_passport(subject: Subject, path: Path, template: Path | None = None) -> None:
    suffix = _suffix(path, (".docx",) if template else PASSPORT_SUFFIXES)
    if template:
        from .template import filled_template

        if template.resolve() == path.resolve():
            raise InputError(Text("{file} is the template itself. Choose another name.", file=str(path)))
        _save(filled_template(template, placeholders(subject), subject.mark), path)
    elif suffix == ".json":
        _save(json.dumps(passport_data(subject), ensure_ascii=False, indent=2).encode(), path)
    elif suffix == ".csv":
        _save(_as_csv(passport_data(subject)).encode("utf-8-sig"), path)
    else:
        write_document(passport_sheet(subject), path)


def passport_text(subject: Subject) -> str:
    return "\n".join(
        filter(None, (subject.mark, *(entry.sentence for entry in passport_entries(subject.result))))
    )


def passport_data(subject: Subject) -> dict[str, Any]:
    valve, entries = subject.setup.valve, passport_entries(subject.result)
    return {
        "procedure": subject.setup.procedure,
        "runs": [run.run for run in subject.runs],
        "hashes": [record_hash(run) for run in subject.runs],
        "standing": standing_of(subject.runs),
        "simulated": subject.simulated,
        "valve": valve.model_dump(include={"designation", "drawing", "serial", "dn"}),
        "passport": {entry.name: entry.value for entry in entries if entry.value is not None},
        "findings": list(dict.fromkeys(each.code for each in subject.result.findings)),
        "text": [entry.sentence for entry in entries],
    }


def placeholders(subject: Subject) -> dict[str, str]:
    valve, entries = subject.setup.valve, passport_entries(subject.result)
    return {entry.name: entry.written for entry in entries} | {
        "passport": " ".join(entry.sentence for entry in entries),
        "designation": valve.designation,
        "drawing": valve.drawing,
        "serial": ", ".join(filter(None, (run.setup.valve.serial for run in subject.runs))),
        "dn": str(Text("{value}", value=valve.dn)),
        "date": subject.days,
        "operator": subject.people,
        "approved_by": ", ".join(
            r.current.decided_by for r in subject.runs if r.current and r.standing == "approved"
        ),
        "run": ", ".join(run.run for run in subject.runs),
        "hash": ", ".join(map(record_hash, subject.runs)),
    }


def _as_csv(data: dict[str, Any]) -> str:
    def flat(name: str, value: Any) -> list[tuple[str, Any]]:
        if isinstance(value, dict | list):
            items = value.items() if isinstance(value, dict) else enumerate(value)
            return [row for key, item in items for row in flat(f"{name}.{key}" if name else str(key), item)]
        return [(name, as_cell_text(value) if isinstance(value, str) else value)]

    stream = StringIO()
    csv.writer(stream).writerows([("name", "value"), *flat("", data)])
    return stream.getvalue()


def _suffix(path: Path, allowed: tuple[str, ...]) -> str:
    if path.suffix.lower() not in allowed:
        raise InputError(Text("{file}: the name must end in one of {known}.", file=str(path), known=allowed))
    return path.suffix.lower()


def _save(content: bytes, path: Path) -> None:
    with writing(path) as draft:
        draft.write_bytes(content)
