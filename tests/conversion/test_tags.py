"""Conversion and the grammar agree with the table of tags."""

import pytest

from sinhala_g2p import convert
from sinhala_g2p.files.html_tags import BREAKS_LINE, HTML, TAGS

PROPERTIES = {pattern.replace("[0-9]", "1"): properties for pattern, properties in TAGS.items()}


@pytest.mark.parametrize("name", PROPERTIES)
def test_conversion_keeps_only_html_tags(name):
    converted = convert(f"<{name}>fmd;a</{name}>", "fm-abhaya")
    is_kept = converted == f"<{name}>පොත්</{name}>"
    assert is_kept == (HTML in PROPERTIES[name])


def test_conversion_keeps_a_tag_in_capitals_with_its_attributes():
    assert convert('<A href="fmd">fmd;a</A>', "fm-abhaya") == '<A href="fmd">පොත්</A>'


@pytest.mark.parametrize("name", PROPERTIES)
def test_the_grammar_separates_words_at_a_tag_that_breaks_a_line(g2p, name):
    separator = "-" if BREAKS_LINE in PROPERTIES[name] else ""
    assert g2p.phonemize(f"මම<{name}>මම") == f"mamə{separator}mamə"
