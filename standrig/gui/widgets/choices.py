"""Labels for the fixed values that models use. A value with none, such as "CDAB", is shown as it is."""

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
}
