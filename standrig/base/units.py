"""Units, their spellings in English and Russian, and the user's choice of them for display."""

import re
from dataclasses import dataclass
from typing import Literal

from .language import current_language

Kind = Literal[
    "pressure", "volume_flow", "normal_flow", "mass_flow", "temperature", "temperature_difference",
    "length", "angle", "time", "volume", "density", "viscosity", "speed", "torque", "area", "percent",
    "current", "voltage", "resistance", "frequency",
]  # fmt: skip
Reference = Literal["gauge", "absolute"]

STANDARD_ATMOSPHERE = 101_325.0
ZERO_CELSIUS = 273.15


@dataclass(frozen=True)
class Unit:
    """Values are SI inside, but for degrees and percentages. Normal flow is at 0 °C and 101.325 kPa."""

    kind: Kind
    symbol: str
    russian: str
    factor: float
    aliases: str = ""
    offset: float = 0.0

    def to_si(self, value: float) -> float:
        return value * self.factor + self.offset

    def from_si(self, value: float) -> float:
        return (value - self.offset) / self.factor

    @property
    def label(self) -> str:
        if current_language() == "ru":
            return self.russian
        return re.sub("(?<=m)[23]", lambda power: "²³"[int(power[0]) - 2], self.symbol.replace("deg", "°"))


UNITS = (
    Unit("pressure", "Pa", "Па", 1, "N/m2 Н/м2"),
    Unit("pressure", "hPa", "гПа", 100),
    Unit("pressure", "kPa", "кПа", 1e3),
    Unit("pressure", "MPa", "МПа", 1e6),
    Unit("pressure", "bar", "бар", 1e5),
    Unit("pressure", "mbar", "мбар", 100),
    Unit("pressure", "kgf/cm2", "кгс/см²", 98_066.5, "kg/cm2 kgs/cm2 кг/см2"),
    Unit("pressure", "kgf/m2", "кгс/м²", 9.80665),
    Unit("pressure", "psi", "psi", 6894.757293168361, "lbf/in2"),
    Unit("pressure", "mmH2O", "мм вод. ст.", 9.80665, "mmWC mmWG ммвст"),
    Unit("pressure", "mH2O", "м вод. ст.", 9806.65, "mWC мвст"),
    Unit("pressure", "inH2O", "дюйм вод. ст.", 249.08891, "inWC inWG inchH2O"),
    Unit("pressure", "mmHg", "мм рт. ст.", 133.322387415, "torr"),
    Unit("volume_flow", "m3/s", "м³/с", 1, "м3/сек m3/sec"),
    Unit("volume_flow", "m3/h", "м³/ч", 1 / 3600, "m3/hr м3/час кубм/ч"),
    Unit("volume_flow", "m3/min", "м³/мин", 1 / 60),
    Unit("volume_flow", "l/s", "л/с", 1e-3, "л/сек dm3/s дм3/с"),
    Unit("volume_flow", "l/min", "л/мин", 1e-3 / 60, "lpm dm3/min дм3/мин"),
    Unit("volume_flow", "l/h", "л/ч", 1e-3 / 3600, "л/час"),
    Unit("volume_flow", "cm3/min", "см³/мин", 1e-6 / 60, "ml/min мл/мин"),
    Unit("volume_flow", "gal/min", "галл/мин", 3.785411784e-3 / 60, "gpm USgpm USgal/min"),
    Unit("normal_flow", "Nm3/s", "нм³/с", 1),
    Unit("normal_flow", "Nm3/h", "нм³/ч", 1 / 3600, "нм3/час"),
    Unit("normal_flow", "Nl/min", "нл/мин", 1e-3 / 60),
    Unit("mass_flow", "kg/s", "кг/с", 1, "кг/сек"),
    Unit("mass_flow", "kg/min", "кг/мин", 1 / 60),
    Unit("mass_flow", "kg/h", "кг/ч", 1 / 3600, "kg/hr кг/час"),
    Unit("mass_flow", "t/h", "т/ч", 1 / 3.6, "т/час"),
    Unit("temperature", "K", "К", 1),
    Unit("temperature", "degC", "°С", 1, "°C ℃ градС оС oC", ZERO_CELSIUS),
    Unit("temperature", "degF", "°F", 5 / 9, "℉", ZERO_CELSIUS - 32 * 5 / 9),
    Unit("temperature_difference", "K", "К", 1),
    Unit("temperature_difference", "degC", "°С", 1, "°C ℃"),
    Unit("length", "m", "м", 1),
    Unit("length", "cm", "см", 1e-2),
    Unit("length", "mm", "мм", 1e-3),
    Unit("length", "um", "мкм", 1e-6, "µm μm"),
    Unit("length", "in", "дюйм", 0.0254, "inch"),
    Unit("angle", "deg", "°", 1, "degree degrees град градус градусы"),
    Unit("time", "s", "с", 1, "sec сек"),
    Unit("time", "ms", "мс", 1e-3),
    Unit("time", "min", "мин", 60),
    Unit("time", "h", "ч", 3600, "hr час"),
    Unit("volume", "m3", "м³", 1),
    Unit("volume", "l", "л", 1e-3, "dm3 дм3 litre liter"),
    Unit("volume", "ml", "мл", 1e-6, "cm3 см3"),
    Unit("density", "kg/m3", "кг/м³", 1),
    Unit("density", "g/cm3", "г/см³", 1e3),
    Unit("viscosity", "m2/s", "м²/с", 1),
    Unit("viscosity", "mm2/s", "мм²/с", 1e-6, "cSt сСт"),
    Unit("speed", "m/s", "м/с", 1),
    Unit("torque", "N·m", "Н·м", 1),
    Unit("area", "m2", "м²", 1),
    Unit("area", "mm2", "мм²", 1e-6),
    Unit("percent", "%", "%", 1, "percent"),
    Unit("current", "A", "А", 1),
    Unit("current", "mA", "мА", 1e-3),
    Unit("current", "uA", "мкА", 1e-6, "µA μA"),
    Unit("voltage", "V", "В", 1),
    Unit("voltage", "mV", "мВ", 1e-3),
    Unit("resistance", "ohm", "Ом", 1, "Ω"),
    Unit("frequency", "Hz", "Гц", 1),
    Unit("frequency", "kHz", "кГц", 1e3),
)

