"""What a column's heading says: its role, its unit, and whether a pressure is gauge or absolute."""

import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, get_args

from standrig.base.units import Kind, Reference, Unit, find_pressure_unit, find_unit

ColumnRole = Literal[
    "sample", "opening", "sweep", "p1", "p2", "dp", "t", "q", "g", "volume", "time", "stated", "remark"
]  # fmt: skip
ROLES: tuple[ColumnRole, ...] = get_args(ColumnRole)
KINDS: dict[ColumnRole, tuple[Kind, ...]] = {
    "opening": ("percent", "length", "angle"),
    "p1": ("pressure",),
    "p2": ("pressure",),
    "dp": ("pressure",),
    "t": ("temperature",),
    "q": ("volume_flow", "mass_flow", "normal_flow"),
    "g": ("mass_flow", "volume_flow", "normal_flow"),
    "volume": ("volume",),
    "time": ("time",),
}

_TO_LATIN = str.maketrans("авекмнорстух", "abekmhopctyx")
_NOT_A_READING = re.compile(
    r"№|\bno\b|номер|number|\bmean\b|average|средн|alarm|эталон|\bref|атмосф|atmosph|баромет|baromet|ambient|\broom\b"
    r"|окруж|помещен|скоростно|velocity|насыщ|vapou?r|погрешн|error|setpoint|уставк|design|расчетн|documented|predict"
)
_DERIVED_SYMBOL = re.compile(r"\b(?:[δd] ?q|q ?_?(?:ref|э\w*)|δ ?ζ|ρ\w*|pv|re)\b")
_PRESSURE = r"(?:давлен|pressure|\b[pр]\b)"
_WORDS: tuple[tuple[ColumnRole, str], ...] = (
    ("remark", r"remark|comment|\bnotes?\b|примечан|коммент"),
    ("stated", r"коэф|coefficient|пропускн|capacity"),
    (
        "dp",
        r"перепад|потер\w* давлен|разност\w* давлен|\bdrop\b|\bloss\b|differential|delta ?p|pressure diff",
    ),
    ("t", r"темпер|\btemp"),
    ("g", r"массов\w* расход|mass ?flow"),
    ("q", r"расход|flow"),
    ("p1", rf"(?=.*{_PRESSURE}).*(?:\bдо\b|перед|\bвх|inlet|upstream|before)|^(?:inlet|upstream|[pр] ?вх)\b"),
    (
        "p2",
        rf"(?=.*{_PRESSURE}).*(?:после|\bза\b|\bвых|outlet|downstream|after)"
        r"|^(?:outlet|downstream|[pр] ?вых)\b",
    ),
    ("opening", r"откры|\bход\b|угол|подъ[её]м|положени|opening|travel|stroke|\blift|angle|position"),
    ("sample", r"образ[ец]|sample|specimen"),
    ("sweep", r"sweep|repeat|cycle|сери[яи]|повтор|цикл|проход"),
    ("volume", r"объ[её]м|volume"),
    ("time", r"врем|дата|time|date|x value"),
)
_SYMBOLS: tuple[tuple[ColumnRole, str], ...] = (
    ("dp", r"[δd∆△] ?p\d?"),
    ("p1", r"p ?1"),
    ("p2", r"p ?2"),
    ("stated", r"kv|ζ|ξ|zeta|α[12]?|alpha|λ"),
    ("q", r"q[v1]?"),
    ("g", r"g|qm"),
    ("t", r"t[12]?"),
    ("time", r"τ|tau"),
    ("opening", r"h|φ"),
    ("volume", r"v"),
)
_REFERENCES: dict[Reference, str] = {
    "gauge": r"(?<![^\W\d_])(?:изб\w*\.?|gauge|gage|маном\w*\.?)(?!\w)|\(g\)",
    "absolute": r"(?<![^\W\d_])(?:абс\w*\.?|abs(?:olute)?\.?)(?!\w)|\(a\)",
}
_ENCLOSED = re.compile(r"[\[(]([^\[\]()]*)[\])]")


