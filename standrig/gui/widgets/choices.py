"""What the forms offer. A fixed value with no label, such as "CDAB", is shown as it is."""

from collections.abc import Iterable

from standrig.base.language import N_

CHOICE_LABELS: dict[str, str] = {
    "water": N_("Water"),
    "air": N_("Air"),
    "gate": N_("Gate valve"),
    "globe": N_("Globe valve"),
    "ball": N_("Ball valve"),
    "butterfly": N_("Butterfly valve"),
    "control": N_("Control valve"),
    "safety": N_("Safety valve"),
    "check": N_("Check valve"),
    "other": N_("Other"),
    "linear": N_("Linear"),
    "equal-percentage": N_("Equal-percentage"),
    "documentation": N_("Values for the documentation"),
    "confirmation": N_("Confirming a serial valve"),
    "one-off": N_("A one-off valve"),
    "gauge": N_("Gauge"),
    "absolute": N_("Absolute"),
    "point": N_("Decimal point"),
    "comma": N_("Decimal comma"),
    "constant-p1": N_("Constant P1, falling P2"),
    "rising-p1": N_("Open outlet, rising P1"),
    "straight": N_("straight"),
    "reducer": N_("reducer"),
    "expander": N_("expander"),
    "liquid": N_("liquid at a given flow"),
    "gas": N_("gas at a given flow"),
    "system": N_("a whole system"),
}
LANGUAGE_NAMES = {"en": "English", "ru": "Русский"}
"""Each language names itself, so that it can be found from the other."""

_EVERY_VALVE = ("designation", "drawing", "serial", "kind", "dn", "end_bore")
_CONTROL_VALVE = ("rated_travel", "rated_angle", "kvy", "characteristic", "phi0")
_VALVE_FIELDS = {
    "zeta": ("full_bore", "rated_travel", "rated_angle", "zeta"),
    "kv": _CONTROL_VALVE,
    "cavitation": _CONTROL_VALVE,
    "safety": (
        "rated_travel",
        "alpha",
        "seat_diameter",
        "seat_diameter_error",
        "working_pressure",
        "set_pressure",
        "full_lift_pressure",
        "leak_limit",
    ),
    "check": ("zeta", "full_open_velocity_pressure", "controlled"),
}


def valve_fields(procedure: str) -> tuple[str, ...]:
    """Those that matter to this test."""
    return ("dn",) if procedure == "pipe" else (*_EVERY_VALVE, *_VALVE_FIELDS[procedure])


def file_kinds(suffixes: Iterable[str]) -> str:
    """A file dialog's filter."""
    return ";;".join(f"{suffix[1:].upper()} (*{suffix})" for suffix in suffixes)
