"""Makes the form of an abbreviation, for `abbreviations.tsv` and for units that are said alone."""

from collections.abc import Sequence

from sinhala_g2p.text.grammar.gazetteer import Form
from sinhala_g2p.words.script import Script


def abbreviation_form(written: str, spoken: str, tags: Sequence[str], script: Script) -> Form:
    """Return an abbreviation's form, with the tag `other` unless it starts with a word and a dot.

    Most do start so, and the tag lets the grammar look for the rest apart from them.
    """
    first_part, dot, _ = written.partition(".")
    if not (dot and script.is_word(first_part)):
        tags = ["other", *tags]
    return Form("Abbreviation", written, spoken, tags=tuple(tags))
