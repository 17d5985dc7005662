"""Gathers Sri Lankan names and words, each with a way to write it in Latin letters."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from random import Random

from sinhala_g2p.rules.syntax import LexiconEntry
from sinhala_g2p.words.models.contexts import Output

LEAST_SHARE = 0.1  # Of a word's uses that must be as a name.
LEAST_LIKENESS = 0.8  # Below it, a place's Latin name is a translation or a name of its own.

# A name follows an initial, or in Sinhala is one of the two words before "Mr".
_NAME = re.compile(
    r"(?<![^ .])[ඒබසඩඊඑජකඕපආටයව][ඩබලෆචමනසරව්ීිේූ]{0,6}\. ?([ඁ-ෟ\u200d]{5,})"
    r"|([ඁ-ෟ\u200d]{4,}) (?=(?:[ඁ-ෟ\u200d]+ )?මහ(?:තා|ත්මිය))"
    r"|(?<![^ .])[ஏபசடஈஎஜகஓஆயவ][சமனலஸர்ிீேூ]{0,3}\. ?([ஂ-்]{5,}(?:[னரமல]்|[ாி]))"
    r"(?![ஂ-்])(?<!ும்)(?<!ின்)(?<!ிடம்)(?<!ுடன்)"
)
# Sinhala's own words and names do not sound so.
_BORROWED = re.compile(r"əː|[ʈɖɟcɡb] $|[^aeiouæəː] [^aeiouæə ]+ $|^s [ʈkp]|^\S+ l ")
# The phonemes that only Tamil has, as the nearest of Sinhala's.
_FROM_TAMIL = {"ɯ": "u", "ɾ": "r", "ɳ": "n", "ɭ": "l", "ɻ": "l", "ʋ": "w", "ʂ": "ʃ", "x": "h"}
_FROM_TAMIL |= {"z": "s", "dr": "d r", "tːr": "t r"}


def count_names(news: str) -> Counter[str]:
    uses = Counter(re.findall(r"[ஂ-்ඁ-ෟ\u200d]+", news))
    names = Counter("".join(groups) for groups in _NAME.findall(news))
    return Counter({name: n for name, n in names.items() if n >= LEAST_SHARE * uses[name]})


def from_tamil(phonemes: Iterable[str]) -> Output:
    short = re.sub(r"([^aeiou])ː(?!r)", r"\1 \1", " ".join(phonemes)).split()
    return tuple(" ".join(_FROM_TAMIL.get(phoneme, phoneme) for phoneme in short).split())


def is_borrowed(phonemes: Output) -> bool:
    return bool(_BORROWED.search(" ".join([*phonemes, ""])))


class Romanizer:
    """`table` has the rows of `romanisation.tsv`. The same calls give the same spellings."""

    def __init__(self, table: Iterable[Sequence[str]]) -> None:
        self._random = Random(0)
        self._rows = [(re.compile(sounds), _read_odds(spellings)) for sounds, spellings in table]

    def spell(self, phonemes: Output) -> str:
        text, at, letters = " ".join([*phonemes, ""]), 0, ""
        while at < len(text):
            for sounds, odds in self._rows:
                if match := sounds.match(text, at):
                    letters += self._random.choices(list(odds), list(odds.values()))[0]
                    at = match.end()
                    break
            else:
                letters, at = letters + text[at], text.index(" ", at) + 1
        return letters

    def spellings(self, phonemes: Output, draws: int) -> Counter[str]:
        return Counter(self.spell(phonemes) for _ in range(draws))

    def pair(self, latin: str, said: Sequence[Output]) -> Iterator[LexiconEntry]:
        """The words of a place's name, where its two spellings have the same sounds."""
        words = re.findall("[a-z]+", latin.lower())
        for word, phonemes in zip(words, said, strict=True) if len(words) == len(said) else ():
            likeness = (SequenceMatcher(None, word, s).ratio() for s in self.spellings(phonemes, 8))
            if max(likeness) >= LEAST_LIKENESS:
                yield LexiconEntry(word, phonemes)


def _read_odds(spellings: str) -> Mapping[str, int]:
    options = (option.partition(" ") for option in spellings.split(", "))
    return {letters: int(odds or 1) for letters, _, odds in options}
