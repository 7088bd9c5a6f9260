"""A form generated from a model's typed fields."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from datetime import date
from types import NoneType, UnionType
from typing import Annotated, Any, Generic, Literal, TypeVar, Union, cast, get_args, get_origin

from pydantic import BaseModel, ValidationError
from pydantic.fields import FieldInfo
from PySide6.QtWidgets import QFormLayout, QGroupBox, QLabel, QWidget

from standrig.base.errors import InputError
from standrig.base.language import translate
from standrig.base.model import Quantity
from standrig.base.text import Text, tr
from standrig.base.units import Unit
from standrig.base.validation import problem

from .basic import Choice, column, label, set_hint, set_look
from .choices import CHOICE_LABELS
from .editors import DateEditor, Editor, FlagEditor, NumbersEditor, RowsEditor, TextEditor, TextsEditor
from .items_editor import ItemsEditor
from .number_field import NumberField

M = TypeVar("M", bound=BaseModel)


@dataclass(frozen=True)
class FormOptions:
    """Both apply at any depth of the form."""

    labels: Mapping[str, str] = field(default_factory=dict)
    """`N_` labels for Literal values, beside those of choices.py."""
    editors: Mapping[tuple[type[BaseModel], str], Callable[[], Editor]] = field(default_factory=dict)
    """Editors of your own, by model and field name."""


class ModelForm(QWidget, Generic[M]):
    """Shows the fields that have a title, or those named in `only`. The others keep what `set_value` gave."""

    def __init__(
        self, model: type[M], options: FormOptions | None = None, only: Collection[str] | None = None
    ) -> None:
        super().__init__()
        self._model, self._options = model, options or FormOptions()
        self._kept: dict[str, Any] = {}
        self.editors: dict[str, Any] = {}
        self._captions: dict[str, QLabel | QGroupBox] = {}
        self._layout = QFormLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for name, info in model.model_fields.items():
            if name in only if only is not None else info.title:
                self._add(name, info)
        self.set_value(None)

    def set_value(self, value: M | Mapping[str, Any] | None) -> None:
        """Takes a model, some of its fields, or None for the defaults."""
        given = (
            {name: getattr(value, name) for name in value.model_fields_set}
            if isinstance(value, BaseModel)
            else value
        )
        self._kept = dict(given or {})
        for name, editor in self.editors.items():
            editor.set_value(self._kept.get(name, self._default(name)))

    def value(self, **others: Any) -> M:
        """The validated model. Otherwise marks the wrong field and raises an InputError that names it."""
        try:
            return self._model.model_validate(self.fields() | others)
        except ValidationError as error:
            details = error.errors()[0]
            raise self._refuse(str(details["loc"][0]) if details["loc"] else "", problem(details)) from None

    def fields(self) -> dict[str, Any]:
        """The values as read, not yet validated together; an empty or default one is left out."""
        values = {name: value for name, value in self._kept.items() if name not in self.editors}
        for name, editor in self.editors.items():
            set_look(self._captions[name], "")
            try:
                value = editor.value()
            except InputError as error:
                raise self._refuse(name, error.text) from None
            if value is not None and (value != self._default(name) or name in self._kept):
                values[name] = value
        return values

    def show_only(self, names: Collection[str]) -> None:
        """Hide the other rows; they keep their values."""
        for name, editor in self.editors.items():
            caption = self._captions[name]
            self._layout.setRowVisible(caption if isinstance(caption, QGroupBox) else editor, name in names)

    def _default(self, name: str) -> Any:
        info = self._model.model_fields[name]
        return None if info.is_required() else info.get_default(call_default_factory=True)

    def _refuse(self, name: str, cause: Text) -> InputError:
        if name in self.editors:
            set_look(self._captions[name], "problem")
            if not isinstance(self._captions[name], QGroupBox):
                self.editors[name].setFocus()
        info = self._model.model_fields.get(name)
        if info is None:
            return InputError(cause)
        return InputError(Text("{source}: {problems}", source=translate(info.title or name), problems=cause))

    def _add(self, name: str, info: FieldInfo) -> None:
        own = self._options.editors.get((self._model, name))
        editor = own() if own else editor_for(info.rebuild_annotation(), self._options)
        widget, title = cast(QWidget, editor), translate(info.title or name)
        self.editors[name] = editor
        set_hint(widget, translate(info.description or ""))
        widget.setAccessibleName(title)
        if isinstance(editor, ModelForm | ItemsEditor | OptionalEditor) or (
            get_origin(info.annotation) is dict and not isinstance(editor, TextEditor)
        ):
            group = self._captions[name] = QGroupBox(title)
            group.setLayout(column(widget, margin=8))
            self._layout.addRow(group)
        else:
            caption = self._captions[name] = label(title, wrap=len(title) > 32)
            caption.setMinimumWidth(230 if caption.wordWrap() else 0)
            self._layout.addRow(caption, widget)


class OptionalEditor(QWidget):
    """A group of fields that may be absent altogether."""

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self.editor = editor
        self.present = FlagEditor(tr("Specify"))
        widget = cast(QWidget, editor)
        self.setLayout(column(self.present, widget))
        widget.hide()
        self.present.toggled.connect(widget.setVisible)

    def value(self) -> Any:
        return self.editor.value() if self.present.isChecked() else None

    def set_value(self, value: Any) -> None:
        self.present.setChecked(value is not None)
        self.editor.set_value(value)


def _unwrap(annotation: Any) -> tuple[Any, Quantity | None, bool]:
    """The bare type, its quantity if it has one, and whether None is allowed."""
    if get_origin(annotation) is Annotated:
        inner, *marks = get_args(annotation)
        bare, quantity, optional = _unwrap(inner)
        return bare, next((mark for mark in marks if isinstance(mark, Quantity)), quantity), optional
    if get_origin(annotation) in (Union, UnionType):
        members = get_args(annotation)
        bare, quantity, _ = _unwrap(next(member for member in members if member is not NoneType))
        return bare, quantity, NoneType in members
    return annotation, None, False


def _unit_of(annotation: Any) -> Unit | None:
    quantity = _unwrap(annotation)[1]
    return quantity.unit if quantity else None


def editor_for(annotation: Any, options: FormOptions) -> Editor:
    """Of a union of types, the first is edited; give FormOptions an editor where that will not do."""
    bare, quantity, optional = _unwrap(annotation)
    origin, members = get_origin(bare), get_args(bare)
    if origin is Literal:
        labels = CHOICE_LABELS | dict(options.labels)
        choices = [(value, translate(labels.get(value, str(value)))) for value in members]
        return Choice([(None, "—")] * optional + choices)
    if origin in (tuple, list):
        return _sequence_editor(members[0], options)
    if origin is dict:
        return ItemsEditor(lambda: editor_for(members[1], options), named=True)
    if bare is bool:
        return Choice([(None, "—"), (True, tr("Yes")), (False, tr("No"))]) if optional else FlagEditor()
    if bare in (int, float):
        notes = {"gauge": tr("gauge"), "absolute": tr("abs."), None: ""}
        return NumberField(quantity.unit, notes[quantity.reference]) if quantity else NumberField()
    if bare is date:
        return DateEditor()
    if isinstance(bare, type) and issubclass(bare, BaseModel):
        form = ModelForm(bare, options)
        return OptionalEditor(form) if optional else form
    return TextEditor(empty=None if optional else "")


def _sequence_editor(item: Any, options: FormOptions) -> Editor:
    bare = _unwrap(item)[0]
    if bare in (int, float):
        return NumbersEditor(_unit_of(item))
    if bare is str:
        return TextsEditor()
    if get_origin(bare) is tuple and _unwrap(get_args(bare)[0])[0] in (int, float):
        return RowsEditor([_unit_of(each) for each in get_args(bare) if each is not Ellipsis])
    return ItemsEditor(lambda: editor_for(item, options))
