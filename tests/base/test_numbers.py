import pytest
from hypothesis import given
from hypothesis import strategies as st

from standrig.base.language import using_language
from standrig.base.numbers import format_number, parse_number


@pytest.mark.parametrize(
    ("written", "value"),
    [
        ("1,6", 1.6),
        (" 1.6 ", 1.6),
        ("−0,5", -0.5),
        ("1\u00a0234\u00a0567,5", 1234567.5),
        ("1,2·10^5", 1.2e5),
        ("3×10⁻⁴", 3e-4),
        ("1,5E+03", 1500),
        (",5", 0.5),
    ],
)
def test_numbers_are_read_as_people_write_them(written, value):
    assert parse_number(written) == value


@pytest.mark.parametrize(
    "written", ["", "1.6.2", "1,234.5", "1 6", "12abc", "nan", "inf", "1e999", "1_000", "٣"]
)
def test_what_cannot_be_read_whole_is_not_read_at_all(written):
    assert parse_number(written) is None


@pytest.mark.parametrize(
    ("value", "shown"),
    [(9.99996, "10.00"), (0.000123456, "0.0001235"), (1234.56, "1235"), (-2.5e-9, "-2.500e-09")],
)
def test_four_significant_digits(value, shown):
    assert format_number(value) == shown


@given(st.floats(-1e300, 1e300), st.sampled_from(["en", "ru"]), st.booleans())
def test_a_shown_number_reads_back_in_either_language(value, language, trim):
    with using_language(language):
        shown = format_number(value, 6, trim=trim)
    assert parse_number(shown) == pytest.approx(value, rel=1e-5, abs=1e-320)
    assert ("." if language == "ru" else ",") not in shown
