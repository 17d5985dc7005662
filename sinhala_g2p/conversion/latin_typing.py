"""Converts a language that is typed in Latin letters, such as `mama gedara yanawa`, to its own.

The extension converts the words. This module keeps addresses, markup and a program's placeholders
away from it, and gives it the entries of a user's lexicon.
"""

import re
from collections.abc import Mapping, Sequence
from functools import cache

from sinhala_g2p._native.transliteration import COSTS_PER_NAT, Replacements, Transliterator
from sinhala_g2p.conversion.typing_model import load_typing_model
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.files.tables.loading import stream_table
from sinhala_g2p.words.language import load_language
from sinhala_g2p.words.settings import Table

# What is copied as it is. An address can only start where a run of its characters does, which
# keeps the time linear.
_KEPT = rb"""
      (?<![\w.+@-]) (?:
          (?: [A-Za-z]+:// | www\. ) [!-~]*                     # A web address.
        | [\w.+-]* @ [\w.-]+                                    # An e-mail address, or a handle.
        | [\w-] [\w.-]* \. (?: com|org|net|gov|edu|info|io|lk|tv|co\.in|co\.uk
            | pdf|docx?|xlsx?|txt|csv|json|html?|jpe?g|png|mp3|mp4|wav|zip|exe|py|js
          ) (?![A-Za-z]) (?: /[!-~]* )?                         # A site or a file.
        | \#\w+ | [:;] -? [DPpOo] \b | [xX]D \b                 # A hashtag, or an emoticon.
      )
    | </?[A-Za-z][^<>\n]*> | &\#?\w+;                           # A tag, or a character reference.
    | `[^`\n]*` | \]\([^()\s]*\)                                # Markdown's code or link target.
    | (?<![0-9]) %[sdf] \b | \{[\w.:]*\} | \\[nrt]              # A placeholder.
    | \x1b \[ [0-9;]* [A-Za-z]                                  # A terminal's colour code.
"""

# Each of those has one of these. Most lines have none, and this is far faster to search for.
_SIGN_OF_KEPT = re.compile(rb"[@#:;<&`\]%{\\\x1b]|\.[!-~]|www|[xX]D")

# Text is taken to be typed in a language if this share of its words are converted, and if each of
# its letters costs at most so many nats. Those of other languages cost more.
_MIN_SHARE_CONVERTED = 0.6
_MAX_COST_PER_LETTER = 2.75
_MIN_WORDS = 2


class LatinConverter:
    """Converts UTF-8 that is typed in one language. Threads can share it.

    `names` has what to write for each entry of a lexicon, which is nothing if it is to stay.
    """

    def __init__(self, lang: str, names: Mapping[str, str]) -> None:
        words = {key: text for key, text in names.items() if key.isascii() and key.isalpha()}
        self._transliterator = Transliterator(load_typing_model(lang), Replacements(words))
        self._phrases = {key.encode(): text for key, text in names.items() if key not in words}
        pattern = b"(?P<kept>" + _KEPT + b")"
        if self._phrases:
            keys = b"|".join(map(_pattern_of, sorted(self._phrases, key=len, reverse=True)))
            pattern = rb"(?<![A-Za-z]) (?:" + keys + rb") (?![A-Za-z]) |" + pattern
        self._special = re.compile(pattern, re.VERBOSE)

    def convert(self, data: bytes) -> bytes:
        if not self._phrases and not _SIGN_OF_KEPT.search(data):
            return self._transliterator.convert(data)
        parts: list[bytes] = []
        position = 0
        for match in self._special.finditer(data):
            before = self._transliterator.convert(data[position : match.start()])
            parts += before, self._written_for(match)
            position = match.end()
        parts.append(self._transliterator.convert(data[position:]))
        return b"".join(parts)

    def _written_for(self, match: re.Match[bytes]) -> bytes:
        typed = match.group()
        if match.lastgroup == "kept":
            return typed
        return self._phrases[typed if typed in self._phrases else typed.lower()].encode() or typed

    def cost_per_letter(self, data: bytes) -> float | None:
        """Return the cost of a text in nats, or None if too few of its words are converted."""
        totals = self._transliterator.count(self._special.sub(b" ", data))
        words = totals["words"]
        if words < _MIN_WORDS or totals["native_words"] < _MIN_SHARE_CONVERTED * words:
            return None
        return totals["cost"] / COSTS_PER_NAT / totals["letters"]


def _pattern_of(key: bytes) -> bytes:
    """Return the pattern for an entry of a lexicon. One in small letters also covers capitals."""
    return b"(?i:" + re.escape(key) + b")" if key.islower() else re.escape(key)


@cache
def plain_converter(lang: str) -> LatinConverter:
    """Return the converter with no lexicon, which keeps its cache from one text to the next."""
    return LatinConverter(lang, {})


def make_latin_converter(lang: str, lexicons: Sequence[Table], files: FileLoader) -> LatinConverter:
    """Return a converter that writes a lexicon's respellings, and leaves its other entries."""
    names: dict[str, str] = {}
    for lexicon in lexicons:
        script = load_language(lang).script
        rows = list(stream_table(lexicon, "lexicon", files, lambda row: row))
        for row in reversed(rows):  # A word's first reading wins.
            if re.search("[A-Za-z]", row.key):
                names[row.key] = row.value if script.is_in(row.value) else ""
    return LatinConverter(lang, names) if names else plain_converter(lang)


def cost_as_typing(data: bytes, lang: str) -> float | None:
    """Return the cost of each letter of a text as typed in a language, or None if it is not so."""
    cost = plain_converter(lang).cost_per_letter(data)
    return cost if cost is not None and cost <= _MAX_COST_PER_LETTER else None
