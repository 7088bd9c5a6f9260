from standrig.base.language import using_language
from standrig.base.text import Amount, Text
from standrig.base.units import set_display_unit, unit
from standrig.method.result import Finding


def test_a_stored_text_speaks_the_language_and_units_of_whoever_reads_it():
    text = Text(
        "{source}: {problems}", source=Amount(147_099.75, "pressure"), problems=Text("must be a number")
    )
    stored = Finding(code="any", clause="1", text=text).model_dump_json()
    set_display_unit(unit("kgf/cm2"))
    with using_language("ru"):
        assert Finding.model_validate_json(stored).message == "1,5 кгс/см²: должно быть числом"


def test_braces_in_a_value_stay_text():
    assert str(Text("Valve {name}", name="{0.__class__}")) == "Valve {0.__class__}"
