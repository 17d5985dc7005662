"""The classes of characters that are the same whichever language is read.

A text can quote another script, so the stops and numerals that any language lists in its settings
count in all of them.
"""

from sinhala_g2p.files.language_data import character_range, characters_of_every_language

ZERO_WIDTH_JOINER = "\u200d"
INVISIBLE = (
    "\xad\u034f\u061c\ufeff"  # Soft hyphen, grapheme joiner, Arabic letter mark, byte-order mark.
    + character_range(0x200B, 0x200F)  # Zero-width characters, and marks of direction.
    + character_range(0x202A, 0x202E)  # Embeddings and overrides of direction.
    + character_range(0x2060, 0x2069)  # Word joiner, invisible operators, and isolates.
)

LINE_BREAKS = "\n\r"
BLANKS = " \t\xa0\u1680\u202f\u205f\u3000" + character_range(0x2000, 0x200A)

_LANGUAGE_STOPS = characters_of_every_language("stops")
# The marks that end a sentence, and those that end a phrase within one.
STOPS = frozenset(".!?…।॥。！？‼⁇⁈⁉" + _LANGUAGE_STOPS)
PAUSES = frozenset(",;:()[]{}—–|•·、，；：")
PUNCTUATION = (
    "!\"'()*,-./:;<>?[\\]^_{|}¡«´·»¿।॥"
    + _LANGUAGE_STOPS
    + "、。〈〉《》「」『』【】！（），：；？"
    + character_range(0x2010, 0x2027)  # Dashes, quotation marks and bullets.
    + character_range(0x2032, 0x205E)  # The rest of the General Punctuation block.
)

LATIN_LETTERS = (
    character_range(ord("A"), ord("Z"))
    + character_range(ord("a"), ord("z"))
    + character_range(0xC0, 0xD6)  # Letters with diacritics. The gaps are × and ÷.
    + character_range(0xD8, 0xF6)
    + character_range(0xF8, 0x24F)
)
COMBINING_ACCENTS = character_range(0x300, 0x36F)

# Noncharacters that mark a forced reading. `grammar/say-as.grammar` says what each is for.
SAY_AS_MARKERS = character_range(0xFDE0, 0xFDE7)

# The characters that stand for a number and are not decimal digits.
NUMERALS = (
    "¼½¾²³¹⁰⓪"
    + character_range(0x2074, 0x2079)  # Superscripts.
    + character_range(0x2080, 0x2089)  # Subscripts.
    + character_range(0x2150, 0x215E)  # Fractions.
    + character_range(0x2160, 0x217F)  # Roman numerals.
    + character_range(0x2460, 0x249B)  # Numbers in circles, in brackets or with a dot.
    + character_range(0x24F5, 0x24FF)
    + character_range(0x2776, 0x2793)
    + characters_of_every_language("numerals")
)
