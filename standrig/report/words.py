"""The names that people read for the codes that are stored."""

from standrig.base.language import N_, translate

_NAMES = {
    "zeta": N_("Resistance coefficient ζ"),
    "pipe": N_("Pipe friction λ"),
    "kv": N_("Capacity Kv"),
    "cavitation": N_("Kv and cavitation Kc, Km"),
    "safety": N_("Safety valve α"),
    "check": N_("Check valve"),
    "running": N_("running"),
    "complete": N_("complete"),
    "aborted": N_("aborted"),
    "interrupted": N_("interrupted"),
    "draft": N_("draft"),
    "approved": N_("approved"),
    "rejected": N_("rejected"),
    "started": N_("started"),
    "resumed": N_("resumed"),
    "paused": N_("paused"),
    "continued": N_("continued"),
    "zeroed": N_("zeroed"),
    "alarm": N_("alarm"),
    "excluded": N_("excluded"),
    "restored": N_("restored"),
    "revision": N_("reduced"),
    "merged": N_("conflict settled"),
    "set aside": N_("set aside"),
    "water": N_("water"),
    "air": N_("air"),
    "documentation": N_("values for the documentation"),
    "confirmation": N_("confirming a serial valve"),
    "one-off": N_("a one-off valve"),
    "linear": N_("linear"),
    "equal-percentage": N_("equal-percentage"),
    "pass": N_("conforms"),
    "fail": N_("does not conform"),
    "forward": N_("forced open, forward"),
    "reverse": N_("forced open, reversed"),
    "scatter": N_("Scatter"),
    "flow": N_("Flow"),
    "dp": N_("ΔP"),
    "p1": N_("P1"),
    "p2": N_("P2"),
    "temperature": N_("Temperature"),
    "stroke": N_("Opening"),
    "barometer": N_("Atmospheric pressure"),
    "meter_pressure": N_("Pressure at the flowmeter"),
    "meter_temperature": N_("Temperature at the flowmeter"),
    "bore": N_("Bore"),
    "density": N_("Density"),
}
VALVE_KINDS = {
    "gate": N_("gate valve"),
    "globe": N_("globe valve"),
    "ball": N_("ball valve"),
    "butterfly": N_("butterfly valve"),
    "control": N_("control valve"),
    "safety": N_("safety valve"),
    "check": N_("check valve"),
    "other": N_("other"),
}


def name_of(code: str) -> str:
    return ": ".join(translate(_NAMES.get(part, part)) for part in code.split(": "))


def yes_or_no(value: bool | None) -> str:
    return "—" if value is None else translate(N_("yes") if value else N_("no"))
