"""Validate data against a model, and say what is wrong by key, in the user's language."""

from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from .errors import InputError, StandrigError
from .text import Text

M = TypeVar("M", bound=BaseModel)


def validate(model: type[M], data: Mapping[str, Any], source: str, context: object = None) -> M:
    """Build the model, or raise an InputError that names `source` and each wrong key."""
    try:
        return model.model_validate(data, context=context)
    except ValidationError as error:
        problems = [_with_key(details) for details in error.errors()]
        raise InputError(Text("{source}: {problems}", source=source, problems=problems)) from None


def _with_key(details: ErrorDetails) -> Text:
    key = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in details["loc"])
    if not key:
        return problem(details)
    return Text("key “{key}”: {problem}", key=key.lstrip("."), problem=problem(details))


def problem(details: ErrorDetails) -> Text:
    """What is wrong with one value."""
    kind, context = details["type"], details.get("ctx", {})
    if isinstance(cause := context.get("error"), StandrigError):
        return cause.text
    if kind in _BOUNDS:
        return Text(_BOUNDS[kind].template, limit=float(next(iter(context.values()))))
    if kind in ("literal_error", "enum", "union_tag_invalid"):
        choices = str(context.get("expected") or context.get("expected_tags")).replace(" or ", ", ")
        return Text("must be one of {choices}", choices=choices)
    if kind == "too_short":
        return Text("needs at least {count} entries", count=context["min_length"])
    return _PLAIN.get(kind) or _PLAIN.get(kind.split("_")[0]) or Text("this value cannot be used")


_BOUNDS = {
    "greater_than": Text("must be above {limit}"),
    "greater_than_equal": Text("must be at least {limit}"),
    "less_than": Text("must be below {limit}"),
    "less_than_equal": Text("must be at most {limit}"),
}
_PLAIN = {
    "missing": Text("a value is required"),
    "extra": Text("there is no such key; check its spelling"),
    "float": Text("must be a number"),
    "finite": Text("must be a number"),
    "int": Text("must be a whole number"),
    "bool": Text("must be true or false"),
    "string_too_short": Text("a value is required"),
    "string": Text("must be text in quotes"),
    "date": Text("must be a date such as 2026-05-14"),
    "list": Text("must be a list"),
    "tuple": Text("must be a list"),
    "dict": Text("must be a table"),
    "model": Text("must be a table"),
}
