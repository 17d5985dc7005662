"""Turns an American dictionary into Sri Lankan English, with Sinhala's loanwords as evidence.

A word's letters are aligned with its phones, to make segments such as `t:T a:AE1 b:B l:L e:AH0
t:T`. The rules of `accent.tsv` give each segment a default reading, and perhaps some others. If
Sinhala news often has a word that sounds like one combination of those readings, that combination
wins.
"""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, combinations, product
from typing import NamedTuple

import regex

from sinhala_g2p.learning.alignment import align_entries
from sinhala_g2p.rules.lexicon_entry import LexiconEntry
from sinhala_g2p.words.models.contexts import Phonemes

MAX_CHANGES = 3  # The segments of one word that may differ from their default readings.
CHANGE_PENALTY = 0.3  # What each such change multiplies a loanword's count by.
MIN_EVIDENCE = 0.5  # A loanword's count must still be greater than this after the penalties.
# Lengths, in segments. A short word could match by chance if its stressed sounds were changed.
MIN_LONG_WORD_LENGTH = 7
MIN_MEDIUM_WORD_LENGTH = 5
MIN_STEM_LENGTH = 4
VOWEL_LETTERS = frozenset("aeiouy")
WORD_EDGE = "#"

# The shorthands in the patterns of `accent.tsv`.
_MACROS = {"~": "[a-z']*", "Vow": r"\S+\d", "Con": r"\S+[A-Z]", "^": WORD_EDGE, "$": WORD_EDGE}
# Two pronunciations of a loanword count as the same if they differ only in these ways.
_FOLDING_RULES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in [
        ("ʳ", ""),
        ("ə(?!ː)", "a"),
        ("(?<=[ie])(ː?)j(?=[aeiouæə])|(?<=[uo])(ː?)w(?=[aeiouæə])", r"\1\2"),
        ("(?<=[^aeiouæː])j(?=u)", "i"),
        ("(?<=a)j(?=[aeiouæə])", "i"),
        ("(?<=a)w(?=[aeiouæə])", "u"),
        (r"([^aeiouæː])\1", r"\1"),
    ]
]

_Stem = tuple[str, ...]


class _AccentRule(NamedTuple):
    """One row of `accent.tsv`."""

    segment: re.Pattern[str]
    context: "regex.Pattern[str]"  # Matches at the segment, in the text of the word's segments.
    readings: list[Phonemes]  # The default comes first.


class Accent:
    """Converts pronunciations by the rows of `accent.tsv`, and by the counts of Sinhala words."""

    def __init__(
        self, table: Iterable[Sequence[str]], sinhala_words: Iterable[tuple[Phonemes, int]]
    ) -> None:
        self._rules = [_parse_rule(*cells) for cells in table]
        self._rules_by_segment: dict[str, list[_AccentRule]] = {}  # Filled as segments are met.
        self._sinhala_counts: Counter[str] = Counter()  # By folded phonemes.
        for phonemes, count in sinhala_words:
            self._sinhala_counts[_fold([phonemes])] += count

    def convert(self, american: Sequence[LexiconEntry]) -> list[LexiconEntry]:
        """Return the entries in the accent.

        A word that is not itself a loanword follows the longest loanword that it starts with.
        """
        segments_by_word = _segment_words(american)
        options_by_word = {
            word: list(self._possible_readings(segments))
            for word, segments in segments_by_word.items()
        }
        defaults = {_fold(_default_readings(options)) for options in options_by_word.values()}
        loanwords: dict[_Stem, list[Phonemes]] = {}
        for word, segments in segments_by_word.items():
            if readings := self._find_loanword(segments, options_by_word[word], defaults):
                loanwords.setdefault(_stem(segments), readings)

        converted = []
        for word, segments in segments_by_word.items():
            options = options_by_word[word]
            readings = _default_readings(options)
            for position, reading in enumerate(_inherited_readings(_stem(segments), loanwords)):
                if reading in options[position]:
                    readings[position] = reading
            converted.append(LexiconEntry(word, tuple(chain.from_iterable(readings))))
        return converted

    def _possible_readings(self, segments: Sequence[str]) -> Iterator[list[Phonemes]]:
        """Yield the readings of each segment, by the first rule that fits it."""
        text = "".join(segment + " " for segment in [WORD_EDGE, *segments, WORD_EDGE])
        position = len(WORD_EDGE) + 1
        for segment in segments:
            rules = self._rules_for(segment)
            yield next(rule.readings for rule in rules if rule.context.match(text, position))
            position += len(segment) + 1

    def _rules_for(self, segment: str) -> list[_AccentRule]:
        if segment not in self._rules_by_segment:
            rules = [rule for rule in self._rules if rule.segment.fullmatch(segment)]
            self._rules_by_segment[segment] = rules
        return self._rules_by_segment[segment]

    def _find_loanword(
        self, segments: Sequence[str], options: Sequence[list[Phonemes]], defaults: set[str]
    ) -> list[Phonemes] | None:
        """Return the readings that Sinhala words best support, or None if they support none.

        A word is never changed to sound as another English word does by default.
        """
        penalties = _change_penalties(segments)
        changeable = [position for position, penalty in enumerate(penalties) if penalty > 0]
        best = None
        best_evidence = MIN_EVIDENCE
        for changed, readings in _variants(options, changeable):
            folded = _fold(readings)
            if changed and folded in defaults:
                continue
            penalty = math.prod(penalties[position] for position in changed)
            evidence = self._sinhala_counts[folded] * penalty
            if evidence > best_evidence:
                best = readings
                best_evidence = evidence
        return best


