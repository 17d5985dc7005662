"""Defines the fields that a format's templates can hold.

`standard_fields` gives the ones below. The examples are for the second item of the line `අද 25.`,
a number that is spoken as two words.

    Field           Example      Meaning
    $line           1            The number of the line, from 1
    $sentence       1            The number of the sentence in its line, from 1
    $index          2            The number of the item in its sentence, from 1
    $start, $end    3, 5         The item's offsets in its line, in code points
    $kind           number       The item's kind, as in `Item.kind`
    $break                       `phrase` or `sentence`, if one ends with the item
    $text           25           The item as it is written
    $mark           25           As `$text`, but decoration such as ===== is the mark it is read as
    $space                       The white space before the item, or in `line_end` after the last
                                 one. Only the first template that asks for it gets it.
    $sentence_text  අද 25.       In `sentence_start`, the sentence as it is written
    $line_text      අද 25.       The line as it is written
    $line_phonemes  adə wisi paha.  The line as `phonemize` writes it

These word fields have a value for each spoken word, and are empty for an item that has none:

    $words          විසි පහ              The words as `normalize` writes them
    $pronunciation  wisi paha            The phonemes, with the separators that the options ask for
    $phonemes       w i s i | p a h a    The phonemes one by one
    $syllables      wi.si pa.ha          The syllables
    $stress         10 10                A digit for each syllable: 1 primary, 2 secondary, 0 none

A word field joins all of an item's words, so two such fields cannot be interleaved. `$text` can
have spaces in it.

A format can add a `TemplateField` of its own, or use one in place of a standard field, as
`jsonl.py` and `conllu.py` do. One format can use up to six different word fields.
"""

from collections.abc import Callable
from typing import NamedTuple

from sinhala_g2p._native.formats import Escaper, FieldSource
from sinhala_g2p.text.kinds import BOUNDARIES, PUBLIC_KINDS

NO_ESCAPES = Escaper({})
STRESS_DIGITS = ("0", "1", "2")


class TemplateField(NamedTuple):
    """Says where a field's value comes from, and how it is written.

    The escaper applies to what comes from the input and to phonemes. The strings that are given
    here are not escaped.
    """

    source: FieldSource
    escaper: Escaper = NO_ESCAPES

    # The text for each value of ITEM_KIND, ITEM_BOUNDARY or TOUCHES_NEXT_ITEM (no, and then yes).
    choices: tuple[str, ...] = ()

    # These are for the word fields: WORD_SPELLING, WORD_PRONUNCIATION and WORD_SYLLABLES.
    between_words: str = " "
    before_word: str = ""
    after_word: str = ""

    # These are for WORD_SYLLABLES alone.
    between_syllables: str = ""
    between_phonemes: str = ""  # Within one syllable.
    # What goes before a syllable with no stress, with primary stress and with secondary stress.
    stress_marks: tuple[str, str, str] = ("", "", "")
    has_phonemes: bool = True  # If not, only the separators and the stress marks are written.


def boundary_field(describe: Callable[[str | None], str]) -> TemplateField:
    """Return a field for what ends with an item. `describe` gets "phrase", "sentence" or None."""
    return TemplateField(FieldSource.ITEM_BOUNDARY, choices=tuple(map(describe, BOUNDARIES)))


def standard_fields(escaper: Escaper) -> dict[str, TemplateField]:
    """Return the fields that this module's docstring lists, by name, with a format's escapes."""
    return {
        "line": TemplateField(FieldSource.LINE_NUMBER),
        "sentence": TemplateField(FieldSource.SENTENCE_NUMBER),
        "index": TemplateField(FieldSource.ITEM_NUMBER),
        "start": TemplateField(FieldSource.ITEM_START),
        "end": TemplateField(FieldSource.ITEM_END),
        "kind": TemplateField(FieldSource.ITEM_KIND, choices=PUBLIC_KINDS),
        "break": boundary_field(lambda boundary: boundary or ""),
        "text": TemplateField(FieldSource.ITEM_TEXT, escaper),
        "mark": TemplateField(FieldSource.ITEM_MARK, escaper),
        "space": TemplateField(FieldSource.SPACE_BEFORE_ITEM, escaper),
        "sentence_text": TemplateField(FieldSource.SENTENCE_TEXT, escaper),
        "line_text": TemplateField(FieldSource.LINE_TEXT, escaper),
        "line_phonemes": TemplateField(FieldSource.LINE_PHONEMES, escaper),
        "words": TemplateField(FieldSource.WORD_SPELLING, escaper),
        "pronunciation": TemplateField(FieldSource.WORD_PRONUNCIATION, escaper),
        "phonemes": TemplateField(
            FieldSource.WORD_SYLLABLES,
            escaper,
            between_words=" | ",
            between_syllables=" ",
            between_phonemes=" ",
        ),
        "syllables": TemplateField(FieldSource.WORD_SYLLABLES, escaper, between_syllables="."),
        "stress": TemplateField(
            FieldSource.WORD_SYLLABLES, escaper, stress_marks=STRESS_DIGITS, has_phonemes=False
        ),
    }
