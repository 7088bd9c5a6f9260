"""Where the user's data lives, and finding stands, plans and profiles by name."""

import os
import re
from importlib.resources import files
from pathlib import Path
from typing import Literal

from platformdirs import user_data_path

from . import plugins
from .errors import InputError
from .text import Text

Shelf = Literal["stands", "plans", "profiles"]
SHELVES: tuple[Shelf, ...] = ("stands", "plans", "profiles")


def data_folder() -> Path:
    return Path(os.environ.get("STANDRIG_HOME") or user_data_path("standrig", appauthor=False))


def named_files(shelf: Shelf) -> dict[str, Path]:
    """Shipped and plug-in files by name, then the user's own, which win."""
    roots = [Path(str(files(plugins.load("config", name)))) for name in plugins.names("config")]
    return {path.stem: path for root in roots for path in sorted((root / shelf).glob("*.toml"))} | own_files(
        shelf
    )


def own_files(shelf: Shelf) -> dict[str, Path]:
    return {path.stem: path for path in sorted((data_folder() / shelf).glob("*.toml"))}


def file_stem(name: str) -> str:
    """A user's name for something, as a file name that Windows takes."""
    return re.sub(r"[^\w -]", "_", name).strip()[:100] or "_"


def find_file(shelf: Shelf, name_or_path: str | Path) -> Path:
    if os.path.isfile(name_or_path):
        return Path(name_or_path)
    known = named_files(shelf)
    if str(name_or_path) not in known:
        raise InputError(
            Text(
                "{name}: no such file. Give a path, or one of {known}",
                name=str(name_or_path),
                known=sorted(known),
            )
        )
    return known[str(name_or_path)]
