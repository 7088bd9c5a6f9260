"""Stand, plan, profile and calculation files, however Windows Notepad saved them."""

import codecs
import re
import tomllib
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from .errors import InputError
from .files import writing
from .model import FROM_FILE
from .text import Text
from .validation import M, validate

_MAX_BYTES = 2**20


def read_text(path: Path) -> str:
    try:
        with path.open("rb") as stream:
            content = stream.read(_MAX_BYTES + 1)
    except OSError as error:
        raise InputError(
            Text("{file}: cannot read it: {cause}", file=str(path), cause=error.strerror)
        ) from None
    if len(content) > _MAX_BYTES:
        raise InputError(Text("{file}: a settings file may not exceed 1 MB", file=str(path)))
    utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    # Notepad's "ANSI" is cp1251 on the PCs that this runs on.
    for encoding in ("utf-16",) if utf16 else ("utf-8-sig", "cp1251"):
        try:
            return re.sub("\r\n?", "\n", content.decode(encoding))
        except UnicodeDecodeError:
            continue
    raise InputError(Text("{file}: this is not a text file; save it as UTF-8", file=str(path)))


def parse_table(content: str, source: str) -> dict[str, Any]:
    try:
        return tomllib.loads(content)
    except (ValueError, RecursionError) as error:
        place = re.search(r"line (\d+)", str(error))
        raise InputError(
            Text(
                "{file}, line {line}: this is not valid TOML. Put text and numbers with units in straight "
                "quotes, use a decimal point outside quotes, and give each key once",
                file=source,
                line=int(place[1]) if place else content.count("\n") + 1,
            )
        ) from None


def parse(model: type[M], content: str, source: str) -> M:
    return validate(model, parse_table(content, source), source, FROM_FILE)


def load(model: type[M], path: Path) -> M:
    return parse(model, read_text(path), str(path))


def dumps(value: BaseModel) -> str:
    """The TOML text that `parse` reads back, with units on its quantities."""
    import tomlkit

    return tomlkit.dumps(value.model_dump(context=FROM_FILE, exclude_none=True, exclude_unset=True))


def save(value: BaseModel, path: Path) -> None:
    with writing(path) as draft:
        draft.write_text(dumps(value), encoding="utf-8")
