"""A laboratory's own DOCX, with {{name}} placeholders filled in."""

import re
from collections.abc import Iterator, Mapping
from io import BytesIO
from pathlib import Path
from typing import Any

import docx
from docx.oxml.ns import qn

from standrig.base.errors import InputError
from standrig.base.text import Text

from .layout import printable
from .word import add_mark

_PLACEHOLDER = re.compile(r"\{\{\s*([^{}\s]+)\s*\}\}")


def filled_template(path: Path, values: Mapping[str, str], mark: str) -> bytes:
    """`mark` goes on every page, whatever the template says."""
    try:
        file = docx.Document(str(path))
    except Exception:  # python-docx lets the errors of zipfile and lxml through.
        raise InputError(Text("{file} cannot be read as a DOCX document.", file=str(path))) from None
    paragraphs = [_own_texts(each) for part in _parts(file) for each in part.iter(qn("w:p"))]
    names = [
        name for texts in paragraphs for name in _PLACEHOLDER.findall("".join(t.text or "" for t in texts))
    ]
    if not names or not set(names) <= set(values):
        text = Text(
            "{file}: this result has nothing for the placeholders {unknown}. It has {known}.",
            file=str(path),
            unknown=sorted(set(names) - set(values)) or "{{…}}",
            known=list(values),
        )
        raise InputError(text)
    for texts in paragraphs:
        _fill(texts, values)
    for index, section in enumerate(file.sections if mark else ()):
        for header in (section.header, section.first_page_header, section.even_page_header):
            if index == 0 or not header.is_linked_to_previous:
                add_mark(header, mark)
    stream = BytesIO()
    file.save(stream)
    return stream.getvalue()


def _parts(file: Any) -> Iterator[Any]:
    yield file.element
    for relation in file.part.rels.values():
        if relation.reltype.endswith(("/header", "/footer")):
            yield relation.target_part.element


def _own_texts(paragraph: Any) -> list[Any]:
    """A text box is a paragraph inside a paragraph."""
    return [text for text in paragraph.iter(qn("w:t")) if next(text.iterancestors(qn("w:p"))) is paragraph]


def _fill(texts: list[Any], values: Mapping[str, str]) -> None:
    """Word splits a placeholder over runs as it likes. The value takes the style of its first letter."""
    letters = [letter for text in texts for letter in text.text or ""]
    found = list(_PLACEHOLDER.finditer("".join(letters)))
    for match in found:
        letters[match.start() : match.end()] = [printable(values[match[1]])] + [""] * (len(match[0]) - 1)
    start = 0
    for text in texts if found else ():
        end = start + len(text.text or "")
        text.text, start = "".join(letters[start:end]), end
        text.set(qn("xml:space"), "preserve")