@dataclass(frozen=True)
class Heading:
    text: str
    name: str
    """Without the unit."""
    unit_text: str = ""
    role: ColumnRole | None = None

    def unit(self, *kinds: Kind) -> Unit | None:
        pressure = find_pressure_unit(self.unit_text) if "pressure" in kinds else None
        return pressure[0] if pressure else find_unit(self.unit_text, *kinds)

    @property
    def reference(self) -> Reference | None:
        said = [name for name, words in _REFERENCES.items() if re.search(words, self.text, re.IGNORECASE)]
        pressure = find_pressure_unit(self.unit_text)
        return said[0] if len(said) == 1 else pressure[1] if pressure else None

    @property
    def is_derived(self) -> bool:
        return bool(_DERIVED_SYMBOL.search(_plain(self.name)))


def is_unit(cell: str) -> bool:
    text = _without_reference(cell).strip(" []()")
    return text in ("", "-", "–", "—") or _is_unit(text)


@lru_cache(maxsize=4096)
def read_heading(text: str) -> Heading:
    text = " ".join(text[:300].split())
    with suppress(UnicodeError):
        text = text.encode("cp1252").decode()  # Historians write "Â°C".
    bare = _without_reference(text)
    name, unit = next(((n, u) for n, u in _splits(bare) if _is_unit(u) and n), (bare, ""))
    if not unit and (enclosed := re.fullmatch(r"(.+?)\s*\[([^\[\]]+)\]", bare)):
        name, unit = enclosed[1], enclosed[2]
    heading = Heading(text, name.strip(" ,;:"), unit)
    return Heading(text, heading.name, unit, _role_of(heading))


def _without_reference(text: str) -> str:
    for words in _REFERENCES.values():
        text = re.sub(words, "", text, flags=re.IGNORECASE)
    return " ".join(re.sub(r"[\[(][\s,.]*[\])]", "", text).split()).strip(" ,")


def _is_unit(text: str) -> bool:
    return bool(text and (find_unit(text) or find_pressure_unit(text) or find_unit(text, "temperature")))


def _splits(text: str) -> Iterator[tuple[str, str]]:
    """Ways to part a name from its unit, the surest first."""
    for match in reversed(list(_ENCLOSED.finditer(text))):
        yield f"{text[: match.start()]}{text[match.end() :]}".strip(), match[1].strip(" ,")
    for match in re.finditer(",", text):
        yield text[: match.start()], text[match.end() :].strip()
    for match in re.finditer(r"[ _]|(?=[%°])", text):
        # A lone letter after a name is its symbol, as in "Opening h".
        if len(unit := text[match.end() :]) > 1 or not unit.isalpha():
            yield text[: match.start()], unit


def _plain(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold().replace("∆", "δ").replace("_", " ")


def _role_of(heading: Heading) -> ColumnRole | None:
    name = _plain(heading.name)
    # Latin letters stray into Russian words, and Russian ones into symbols.
    russian = re.sub(
        r"\w*[а-я]\w*", lambda word: word[0].translate({v: k for k, v in _TO_LATIN.items()}), name
    )
    latin = name.translate(_TO_LATIN)
    role = next((role for role, words in _WORDS if any(re.search(words, n) for n in (russian, latin))), None)
    if role not in ("sample", "sweep") and (_NOT_A_READING.search(russian) or heading.is_derived):
        return None
    role = role or next(
        (role for role, symbol in _SYMBOLS if re.search(rf"(?<!\w)(?:{symbol})(?!\w)", latin)), None
    )
    if (
        role == "t"
        and not re.search("темпер|temp", russian)
        and heading.unit("time")
        and not heading.unit_text[0].isupper()
    ):
        return "time"
    if role in ("q", "g") and (unit := heading.unit(*KINDS[role])):
        return "g" if unit.kind == "mass_flow" else "q"
    if (
        role in ("volume", "opening")
        and heading.unit_text
        and not heading.unit(*KINDS[role])
        and len(name) < 2
    ):
        return None
    return role