_LOOK_ALIKES = str.maketrans("авекмнорстух²³₂º˚", "abekmhopctyx232°°", " \u00a0\u202f.^_")
_REFERENCES: dict[Reference, str] = {
    "gauge": r"gauge|gage|изб\w*|g",
    "absolute": r"absolute|abs|абс\w*|a",
}


def _fold(spelling: str) -> str:
    # Cyrillic letters that look Latin are mixed freely in real files, so both fold to one alphabet.
    return spelling.casefold().translate(_LOOK_ALIKES)


_SPELLINGS = [
    (_fold(spelling), unit)
    for unit in UNITS
    for spelling in (unit.symbol, unit.russian, *unit.aliases.split())
]


def find_unit(spelling: str, *kinds: Kind) -> Unit | None:
    """The unit with this spelling, among these kinds if any are named.

    Name the kinds where you can: Russian seconds and a bare Celsius "C" look the same.

    >>> find_unit("кгс/см2").factor, find_unit("C", "temperature").symbol
    (98066.5, 'degC')
    """
    folded = _fold(spelling)
    if "temperature" in kinds and folded in ("c", "f"):
        folded = f"deg{folded}"
    return next((u for name, u in _SPELLINGS if name == folded and (not kinds or u.kind in kinds)), None)


def find_pressure_unit(spelling: str) -> tuple[Unit, Reference | None] | None:
    """A pressure unit, and whether its spelling says gauge or absolute.

    >>> find_pressure_unit("psig")[1], find_pressure_unit("МПа (абс.)")[1], find_pressure_unit("kPa")[1]
    ('gauge', 'absolute', None)
    """
    if plain := find_unit(spelling, "pressure"):
        return plain, None
    for reference, words in _REFERENCES.items():
        match = re.fullmatch(rf"(.+?)[\s,(]*(?:{words})\.?\)?", spelling.strip(), re.IGNORECASE)
        if match and (found := find_unit(match[1], "pressure")):
            return found, reference
    return None


def unit(symbol: str, *kinds: Kind) -> Unit:
    """The unit that our own code names; an unknown one is a programming error."""
    found = find_unit(symbol, *kinds)
    if found is None:
        raise KeyError(symbol)
    return found


def units_of(kind: Kind) -> list[Unit]:
    return [each for each in UNITS if each.kind == kind]


_display: dict[Kind, str] = {
    "pressure": "kPa", "volume_flow": "m3/h", "normal_flow": "Nm3/h", "mass_flow": "kg/h",
    "temperature": "degC", "temperature_difference": "degC", "length": "mm", "volume": "l",
    "viscosity": "mm2/s", "area": "mm2", "current": "mA",
}  # fmt: skip


def display_unit(kind: Kind) -> Unit:
    return unit(_display[kind], kind) if kind in _display else units_of(kind)[0]


def set_display_unit(chosen: Unit) -> None:
    _display[chosen.kind] = chosen.symbol
