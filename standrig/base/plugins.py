"""Drivers, procedures, the simulator and shipped files all arrive through entry points."""

from functools import cache
from importlib.metadata import EntryPoints, entry_points
from typing import Any, Literal

from .errors import InputError
from .text import Text

Group = Literal["drivers", "procedures", "simulators", "config"]


@cache
def _registered(group: Group) -> EntryPoints:
    return entry_points(group=f"standrig.{group}")


def names(group: Group) -> list[str]:
    return sorted(_registered(group).names)


def load(group: Group, name: str) -> Any:
    if name not in names(group):
        raise InputError(
            Text("“{name}” is not installed; choose one of {known}", name=name, known=names(group))
        )
    return _registered(group)[name].load()
