"""The placeholders of a program are reported, and not said."""

import pytest

from sinhala_g2p import G2PError, Phonemizer

PRINTF_FORMS = ["%s", "%d", "%1$s", "%.2f", "%-10s", "%(name)s", "%@", "%2$@", "%lld", "$%.2f"]
FIELDS = ["{name}", "{0}", "{}", "{{name}}", "${name}", "%{count}", "{0:.2f}", "$NAME", "%NAME%"]
ESCAPES = [r"\n", r"\t", r"\u0dc3", r"\ufeff", r"\x41"]


@pytest.mark.parametrize("english", [False, True])
@pytest.mark.parametrize(("lang", "word"), [("si", "අද"), ("ta", "இன்று")])
def test_a_placeholder_is_one_foreign_item_and_an_error(lang, word, english):
    g2p = Phonemizer(lang, english=english)
    strict = Phonemizer(lang, english=english, foreign="error")
    for placeholder in [*PRINTF_FORMS, *FIELDS, *ESCAPES]:
        text = f"{word} {placeholder} {word}"
        _, item, _ = g2p.analyze(text)
        assert (item.kind, item.text) == ("foreign", placeholder)
        with pytest.raises(G2PError, match="cannot say"):
            strict.phonemize(text)


@pytest.mark.parametrize("text", ["50%ක්", "5 %", "%5", "{අද}", "{1, 2}", "$5", "US$ 5", "$USD 5"])
def test_amounts_and_real_words_are_no_placeholders(g2p, text):
    assert "foreign" not in [item.kind for item in g2p.analyze(text)]
