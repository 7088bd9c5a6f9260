"""Column and unit mappings, remembered by the headings of the table that they were made for."""

from hashlib import sha256
from pathlib import Path

from standrig.base import tomlfile
from standrig.base.places import data_folder

from .options import ReadOptions
from .tables import Table


def remember(table: Table, options: ReadOptions) -> None:
    tomlfile.save(options, _file(table))


def remembered(table: Table) -> ReadOptions | None:
    return tomlfile.load(ReadOptions, _file(table)) if _file(table).exists() else None


def _file(table: Table) -> Path:
    headings = ascii([heading.text for heading in table.headings])
    return data_folder() / "mappings" / f"{sha256(headings.encode()).hexdigest()[:16]}.toml"
