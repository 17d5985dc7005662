"""Makes a lexicon of Sri Lankan names and words in Latin letters, with a sample weight for each.

Few such spellings are published. So the names are found in the news in their own scripts, are
pronounced by this package, and are then spelt by a `Romanizer`.
"""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from pathlib import Path

from sinhala_g2p.files.language_data import read_rows
from sinhala_g2p.phonemizer import Phonemizer
from sinhala_g2p.rules.lexicon_entry import LexiconEntry
from sinhala_g2p.words.models.contexts import Phonemes
from tools.public_data import read_news
from tools.romanizer import Romanizer

MIN_NAME_SHARE = 0.1  # Of a word's uses that must be as a name.
MIN_WORD_COUNT = 40  # Of a Sinhala word that is not a name.
MIN_SPELLING_LENGTH = 3
SPELLINGS_PER_NAME = 4
# A place's Latin name is a translation, or a name of its own, unless it is so similar to one of so
# many spellings of its Sinhala name.
MIN_SIMILARITY = 0.8
SPELLINGS_PER_PLACE = 8

_WORD = re.compile(r"[ஂ-்ඁ-ෟ\u200d]+")
# A name follows an initial, or in Sinhala is one of the two words before "Mr".
_NAME = re.compile(
    r"(?<![^ .])[ඒබසඩඊඑජකඕපආටයව][ඩබලෆචමනසරව්ීිේූ]{0,6}\. ?([ඁ-ෟ\u200d]{5,})"
    r"|([ඁ-ෟ\u200d]{4,}) (?=(?:[ඁ-ෟ\u200d]+ )?මහ(?:තා|ත්මිය))"
    r"|(?<![^ .])[ஏபசடஈஎஜகஓஆயவ][சமனலஸர்ிீேூ]{0,3}\. ?([ஂ-்]{5,}(?:[னரமல]்|[ாி]))"
    r"(?![ஂ-்])(?<!ும்)(?<!ின்)(?<!ிடம்)(?<!ுடன்)"
)
# Sounds that Sinhala's own words and names do not have, among phonemes with a space after each.
_LOANWORD_SOUNDS = re.compile(r"əː|[ʈɖɟcɡb] $|[^aeiouæəː] [^aeiouæə ]+ $|^s [ʈkp]|^\S+ l ")
# The phonemes that only Tamil has, as the nearest of Sinhala's.
_FROM_TAMIL = {"ɯ": "u", "ɾ": "r", "ɳ": "n", "ɭ": "l", "ɻ": "l", "ʋ": "w", "ʂ": "ʃ", "x": "h"}
_FROM_TAMIL |= {"z": "s", "dr": "d r", "tːr": "t r"}


def gather_names(data: Path, word_counts: Mapping[str, int]) -> dict[LexiconEntry, float]:
    """Return places as people have written them, and names and common words as they might."""
    romanizer = Romanizer()
    sinhala = Phonemizer("si")
    pronunciations = _weigh_pronunciations(data, word_counts, sinhala)

    places = []
    for latin_name, sinhala_name, _ in read_rows(str(data / "places.tsv")):
        readings = [sinhala.pronounce(word).phonemes for word in sinhala_name.split()]
        weight = 0.7 + 0.3 * math.log(1 + word_counts.get(sinhala_name, 0))
        for entry in align_place_name(latin_name, readings, romanizer):
            places.append((entry, weight))
            pronunciations[entry.phonemes] = weight / 2

    romanized: dict[LexiconEntry, float] = {}
    for phonemes, weight in pronunciations.items():
        for spelling, draws in romanizer.spellings(phonemes, SPELLINGS_PER_NAME).items():
            is_usable = spelling.isascii() and len(spelling) >= MIN_SPELLING_LENGTH
            if is_usable and not is_loanword(phonemes):
                romanized[LexiconEntry(spelling, phonemes)] = weight * draws / SPELLINGS_PER_NAME
    return romanized | {entry: romanized.get(entry, 0) + weight for entry, weight in places}


def _weigh_pronunciations(
    data: Path, word_counts: Mapping[str, int], sinhala: Phonemizer
) -> dict[Phonemes, float]:
    """Return a sample weight for the phonemes of each common word and each name in the news."""
    tamil = Phonemizer("ta")
    weights = {}
    for word, count in word_counts.items():
        if count >= MIN_WORD_COUNT:
            weights[sinhala.pronounce(word).phonemes] = min(0.03 * math.sqrt(count), 3.0)
    for name, count in count_names(read_news(data, "ta")).items():
        weights[tamil_to_sinhala(tamil.pronounce(name).phonemes)] = 0.5 + 0.3 * math.log(count)
    for name, count in count_names(read_news(data, "si")).items():
        weights[sinhala.pronounce(name).phonemes] = 0.7 + 0.5 * math.log(count)
    return weights


def count_names(news: str) -> Counter[str]:
    """Count the words that stand where a name does, if they do so often enough."""
    word_counts = Counter(_WORD.findall(news))
    names = Counter("".join(groups) for groups in _NAME.findall(news))
    return Counter(
        {
            name: count
            for name, count in names.items()
            if count >= MIN_NAME_SHARE * word_counts[name]
        }
    )


def tamil_to_sinhala(phonemes: Iterable[str]) -> Phonemes:
    """Return the nearest Sinhala phonemes to Tamil ones, with each long consonant as two."""
    doubled = re.sub(r"([^aeiou])ː(?!r)", r"\1 \1", " ".join(phonemes)).split()
    return tuple(" ".join(_FROM_TAMIL.get(phoneme, phoneme) for phoneme in doubled).split())


def is_loanword(phonemes: Phonemes) -> bool:
    """Return whether a word sounds borrowed, so that it would be spelt as in English."""
    return bool(_LOANWORD_SOUNDS.search("".join(phoneme + " " for phoneme in phonemes)))


def align_place_name(
    latin_name: str, readings: Sequence[Phonemes], romanizer: Romanizer
) -> Iterator[LexiconEntry]:
    """Yield each word of a place's Latin name that spells the same word of its Sinhala name."""
    words = re.findall("[a-z]+", latin_name.lower())
    if len(words) != len(readings):
        return
    for word, phonemes in zip(words, readings, strict=True):
        spellings = romanizer.spellings(phonemes, SPELLINGS_PER_PLACE)
        similarity = max(SequenceMatcher(None, word, spelling).ratio() for spelling in spellings)
        if similarity >= MIN_SIMILARITY:
            yield LexiconEntry(word, phonemes)
