"""The language in force, and its catalogue of translations."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from importlib.resources import files
from typing import Literal

Language = Literal["en", "ru"]
LANGUAGES: tuple[Language, ...] = ("en", "ru")

_chosen: Language = "en"
_override: ContextVar[Language | None] = ContextVar("language", default=None)


def current_language() -> Language:
    return _override.get() or _chosen


def set_language(language: Language) -> None:
    """Choose the language of the whole process."""
    global _chosen
    _chosen = language


@contextmanager
def using_language(language: Language) -> Iterator[None]:
    """Speak another language in this thread alone, as when writing a document."""
    token = _override.set(language)
    try:
        yield
    finally:
        _override.reset(token)


def system_language() -> Language:
    import locale
    import os

    names = (os.environ.get(name) for name in ("LC_ALL", "LC_MESSAGES", "LANG"))
    # Windows sets none of these and names its locale "Russian_Russia".
    name = next(filter(None, names), None) or locale.getlocale()[0] or ""
    return "ru" if name.lower().startswith("ru") else "en"


@cache
def catalogue(language: Language) -> dict[str, str]:
    if language == "en":
        return {}
    from babel.messages.pofile import read_po

    translations: dict[str, str] = {}
    for part in sorted((files("standrig") / "locale" / language).iterdir(), key=lambda file: file.name):
        with part.open("rb") as stream:
            translations |= {str(m.id): str(m.string) for m in read_po(stream) if m.id and m.string}
    return translations


def translate(template: str) -> str:
    return catalogue(current_language()).get(template, template)


def N_(template: str) -> str:
    """Mark a string for the catalogue without translating it yet."""
    return template
