"""Words for people. A `Text` is stored as template and values, and put into a language when shown."""

from dataclasses import dataclass
from numbers import Integral, Real
from string import Formatter
from typing import Any

from pydantic_core import CoreSchema, core_schema

from .language import translate
from .numbers import format_number, localise
from .units import Kind, Unit, display_unit, unit


@dataclass(frozen=True)
class Amount:
    """An SI value that shows itself in the user's units: 75000 Pa as "75 kPa"."""

    value: float
    kind: Kind

    def __str__(self) -> str:
        return format(self)

    def __format__(self, digits: str) -> str:
        shown = display_unit(self.kind)
        return f"{format_number(shown.from_si(self.value), int(digits or 4), trim=True)} {shown.label}"


@dataclass(frozen=True, init=False)
class Text:
    """A sentence with named values: numbers, strings, amounts, units, texts or lists of them.

    A value's own text is never read as a template.

    >>> str(Text("Raise ΔP to {dp:2}, step {n}", dp=Amount(75_200, "pressure"), n=2))
    'Raise ΔP to 75 kPa, step 2'
    """

    template: str
    values: dict[str, Any]

    def __init__(self, template: str, /, **values: Any) -> None:
        object.__setattr__(self, "template", template)
        object.__setattr__(self, "values", {name: _plain(value) for name, value in values.items()})

    def __str__(self) -> str:
        return tr(self.template, **self.values)

    def __hash__(self) -> int:
        return hash(self.template)

    @classmethod
    def __get_pydantic_core_schema__(cls, *_: Any) -> CoreSchema:
        dump = core_schema.plain_serializer_function_ser_schema(_to_json)
        return core_schema.no_info_plain_validator_function(_validate, serialization=dump)


def _plain(value: Any) -> Any:
    if value is None or isinstance(value, Text | Amount | Unit):
        return value
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, Real):
        return int(value) if isinstance(value, Integral) else float(value)
    return str(value)


def _to_json(value: Any) -> Any:
    if isinstance(value, Text):
        return {"template": value.template, "values": {k: _to_json(v) for k, v in value.values.items()}}
    if isinstance(value, Amount):
        return {"value": float(value.value), "kind": value.kind}
    if isinstance(value, Unit):
        return {"unit": value.symbol, "kind": value.kind}
    return [_to_json(item) for item in value] if isinstance(value, list) else value


def _from_json(value: Any) -> Any:
    if isinstance(value, dict) and "template" in value:
        return Text(value["template"], **{k: _from_json(v) for k, v in value["values"].items()})
    if isinstance(value, dict) and "unit" in value:
        return unit(value["unit"], value["kind"])
    if isinstance(value, dict):
        return Amount(value["value"], value["kind"])
    return [_from_json(item) for item in value] if isinstance(value, list) else value


def _validate(value: Any) -> Text:
    text = _from_json(value)
    if not isinstance(text, Text):
        raise ValueError("not a Text")
    return text


class _Localising(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, list | tuple):
            has_commas = localise(".") == "," and any(isinstance(item, float) for item in value)
            separator = "; " if has_commas or any(isinstance(item, Text) for item in value) else ", "
            return separator.join(self.format_field(item, format_spec) for item in value)
        if isinstance(value, Unit):
            return value.label
        if isinstance(value, float) or value is None:
            if format_spec and value is not None:
                return localise(format(value, format_spec))
            return format_number(value, trim=True)
        return format(str(value) if isinstance(value, Text) else value, format_spec)


def tr(template: str, /, **values: Any) -> str:
    """Translate now. Floats get the language's decimal mark, and a list is joined."""
    translated = translate(template)
    return _Localising().vformat(translated, (), values) if values else translated
