import re
from pathlib import Path
from string import Formatter

import pytest
from babel.messages.pofile import read_po
from update_translations import ROOT, templates
from visits import every_view, visit

from srgm_app.text import LANGUAGES, language


def fields(template):
    return {name for _, name, _, _ in Formatter().parse(template) if name}


@pytest.mark.parametrize("code", LANGUAGES.keys() - {"en"})
def test_every_message_is_translated_with_its_fields(code):
    with Path(ROOT, f"srgm_app/locales/{code}.po").open("rb") as stream:
        translated = {message.id: message.string for message in read_po(stream) if message.id}
    assert translated.keys() == set(templates()), "run tools/update_translations.py"
    for source, text in translated.items():
        english, own = (source, text) if isinstance(source, str) else (source[1], text[0])
        assert own, f"untranslated: {english}"
        assert fields(own) == fields(english), english


@pytest.mark.slow
def test_no_english_sentence_is_left_on_a_japanese_page():
    app = visit()
    app.segmented_control("Visitor.language").set_value("ja").run()
    spoken = language.set("ja")  # AppTest formats the options again, outside the page's run
    try:
        for place, text in every_view(app):
            assert not re.search(r"\b[a-z]+ [a-z]+ [a-z]+\b", text), place
    finally:
        language.reset(spoken)
