import re
from collections import defaultdict
from string import Formatter

from babel.messages.pofile import read_po

from standrig.base.language import catalogue

from .translations import ROOT, templates


def placeholders(template):
    return {(name, spec) for _, name, spec, _ in Formatter().parse(template) if name is not None}


def test_every_string_has_a_russian_translation():
    assert {text: str(file) for text, file in templates().items() if text not in catalogue("ru")} == {}


def test_no_translation_is_left_over():
    assert set(catalogue("ru")) - set(templates()) == set()


def test_translations_keep_their_placeholders():
    assert [
        text for text, russian in catalogue("ru").items() if placeholders(text) != placeholders(russian)
    ] == []


def test_no_sentence_is_left_in_english():
    def is_english(russian):
        return re.search(r"[a-z]{3,} [a-z]{3,}", re.sub(r"{.*?}", "", russian)) and not re.search(
            "[а-я]", russian
        )

    assert [russian for russian in catalogue("ru").values() if is_english(russian)] == []


def test_a_string_is_translated_in_one_catalogue_only():
    homes = defaultdict(list)
    for path in (ROOT / "standrig" / "locale" / "ru").glob("*.po"):
        with path.open("rb") as stream:
            for message in read_po(stream):
                homes[message.id].append(path.name)
    assert {text: names for text, names in homes.items() if text and len(names) > 1} == {}
