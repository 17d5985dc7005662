"""Recognises abbreviations and initials."""

import re
import unicodedata

from sinhala_g2p.normalizer.cursor import Cursor
from sinhala_g2p.normalizer.expressions import Reading
from sinhala_g2p.normalizer.numbers import read_after_unit


def read_abbreviation(cursor: Cursor, start: int) -> Reading | None:
    """The user's abbreviation, or else the longest unit or abbreviation of the language."""
    text, grammar = cursor.text, cursor.grammar
    if own := grammar.own_abbreviations.find(text, start):
        return _expand(cursor, start, *own)
    found = grammar.abbreviations.find(text, start)
    unit = grammar.units.find(text, start)
    is_unit = unit and (not found or found[1] <= unit[1])
    if unit and is_unit and (amount := read_after_unit(cursor, start, unit[1], unit[0])):
        return amount
    inflected = _read_inflected(cursor, start)
    if inflected and (not found or inflected.end > found[1]):
        return inflected
    return _expand(cursor, start, *found) if found else None


def _expand(cursor: Cursor, start: int, spoken: str, end: int) -> Reading:
    following = cursor.following(end)
    is_suffix = following.key in cursor.grammar.suffixes and not following.bracket
    if is_suffix and (following.is_glued or following.word[0] == spoken[-1]):
        spoken, end = _inflect(cursor, spoken, following.word), following.end
    cursor.heard(spoken.split())
    return Reading(start, end, "abbreviation", spoken)


def _read_inflected(cursor: Cursor, start: int) -> Reading | None:
    """An abbreviation whose last part has a suffix, as `එ.ජා.පය` does."""
    text, grammar = cursor.text, cursor.grammar
    for key, end in list(grammar.abbreviations.chains(text, start))[:0:-1]:
        last = grammar.script.word.match(text, end + 1)
        if not last or text[end] != ".":
            continue
        for cut in range(1, min(len(last[0]), 5)):
            part, suffix = last[0][:cut], last[0][cut:]
            spoken = grammar.abbreviations.get((*key, grammar.fold(part)))
            if spoken and grammar.fold(suffix) in grammar.suffixes:
                spoken = _inflect(cursor, spoken, suffix)
                return Reading(start, last.end(), "abbreviation", spoken)
    return None


def _inflect(cursor: Cursor, spoken: str, suffix: str) -> str:
    """The suffix may repeat the last letter of the word: පක්ෂය and යට make පක්ෂයට."""
    if suffix[0] == spoken[-1]:
        return spoken + suffix[1:]
    grammar = cursor.grammar
    attached = grammar.suffixes.get(suffix) or grammar.suffixes[grammar.fold(suffix)]
    return grammar.wording.inflect(spoken, suffix, attached)


def read_initials(cursor: Cursor, word: re.Match[str]) -> Reading | None:
    """Letter names or single syllables with dots, said as they stand."""
    text, grammar = cursor.text, cursor.grammar
    if not text.startswith(".", word.end()):
        return None
    parts: list[str] = []
    names = 0
    end = word.start()
    part: re.Match[str] | None = word
    while part:
        is_name = grammar.fold(part[0]) in grammar.initials
        is_spaced = part.start() > end
        has_dot = text.startswith(".", part.end())
        if not (is_name or (_is_one_syllable(part[0]) and not is_spaced)):
            break
        if is_spaced and not (has_dot and names == len(parts)):
            break
        parts.append(part[0])
        names += is_name
        end = part.end() + has_dot
        part = grammar.script.word.match(text, end + text.startswith(" ", end)) if has_dot else None

    if len(parts) == 1:
        # After a letter name with no dot, this is the end of an acronym and of its sentence.
        ends_acronym = bool(cursor.previous) and cursor.previous[0] in grammar.initials
        is_doubtful = grammar.fold(word[0]) in grammar.doubtful_initials
        is_chain = names == 1 and not ends_acronym and not is_doubtful
    else:
        is_chain = len(parts) > 2 or (bool(parts) and (names == 2 or text[end - 1] == "."))
    if not is_chain:
        return None
    return Reading(word.start(), end, "letters", " ".join(parts))


def _is_one_syllable(word: str) -> bool:
    """Whether the word is one letter or conjunct, with its signs."""
    if len(word) > 8:
        return False
    letters = sum(unicodedata.category(character) == "Lo" for character in word)
    viramas = sum(unicodedata.combining(character) == 9 for character in word)
    return letters - viramas == 1 and unicodedata.combining(word[-1]) != 9
