"""Invents legacy fonts, by moving the glyphs of a real one to other keys.

Hundreds of fonts are in use, and we have the layouts of three. Text in invented ones teaches what
they all have in common, and what a word in the wrong font looks like.
"""

import string
from collections import Counter
from collections.abc import Iterator
from random import Random

from sinhala_g2p.conversion.sources import read_glyphs

TOKENS_PER_FONT = 200
MIN_MOVED_SHARE = 0.2  # Of the keys, in a relative of a real font.

_ASCII_KEYS = string.ascii_letters + string.punctuation
_UPPER_KEYS = bytes(range(0x80, 0x100)).decode("cp1252", "ignore").replace("\xa0", "")


def retype_in_invented_fonts(font: str, tokens: list[str], random: Random) -> Iterator[str]:
    """Yield tokens of a real font as invented ones have them, without any that stay the same."""
    font_keys = set("".join(read_glyphs(font)))
    keys = [key for key, _ in Counter("".join(tokens)).most_common() if key in font_keys]
    for start in range(0, len(tokens), TOKENS_PER_FONT):
        invent = random.choice(_INVENTORS)
        layout = str.maketrans(dict(zip(keys, invent(keys, random), strict=False)))
        for token in tokens[start : start + TOKENS_PER_FONT]:
            if (retyped := token.translate(layout)) != token:
                yield retyped


# Each of these takes a real font's keys, the commonest first, and returns the keys in their place.


def _invent_typewriter_font(keys: list[str], random: Random) -> list[str]:
    """Put the common glyphs on the keyboard, and the commonest mostly where they need no shift."""
    easy_keys = _shuffled(string.ascii_lowercase + "".join(random.sample(_ASCII_KEYS, 8)), random)
    ordered = easy_keys + _shuffled(_ASCII_KEYS, random) + _shuffled(_UPPER_KEYS, random)
    return list(dict.fromkeys(ordered))


def _invent_bilingual_encoding(keys: list[str], random: Random) -> list[str]:
    """Leave ASCII to English for as long as the upper half has room."""
    return _shuffled(_UPPER_KEYS, random) + _shuffled(_ASCII_KEYS, random)


def _invent_typesetting_font(keys: list[str], random: Random) -> list[str]:
    """Put any glyph anywhere."""
    return _shuffled(_ASCII_KEYS + _UPPER_KEYS, random)


def _invent_relative(keys: list[str], random: Random) -> list[str]:
    """Exchange some of the keys, and leave the others."""
    share = random.uniform(MIN_MOVED_SHARE, 1)
    moved = [key for key in keys if random.random() < share]
    exchanges = dict(zip(moved, _shuffled("".join(moved), random), strict=True))
    return [exchanges.get(key, key) for key in keys]


def _invent_keyboard_relative(keys: list[str], random: Random) -> list[str]:
    """Leave the keyboard as it is, and move the glyphs of the upper half."""
    upper_keys = _shuffled(_UPPER_KEYS, random)
    return [key if key.isascii() else upper_keys.pop() for key in keys]


def _shuffled(keys: str, random: Random) -> list[str]:
    return random.sample(keys, len(keys))


_INVENTORS = (
    _invent_typewriter_font,
    _invent_bilingual_encoding,
    _invent_typesetting_font,
    _invent_relative,
    _invent_keyboard_relative,
)
