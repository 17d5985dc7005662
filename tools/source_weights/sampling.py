"""Draws the tokens to learn from, and makes those that a legacy font must not be mistaken for."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from random import Random

from wordfreq import top_n_list, word_frequency

from sinhala_g2p.phonemizer import Phonemizer
from tools.public_data import read_sinhala_counts
from tools.romanizer import Romanizer

COUNT_EXPONENT = 0.7  # Rare tokens have more to teach, so the counts are flattened.
VOCABULARY_SIZES = {"en": 60_000, "fr": 2000, "es": 2000, "de": 2000, "id": 2000}
DRAWS_PER_VOCABULARY_WORD = 4
ROMANIZED_WORDS = 30_000

NATIVE_LETTER = re.compile("[ஂ-்ඁ-ෳ]")
_LETTER_CASES = [str.lower] * 13 + [str.capitalize] * 6 + [str.upper]
# What English text has around a word, with {} for each word. A common frame is repeated.
_FRAMES = ["{}"] * 60 + ["{},", "{}."] * 6 + ["{}'s", "{}’s", "{}-{}"] * 2 + ["{}{}"]
_RARE_FRAMES = """{}; {}: ({} {}) ({}) ({}), "{} {}" "{}" {}," {}." “{} {}” {},” {}.” '{}' ‘{}’ {}?
{}! {}/{} {}—{} {}… {}... {}.{} {},{} {};{} {}_{} {}={} {}&{} [{}] <{}> </{}> {{{}}} {}({}) #{} @{}
*{}* {}@{}.com {}.{}@gmail.com {}@{}.lk {}.lk {}.gov.lk {}.com/{} {}.org {}1 {}-19 {}|{} `{}`"""
_FRAMES += _RARE_FRAMES.split()


def draw_tokens(counts: Mapping[str, float], size: int, random: Random) -> list[str]:
    """Return so many tokens, drawn with replacement by their flattened counts."""
    weights = [count**COUNT_EXPONENT for count in counts.values()]
    return random.choices(list(counts), weights, k=size)


def draw_latin_tokens(data: Path, size: int, random: Random) -> Iterator[str]:
    """Yield tokens of English, of other languages and of romanised Sinhala, with punctuation."""
    words = []
    for lang, vocabulary_size in VOCABULARY_SIZES.items():
        frequencies = {
            word: word_frequency(word, lang) for word in top_n_list(lang, vocabulary_size)
        }
        words += draw_tokens(frequencies, DRAWS_PER_VOCABULARY_WORD * vocabulary_size, random)

    romanizer = Romanizer()
    sinhala = Phonemizer("si")
    for word in draw_tokens(read_sinhala_counts(data), ROMANIZED_WORDS, random):
        words.append(romanizer.spell(sinhala.pronounce(word).phonemes))

    for _ in range(size):
        set_case = random.choice(_LETTER_CASES)
        frame = random.choice(_FRAMES)
        first, second = random.choices(words, k=2)
        yield frame.format(set_case(first), set_case(second))
