"""The base of every value that is read from a file or stored, and the field types that carry units.

A field's `title` (marked with `N_`) is its label in generated forms, and its `description` the hint.
"""

import re
from dataclasses import dataclass
from typing import Annotated, Any, Self, get_args

from pydantic import BaseModel, ConfigDict, GetCoreSchemaHandler, ValidationInfo, model_validator
from pydantic_core import CoreSchema, core_schema

from .errors import InputError
from .numbers import NUMBER_PATTERN, parse_number
from .text import Text
from .units import Kind, Reference, Unit, display_unit, find_pressure_unit, find_unit, unit, units_of

FROM_FILE = {"units": True}
"""Context for validating or dumping a user's file, where a quantity is written with its unit."""


class Model(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _refuse_flags_as_numbers(cls, data: Any, info: ValidationInfo) -> Any:
        # Pydantic would read `kvy = true` as 1.
        if info.context == FROM_FILE and isinstance(data, dict):
            for name, field in cls.model_fields.items():
                kinds = get_args(field.annotation) or (field.annotation,)
                if isinstance(data.get(name), bool) and bool not in kinds and {int, float} & set(kinds):
                    raise InputError(
                        Text("key “{key}”: {problem}", key=name, problem=Text("must be a number"))
                    )
        return data

    def replace(self, **changes: Any) -> Self:
        """A copy with these fields changed, validated again."""
        return self.model_validate({name: getattr(self, name) for name in self.model_fields_set} | changes)


@dataclass(frozen=True)
class Quantity:
    """Marks a float as SI inside. Text such as "1,6 MPa" is converted; a file may not omit the unit."""

    kind: Kind
    reference: Reference | None = None
    shown_in: str | None = None

    @property
    def unit(self) -> Unit:
        return unit(self.shown_in, self.kind) if self.shown_in else display_unit(self.kind)

    def parse(self, written: str) -> float:
        match = re.fullmatch(rf"\s*(?P<number>{NUMBER_PATTERN})\s*(?P<unit>.*?)\s*", written)
        number = parse_number(match["number"]) if match else None
        if match is None or number is None or not match["unit"]:
            raise self._needs_unit(written)
        pressure = find_pressure_unit(match["unit"]) if self.kind == "pressure" else None
        found, reference = pressure or (find_unit(match["unit"], self.kind), None)
        if found is None:
            known = [each.symbol for each in units_of(self.kind)]
            raise InputError(
                Text("the unit “{unit}” does not fit; use one of {known}", unit=match["unit"], known=known)
            )
        if reference not in (None, self.reference):
            raise InputError(_WRONG_REFERENCE[self.reference])
        return found.to_si(number)

    def write(self, value: float) -> str:
        suffix = {"gauge": " gauge", "absolute": " abs", None: ""}[self.reference]
        return f"{self.unit.from_si(value):.12g} {self.unit.symbol}{suffix}"

    def _needs_unit(self, written: object) -> InputError:
        return InputError(
            Text(
                'write a number with its unit, such as "5 {unit}", in place of {written}',
                unit=self.unit.symbol,
                written=str(written),
            )
        )

    def _validate(self, value: object, info: ValidationInfo) -> object:
        if isinstance(value, str):
            return self.parse(value)
        if info.context == FROM_FILE:
            raise self._needs_unit(value)
        return value

    def _dump(self, value: float | None, info: core_schema.SerializationInfo) -> float | str | None:
        return self.write(value) if value is not None and info.context == FROM_FILE else value

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        dump = core_schema.plain_serializer_function_ser_schema(self._dump, info_arg=True)
        return core_schema.with_info_before_validator_function(
            self._validate, handler(source), serialization=dump
        )


_WRONG_REFERENCE: dict[Reference | None, Text] = {
    "gauge": Text("give this pressure as gauge, not absolute"),
    "absolute": Text("give this pressure as absolute, not gauge"),
    None: Text("this is a pressure difference, so it is neither gauge nor absolute"),
}

PressureDrop = Annotated[float, Quantity("pressure")]
GaugePressure = Annotated[float, Quantity("pressure", "gauge")]
AbsolutePressure = Annotated[float, Quantity("pressure", "absolute")]
VolumeFlow = Annotated[float, Quantity("volume_flow")]
MassFlow = Annotated[float, Quantity("mass_flow")]
Temperature = Annotated[float, Quantity("temperature")]
Length = Annotated[float, Quantity("length")]
Angle = Annotated[float, Quantity("angle")]
Duration = Annotated[float, Quantity("time")]
Density = Annotated[float, Quantity("density")]
Viscosity = Annotated[float, Quantity("viscosity")]
