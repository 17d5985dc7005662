"""Turns an American dictionary into Sri Lankan English, with Sinhala's loans as evidence."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import combinations, product
from typing import NamedTuple

import regex

from sinhala_g2p.learning.alignment import align_entries
from sinhala_g2p.rules.syntax import LexiconEntry
from sinhala_g2p.words.models.contexts import Output

MOST_CHANGES = 3  # The sounds of one word that a loan may have otherwise than by default.
DOUBT = 0.3  # What each such change multiplies the loan's count by.
LEAST_EVIDENCE = 0.5
LONG = 7  # In sounds. A shorter word could match by chance if its strong sounds changed.
SHORTEST_STEM = 4  # In sounds.
VOWEL_LETTERS = frozenset("aeiouy")

_MACROS = {"~": "[a-z']*", "Vow": r"\S+\d", "Con": r"\S+[A-Z]", "^": "#", "$": "#"}
# Two spellings of a loan are alike if they differ only in these ways.
_LOOSENING = [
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


class Row(NamedTuple):
    sound: re.Pattern[str]
    context: "regex.Pattern[str]"
    readings: list[Output]


class Accent:
    """`table` has the rows of `accent.tsv`, and `heard` Sinhala words with their counts."""

    def __init__(self, table: Iterable[Sequence[str]], heard: Iterable[tuple[Output, int]]) -> None:
        rows = [_read_row(*cells) for cells in table]
        self._rows_for = cache(lambda sound: [row for row in rows if row.sound.fullmatch(sound)])
        self._heard: Counter[str] = Counter()
        for phonemes, count in heard:
            self._heard[_loosely([phonemes])] += count

    def convert(self, american: Sequence[LexiconEntry]) -> list[LexiconEntry]:
        """A word that is no loan follows the longest loan that it starts with."""
        split = [LexiconEntry(word, tuple(_split_r(phones))) for word, phones in american]
        aligned = zip(split, align_entries(split), strict=True)
        sounds = {word: tuple(_sounds(word, outputs)) for (word, _), outputs in aligned}
        readings = {word: list(self._readings(sounds[word])) for word in sounds}
        claimed = {_loosely(first for first, *_ in options) for options in readings.values()}
        stems: dict[tuple[str, ...], list[Output]] = {}
        for word, options in readings.items():
            if chosen := self._as_loan(sounds[word], options, claimed):
                stems.setdefault(_stem(sounds[word]), chosen)

        converted = []
        for word, options in readings.items():
            key = _stem(sounds[word])
            ends = (end for end in range(len(key), SHORTEST_STEM - 1, -1) if key[:end] in stems)
            stem = stems.get(key) or stems.get(key[: next(ends, 0)], [])[:-1]
            chosen = [
                stem[at] if at < len(stem) and stem[at] in choices else choices[0]
                for at, choices in enumerate(options)
            ]
            converted.append(LexiconEntry(word, sum(chosen, ())))
        return converted

    def _readings(self, sounds: Sequence[str]) -> Iterator[list[Output]]:
        text, at = " ".join(["#", *sounds, "# "]), 2
        for sound in sounds:
            yield next(r.readings for r in self._rows_for(sound) if r.context.match(text, at))
            at += len(sound) + 1

    def _as_loan(
        self, sounds: Sequence[str], options: Sequence[list[Output]], claimed: set[str]
    ) -> list[Output] | None:
        """A word is not changed to sound as another does, which is what `claimed` holds."""
        syllables = sum(sound[-1].isdigit() for sound in sounds)
        strong = DOUBT if len(sounds) >= LONG else DOUBT**4 * (syllables > 1 and len(sounds) > 4)
        doubts = [DOUBT if sound.endswith(("0", ":R", ":NG")) else strong for sound in sounds]
        places = [at for at, doubt in enumerate(doubts) if doubt]
        best, most = None, LEAST_EVIDENCE
        for count in range(MOST_CHANGES + 1):
            for changed in combinations(places, count):
                chosen = [choices[0] for choices in options]
                for others in product(*(options[at][1:] for at in changed)):
                    for at, reading in zip(changed, others, strict=True):
                        chosen[at] = reading
                    loan = _loosely(chosen)
                    evidence = self._heard[loan] * math.prod(doubts[at] for at in changed)
                    if evidence > most and not (count and loan in claimed):
                        best, most = chosen.copy(), evidence
        return best


def _loosely(chosen: Iterable[Output]) -> str:
    text = "".join(sum(chosen, ()))
    for pattern, replacement in _LOOSENING:
        text = pattern.sub(replacement, text)
    return text


def _stem(sounds: Iterable[str]) -> tuple[str, ...]:
    """Without the silent letters, which an ending can take away."""
    return tuple(sound[0] + sound.partition(":")[2] for sound in sounds)


def _read_row(left: str, sound: str, right: str, readings: str) -> Row:
    def expand(pattern: str) -> str:
        return re.sub(r"~|Vow|Con|^\^|\$", lambda macro: _MACROS[macro[0]], pattern)

    before = f"(?<=(?:^| ){expand(left)} )" if left else ""
    after = f"(?:{expand(right)}) " if right else ""
    return Row(
        re.compile(expand(sound)),
        regex.compile(rf"{before}\S+ {after}"),
        [tuple(reading.strip("∅").split()) for reading in readings.split(", ")],
    )


def _split_r(phones: Iterable[str]) -> Iterator[str]:
    for phone in phones:
        yield from (phone, "R") if phone.startswith("ER") else (phone,)


def _sounds(word: str, outputs: Sequence[Output]) -> Iterator[str]:
    """A silent letter goes with the one before it, or if both are vowels with the one after."""
    groups: list[tuple[str, Output]] = []
    waiting = ""
    for at, (letter, phones) in enumerate(zip(word, outputs, strict=True)):
        following = word[at + 1 : at + 2]
        opens_vowel = letter in VOWEL_LETTERS and following in {*VOWEL_LETTERS, "w"}
        if phones:
            groups.append((waiting + letter, phones))
            waiting = ""
        elif not groups or (opens_vowel and outputs[at + 1]) or following == letter:
            waiting += letter
        else:
            groups[-1] = groups[-1][0] + waiting + letter, groups[-1][1]
            waiting = ""
    return (f"{letters}:{phone}" for letters, phones in groups for phone in phones)
