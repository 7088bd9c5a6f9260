"""Numbers as people write and read them."""

import math
import re
from decimal import Decimal

from .language import current_language

_SPACES = " \u00a0\u2009\u202f"
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺−–", "0123456789-+--")
NUMBER_PATTERN = (
    rf"(?P<digits>[-+−–]?(?:(?:[0-9]{{1,3}}(?:[{_SPACES}][0-9]{{3}})+|[0-9]+)(?:[.,][0-9]*)?|[.,][0-9]+))"
    r"(?:[eEеЕ](?P<e>[-+−]?[0-9]+)"
    r"|\s*[·⋅×xх*]\s*10(?:\^(?P<caret>[-+−]?[0-9]+)|(?P<raised>[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)))?"
)
_NUMBER = re.compile(NUMBER_PATTERN)


def parse_number(written: str) -> float | None:
    """Read the whole text as one finite number, with either decimal mark, or give None.

    >>> parse_number("1,6"), parse_number("12 500.5"), parse_number("1,2·10^5"), parse_number("1,6,2")
    (1.6, 12500.5, 120000.0, None)
    """
    match = _NUMBER.fullmatch(written.strip())
    if match is None:
        return None
    digits = re.sub(f"[{_SPACES}]", "", match["digits"]).replace(",", ".")
    exponent = match["e"] or match["caret"] or match["raised"] or "0"
    value = float(f"{digits}e{exponent}".translate(_SUPERSCRIPTS))
    return value if math.isfinite(value) else None


def localise(digits: str) -> str:
    """Give an already formatted number the decimal mark of the language."""
    return digits.replace(".", ",") if current_language() == "ru" else digits


def format_number(value: float | None, digits: int = 4, *, trim: bool = False) -> str:
    """Show that many significant digits, never dropping a digit before the decimal mark.

    >>> format_number(0.5), format_number(0.5, trim=True), format_number(123456.7), format_number(None)
    ('0.5000', '0.5', '123457', '—')
    """
    if value is None or not math.isfinite(value):
        return "—"
    if value == 0:
        return "0"
    scientific = f"{value:.{digits - 1}e}"
    mantissa, exponent = scientific.split("e")
    if not -6 <= int(exponent) < 12:
        return localise(f"{float(mantissa):.{digits}g}e{int(exponent)}" if trim else scientific)
    plain = f"{value:.0f}" if int(exponent) >= digits else f"{Decimal(scientific):f}"
    return localise(plain.rstrip("0").rstrip(".") if trim and "." in plain else plain)
