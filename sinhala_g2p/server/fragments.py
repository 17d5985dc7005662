"""Hides the letters of a text that look like words but are never said, so that none is reviewed.

Such a fragment is a part of an expression: the ව of පෙ.ව., or the ක්ම of 3ක්ම.
"""

import io
import re

from sinhala_g2p.results import Item
from sinhala_g2p.text.reader import Reader
from sinhala_g2p.words.script import Script

# This takes the place of each hidden letter. It is a letter too, so that a word list keeps the
# look of one, but it is no letter of a language that has expressions.
_PLACEHOLDER = "x"
# A tab ends a piece as a line does, or a listed word and its count could be read as one expression.
_PIECE = re.compile(r"[^\t\n]+[\t\n]*|[\t\n]+")
_PLAIN_KINDS = ("word", "punctuation", "foreign")
_SHORTENED_KINDS = ("abbreviation", "letters")  # Their parts are no words, even if said as written.


def hide_fragments(text: str, reader: Reader) -> str:
    """Return a text of the same length, with a placeholder for each letter of its fragments."""
    script = reader.language.script
    hidden = io.StringIO()
    for match in _PIECE.finditer(text):
        piece = match.group()
        position = 0
        for item in reader.analyze(piece):
            if item.kind not in _PLAIN_KINDS:
                hidden.write(piece[position : item.start])
                hidden.write(_hide_in_expression(item, script))
                position = item.end
        hidden.write(piece[position:])
    return hidden.getvalue()


def _hide_in_expression(item: Item, script: Script) -> str:
    """Return an expression's text with only its whole words left, such as the name of a month."""
    whole_words = () if item.kind in _SHORTENED_KINDS else item.words

    def hide(letters: re.Match[str]) -> str:
        return letters[0] if letters[0] in whole_words else _PLACEHOLDER * len(letters[0])

    return script.word.sub(hide, item.text)
