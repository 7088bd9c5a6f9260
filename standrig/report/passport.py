"""The entries for a valve's passport: values rounded to the safe side, and the sentences around them."""

from dataclasses import dataclass
from typing import Any

from standrig.base.language import N_, translate
from standrig.base.numbers import format_number
from standrig.base.text import tr
from standrig.method.curve import Curve
from standrig.method.regression import Side, is_poor
from standrig.method.result import Result
from standrig.method.rounding import round_safely, safe_coefficients

from .words import name_of

_VALUES: dict[str, tuple[Side, str]] = {
    "zeta": ("upper", N_("The resistance coefficient ζ of the fully open valve is not more than {value}.")),
    "kvy": ("lower", N_("The rated capacity Kvy is {value} m³/h.")),
    "alpha": ("lower", N_("The discharge coefficient {symbol} is not less than {value}.")),
    "full_open_velocity_pressure": (
        "upper",
        N_("The valve is fully open at a velocity pressure of not more than {value} Pa."),
    ),
    "full_open_velocity": (
        "upper",
        N_("The valve is fully open at a water speed of not more than {value} m/s."),
    ),
    "zeta_forced_open": (
        "upper",
        N_("Forced open, with flow in either direction, ζ is not more than {value}."),
    ),
}
_CURVES: dict[str, tuple[Side, str]] = {
    "zeta_curve": ("upper", "ζ"),
    "zeta_log_curve": ("upper", "ln ζ"),
    "kc_curve": ("lower", "Kc"),
    "km_curve": ("lower", "Km"),
    "alpha_curve": ("lower", "α"),
}


@dataclass(frozen=True)
class Entry:
    name: str
    """Its key in JSON, and its placeholder in a template."""
    written: str
    sentence: str
    value: float | dict[str, Any] | None = None


def passport_entries(result: Result) -> list[Entry]:
    """In the current language."""
    entries = []
    for name, (side, sentence) in _VALUES.items():
        if (value := getattr(result.passport, name)) is not None:
            written = format_number(rounded := round_safely(value, side), 3)
            symbol = "α1" if result.medium == "air" else "α2"
            entries.append(
                Entry(name, written, translate(sentence).format(value=written, symbol=symbol), rounded)
            )
    entries += _characteristic(result)
    for name, (side, symbol) in _CURVES.items():
        if curve := getattr(result.passport, name):
            entries.append(_curve_entry(name, curve, side, symbol, result))
    return entries + _single_openings(result) + _rules(result)


def _characteristic(result: Result) -> list[Entry]:
    found = result.characteristic
    if found is None or found.rangeability is None:
        return []
    written = format_number(rounded := round_safely(found.rangeability, "lower"), 3)
    sentence = tr(
        "The flow characteristic is {kind}; the rangeability shown is {value}.",
        kind=name_of(found.kind),
        value=written,
    )
    if any(row.in_band is False for row in found.rows):
        sentence += " " + tr("At some openings Kv is outside its permitted band.")
    return [Entry("rangeability", written, sentence, rounded)]


def _curve_entry(name: str, curve: Curve, side: Side, symbol: str, result: Result) -> Entry:
    coefficients, digits = safe_coefficients(curve, side)
    x, meaning = "h", tr("the opening in per cent")
    if result.procedure == "cavitation":
        x, meaning = "x", "Kv/Kvy"
    elif result.procedure == "check":
        x, meaning = "p", tr("the velocity pressure in Pa")
    terms = zip(coefficients, ("", f"·{x}", f"·{x}²"), strict=True)
    formula = " ".join(
        f"{'−' if a < 0 else '+'} {format_number(abs(a), digits)}{power}" for a, power in terms if a
    )
    written = f"{symbol} = {formula.removeprefix('+ ')}"
    low, high = round_safely(curve.x_min, "upper"), round_safely(curve.x_max, "lower")
    sentence = tr(
        "{formula}, where {x} is {meaning}, from {low} to {high}.",
        formula=written,
        x=x,
        meaning=meaning,
        low=low,
        high=high,
    )
    poor = is_poor(curve)
    if curve.logarithmic:
        sentence += " " + tr("This curve is outside the standard.")
    if poor:
        warning = tr(
            "It fits poorly (mean error {error:.0f} %): do not read values from it.",
            error=100 * curve.mean_error,
        )
        sentence, written = f"{sentence} {warning}", f"{written}. {warning}"
    facts = {
        "coefficients": list(coefficients),
        "x_min": low,
        "x_max": high,
        "logarithmic": curve.logarithmic,
    }
    return Entry(name, written, sentence, facts | {"poor_fit": poor})


def _single_openings(result: Result) -> list[Entry]:
    """Too few openings for a curve still give their own Kc and Km."""
    entries = []
    for symbol, curve in (("Kc", result.passport.kc_curve), ("Km", result.passport.km_curve)):
        for each in () if curve else result.cavitation:
            if value := getattr(each, symbol.lower()):
                written = format_number(rounded := round_safely(value, "lower"), 3)
                sentence = tr(
                    "At an opening of {opening} %, {symbol} is {value}.",
                    opening=each.opening,
                    symbol=symbol,
                    value=written,
                )
                entries.append(Entry(f"{symbol.lower()}_at_{each.opening:g}", written, sentence, rounded))
    return entries


def _rules(result: Result) -> list[Entry]:
    rules = []
    if any(each.kc for each in result.cavitation):
        rules.append(("allowed_drop", tr("There is no cavitation up to ΔP = Kc·(P1 − Pv).")))
    if any(each.km for each in result.cavitation):
        rules.append(
            (
                "greatest_drop",
                tr("The flow chokes at ΔPmax = Km·(P1 − r·Pv), where r = 0.96 − 0.28·√(Pv/P*)."),
            )
        )
        rules.append(("greatest_flow", tr("The greatest flow, in SI units, is Qmax = Kv/35700·√(ΔPmax/ρ).")))
    return [Entry(name, sentence, sentence) for name, sentence in rules]


def result_lines(result: Result) -> list[str]:
    lines = [entry.sentence for entry in passport_entries(result)]
    if result.procedure == "pipe" and result.roughness:
        lines.append(
            tr("The relative roughness of the pipe set is {value}.", value=result.roughness.relative)
        )
    if result.verdict:
        lines.append(tr("Verdict: the valve {verdict}.", verdict=name_of(result.verdict)))
    return lines or [tr("These points give no value for the passport.")]