def _default_readings(options: Iterable[list[Phonemes]]) -> list[Phonemes]:
    return [default for default, *_ in options]


def _variants(
    options: Sequence[list[Phonemes]], changeable: Sequence[int]
) -> Iterator[tuple[tuple[int, ...], list[Phonemes]]]:
    """Yield each way to read a word with few changes: the changed positions, and the readings."""
    defaults = _default_readings(options)
    for change_count in range(MAX_CHANGES + 1):
        for changed in combinations(changeable, change_count):
            for alternatives in product(*(options[position][1:] for position in changed)):
                readings = defaults.copy()
                for position, reading in zip(changed, alternatives, strict=True):
                    readings[position] = reading
                yield changed, readings


def _change_penalties(segments: Sequence[str]) -> list[float]:
    """Return the factor for changing each segment's reading, which is 0 if it may not change."""
    vowels = [segment for segment in segments if segment[-1].isdigit()]
    if len(segments) >= MIN_LONG_WORD_LENGTH:
        stable_penalty = CHANGE_PENALTY
    elif len(segments) >= MIN_MEDIUM_WORD_LENGTH and len(vowels) > 1:
        stable_penalty = CHANGE_PENALTY**4
    else:
        stable_penalty = 0
    # An unstressed vowel, an r and an ng vary freely in a word of any length.
    return [
        CHANGE_PENALTY if segment.endswith(("0", ":R", ":NG")) else stable_penalty
        for segment in segments
    ]


def _inherited_readings(stem: _Stem, loanwords: Mapping[_Stem, list[Phonemes]]) -> list[Phonemes]:
    """Return the readings of a word's first segments, from the longest loanword it starts with.

    An ending can change the loanword's last sound, so a longer word does not inherit that one.
    """
    if stem in loanwords:
        return loanwords[stem]
    for end in range(len(stem) - 1, MIN_STEM_LENGTH - 1, -1):
        if stem[:end] in loanwords:
            return loanwords[stem[:end]][:-1]
    return []


def _fold(readings: Iterable[Phonemes]) -> str:
    """Return a word's phonemes as one string, without the differences that do not count."""
    text = "".join(chain.from_iterable(readings))
    for pattern, replacement in _FOLDING_RULES:
        text = pattern.sub(replacement, text)
    return text


def _stem(segments: Iterable[str]) -> _Stem:
    """Return segments with only their first letters, since an ending can take silent ones away."""
    stem = []
    for segment in segments:
        letters, _, phone = segment.partition(":")
        stem.append(letters[0] + phone)
    return tuple(stem)


def _parse_rule(left: str, segment: str, right: str, readings: str) -> _AccentRule:
    before = f"(?<=(?:^| ){_expand_macros(left)} )" if left else ""
    after = f"(?:{_expand_macros(right)}) " if right else ""
    return _AccentRule(
        segment=re.compile(_expand_macros(segment)),
        context=regex.compile(rf"{before}\S+ {after}"),
        readings=[tuple(reading.strip("∅").split()) for reading in readings.split(", ")],
    )


def _expand_macros(pattern: str) -> str:
    return re.sub(r"~|Vow|Con|^\^|\$", lambda macro: _MACROS[macro[0]], pattern)


def _segment_words(american: Sequence[LexiconEntry]) -> dict[str, list[str]]:
    """Align each word with its phones, and return its segments."""
    entries = [LexiconEntry(word, tuple(_split_er(phones))) for word, phones in american]
    return {
        entry.spelling: _segments(entry.spelling, outputs)
        for entry, outputs in zip(entries, align_entries(entries), strict=True)
    }


def _split_er(phones: Iterable[str]) -> Iterator[str]:
    """Yield the phones with an R after each ER, so that the r can have its own reading."""
    for phone in phones:
        yield phone
        if phone.startswith("ER"):
            yield "R"


def _segments(word: str, outputs: Sequence[Phonemes]) -> list[str]:
    """Return a segment for each phone of an aligned word.

    A silent letter goes with the letter before it. But it goes with the next one at the start of
    the word, in a doubled letter, and where it opens the spelling of a vowel.
    """
    spellings: list[str] = []
    phone_groups: list[Phonemes] = []
    pending = ""  # Silent letters that wait for the next one.
    for position, (letter, phones) in enumerate(zip(word, outputs, strict=True)):
        next_letter = word[position + 1 : position + 2]
        opens_vowel = letter in VOWEL_LETTERS and next_letter in {*VOWEL_LETTERS, "w"}
        pending += letter
        if phones:
            spellings.append(pending)
            phone_groups.append(phones)
            pending = ""
        elif spellings and next_letter != letter and not (opens_vowel and outputs[position + 1]):
            spellings[-1] += pending
            pending = ""
    return [
        f"{letters}:{phone}"
        for letters, phones in zip(spellings, phone_groups, strict=True)
        for phone in phones
    ]
