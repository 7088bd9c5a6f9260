import pytest
from scipy import constants

from standrig.base.language import using_language
from standrig.base.units import UNITS, find_pressure_unit, find_unit


@pytest.mark.parametrize(
    ("spelling", "si"),
    [
        ("psi", constants.psi),
        ("КГС/СМ2", constants.kgf / 1e-4),
        ("кгc/cм²", constants.kgf / 1e-4),  # Latin c among Cyrillic letters
        ("мм рт.ст.", constants.mmHg),
        ("inH2O", constants.inch * 1000 * constants.g),
        ("мм вод. ст.", constants.g),
        ("МПа", 1e6),
        ("gal/min", constants.gallon / 60),
        ("м³/ч", 1 / 3600),
        ("л/мин", constants.litre / 60),
        ("т/ч", 1000 / 3600),
    ],
)
def test_factors_match_published_constants(spelling, si):
    assert find_unit(spelling).to_si(1) == pytest.approx(si, rel=1e-6)


@pytest.mark.parametrize(("spelling", "value"), [("°С", 20), ("degC", 20), ("°F", 68), ("К", 293.15)])
def test_room_temperature(spelling, value):
    assert find_unit(spelling, "temperature").to_si(value) == pytest.approx(293.15)


@pytest.mark.parametrize("language", ["en", "ru"])
def test_every_label_names_its_own_unit_and_no_other(language):
    with using_language(language):
        for unit in UNITS:
            assert find_unit(unit.label, unit.kind) == unit


@pytest.mark.parametrize(
    ("spelling", "symbol", "reference"),
    [
        ("Pa", "Pa", None),
        ("bara", "bar", "absolute"),
        ("bar(g)", "bar", "gauge"),
        ("кПа изб.", "kPa", "gauge"),
    ],
)
def test_gauge_and_absolute(spelling, symbol, reference):
    unit, found = find_pressure_unit(spelling)
    assert (unit.symbol, found) == (symbol, reference)
