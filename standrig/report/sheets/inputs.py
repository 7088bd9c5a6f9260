"""Any input model as labelled values, in the user's units."""

from collections.abc import Iterator
from typing import Any, get_args

from pydantic import BaseModel

from standrig.base.language import translate
from standrig.base.model import Quantity
from standrig.base.numbers import format_number
from standrig.base.text import tr

from ..document import Block, Cell, Facts, Heading
from ..tables import exact, table_of
from ..words import name_of, yes_or_no


def input_blocks(inputs: BaseModel) -> Iterator[Block]:
    yield Facts(tuple((label, cell) for label, cell in _cells(inputs).items() if cell not in (None, "")))
    for name, info in type(inputs).model_fields.items():
        value, title = getattr(inputs, name), translate(info.title or name)
        if isinstance(value, BaseModel):
            yield Heading(title, 2)
            yield from input_blocks(value)
        elif _is_list_of_models(value) and len(_cells(value[0])) < 8:
            rows = [[number, *_cells(item).values()] for number, item in enumerate(value, 1)]
            yield table_of(title, ["№", *_cells(value[0])], rows)
        elif _is_list_of_models(value):
            for number, item in enumerate(value, 1):
                yield Heading(f"{title}: {number}", 2)
                yield from input_blocks(item)


def _is_list_of_models(value: Any) -> bool:
    return isinstance(value, tuple) and bool(value) and isinstance(value[0], BaseModel)


def _cells(model: BaseModel) -> dict[str, Cell]:
    cells: dict[str, Cell] = {}
    for name, info in type(model).model_fields.items():
        value, quantity = getattr(model, name), _quantity_in(info.rebuild_annotation())
        if not info.title or name == "title" or isinstance(value, BaseModel) or _is_list_of_models(value):
            continue
        label = translate(info.title)
        if quantity:
            note = {"gauge": tr("gauge"), "absolute": tr("abs."), None: ""}[quantity.reference]
            label = f"{label}, {quantity.unit.label} {note}".strip()
        if isinstance(value, str):
            cells[label] = value if name in ("name", "run") else name_of(value)
        else:
            cells[label] = _cell(value, quantity)
    return cells


def _quantity_in(annotation: Any) -> Quantity | None:
    if isinstance(annotation, Quantity):
        return annotation
    return next(filter(None, map(_quantity_in, get_args(annotation))), None)


def _cell(value: Any, quantity: Quantity | None) -> Cell:
    def written(item: Any) -> str:
        if isinstance(item, tuple):
            return " → ".join(format_number(each, trim=True) for each in item)
        return (
            item
            if isinstance(item, str)
            else format_number(quantity.unit.from_si(item) if quantity else item, 6, trim=True)
        )

    if isinstance(value, tuple):
        return "; ".join(map(written, value))
    if isinstance(value, bool):
        return yes_or_no(value)
    return exact(quantity.unit.from_si(value) if quantity and value is not None else value)
