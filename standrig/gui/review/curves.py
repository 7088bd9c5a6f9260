"""Reading a documented curve both ways."""

from PySide6.QtWidgets import QWidget

from standrig.base.errors import InputError
from standrig.base.text import tr
from standrig.method.curve import Curve
from standrig.method.regression import is_poor
from standrig.method.result import Result

from ..widgets.basic import STRETCH, Choice, column, label, row
from ..widgets.number_field import NumberField


class CurveReader(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.curve, self.given_x, self.given_y = Choice(), NumberField(), NumberField()
        self._x_name, self._y_name, self.found_y, self.found_x = (
            label(),
            label(),
            label("", "large"),
            label("", "large"),
        )
        self._argument = ""
        for field in (self.given_x, self.given_y):
            field.setMaximumWidth(240)
            field.changed.connect(self._read)
        self.curve.setMinimumWidth(320)
        self.curve.currentIndexChanged.connect(self._read)
        lines = (
            row(self._x_name, self.given_x, self.found_y, STRETCH),
            row(self._y_name, self.given_y, self.found_x, STRETCH),
        )
        for name in (self._x_name, self._y_name):
            name.setMinimumWidth(220)
        self.setLayout(column(row(self.curve, STRETCH), *lines, STRETCH, margin=12))

    def show_result(self, result: Result) -> bool:
        """Whether it has any curve that can be trusted."""
        passport = result.passport
        curves = (
            ("ζ", "ζ", passport.zeta_curve),
            (tr("Curve in ln ζ (outside the standard)"), "ζ", passport.zeta_log_curve),
            ("Kc", "Kc", passport.kc_curve),
            ("Km", "Km", passport.km_curve),
            ("α", "α", passport.alpha_curve),
        )
        arguments = {"cavitation": "Kv/Kvy", "check": tr("Velocity pressure, {unit}", unit=tr("Pa"))}
        self._argument = arguments.get(result.procedure) or tr("Opening, %")
        self.curve.set_options(
            ((symbol, curve), title) for title, symbol, curve in curves if curve and not is_poor(curve)
        )
        self._read()
        return self.curve.count() > 0

    def _read(self) -> None:
        if self.curve.count() == 0:
            return
        curve: Curve
        symbol, curve = self.curve.value()
        self._x_name.setText(self._argument)
        self._y_name.setText(symbol)
        outside = tr("outside the measured range, {low} to {high}", low=curve.x_min, high=curve.x_max)
        x, y = _typed(self.given_x), _typed(self.given_y)
        at_x, at_y = None if x is None else curve.y_at(x), [] if y is None else curve.x_at(y)
        self.found_y.setText(
            ""
            if x is None
            else outside
            if at_x is None
            else tr("gives {name} = {value}", name=symbol, value=at_x)
        )
        self.found_x.setText(
            ""
            if y is None
            else tr("gives {name} = {value}", name=self._argument, value=at_y)
            if at_y
            else outside
        )


def _typed(field: NumberField) -> float | None:
    try:
        return field.value()
    except InputError:
        return None
