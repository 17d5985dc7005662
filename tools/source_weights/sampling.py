"""Draws the tokens to learn from, and makes those that a legacy font must not be mistaken for."""

import re
import string
import sysconfig
from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path
from random import Random

from wordfreq import top_n_list, word_frequency

from sinhala_g2p.phonemizer import Phonemizer
from tools.public_data import read_sinhala_counts
from tools.romanizer import Romanizer

COUNT_EXPONENT = 0.7  # Rare tokens have more to teach, so the counts are flattened.
VOCABULARY_SIZES = {"en": 60_000, "fr": 2000, "es": 2000, "de": 2000, "id": 2000}
# The general detector must also pass the other languages that are written in Latin letters.
OTHER_LANGUAGES = "ca cs da de es fi fil fr hu id is it lt lv ms nb nl pl pt ro sh sk sl sv tr vi"
OTHER_VOCABULARY_SIZE = 8000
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
# What other text has around a word or a number, with the marks that fonts use as letters.
_FOREIGN_FRAMES = ["{}"] * 40 + ["{},", "{}."] * 4 + ["l'{}", "d’{}", "{}-{}"]
_MARKED_FRAMES = "«{} {}» «{}» »{}« „{} {}“ ¿{} ¡{} {}® {}™ ©{} {}² {}¹ {}·{} •{} {}´s"
_FOREIGN_FRAMES += _MARKED_FRAMES.split()
_MEASURES = """{}°C °C °F {}°N {}º {}ºC m² cm² km² cm³ m³ {}m² {}cm³ kg/m³ m/s² ms¯¹ x² y² a²+b² r²
mc² µg µm µF {}µg ±{} ±½ {}½ ½kg ¼kg ¾in ½-¾ ¼-½ ½×¼ {}×{} {}÷{} ×10³ £{}m £{}bn ¥{} §§ ¶¶ nº Nº"""
_SYMBOLS = "H He C N O Na Mg Al S Cl K Ca Fe Cu Zn Ag Pb Mn OH CO SO NO NH CH (OH) (aq) (g) (s)"
_UNITS = "m g s l L A V W J N Hz Pa Wh Ah B b mol eV bps"
_IDENTIFIER_ALPHABETS = (
    string.ascii_uppercase,
    string.ascii_uppercase + string.digits + "-/.",
    string.digits + "abcdef",
    "IVX",
    "ivx",
)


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


def draw_unusual_tokens(size: int, random: Random) -> list[str]:
    """Return so many tokens each of many languages and of code, and fewer of other notations."""
    words = []
    for lang in OTHER_LANGUAGES.split():
        vocabulary = top_n_list(lang, OTHER_VOCABULARY_SIZE)
        frequencies = {word: word_frequency(word, lang) for word in vocabulary}
        words += draw_tokens(frequencies, 2 * OTHER_VOCABULARY_SIZE, random)
    tokens = []
    for _ in range(size):
        set_case = random.choice(_LETTER_CASES)
        frame = random.choice(_FOREIGN_FRAMES)
        tokens.append(frame.format(*map(set_case, random.choices(words, k=2))))
    tokens += draw_tokens(_count_code_tokens(), size, random)
    return tokens + [_draw_notation(random) for _ in range(size // 5)]


def _count_code_tokens() -> Counter[str]:
    """Count the tokens of the Python modules and C headers that come with the interpreter."""
    paths = sorted(Path(sysconfig.get_path("stdlib")).glob("*.py"))
    paths += sorted(Path(sysconfig.get_path("include")).glob("*.h"))
    return Counter(token for path in paths for token in path.read_text("utf-8").split())


def _draw_notation(random: Random) -> str:
    """Return a measure, a unit, a chemical formula, or an acronym or other identifier."""
    measure = random.choice(_MEASURES.split()).format(*random.choices(range(200), k=2))
    unit = random.choice(["", *"kmMGcn"]) + random.choice(_UNITS.split())
    symbols = random.choices(_SYMBOLS.split(), k=random.randint(1, 3))
    formula = "".join(symbol + random.choice(["", "", "2", "3"]) for symbol in symbols)
    identifier = random.choices(random.choice(_IDENTIFIER_ALPHABETS), k=random.randint(2, 6))
    token = random.choice([measure, unit, formula, "".join(identifier), "".join(identifier)])
    return random.choice(["{}", "{}", "{}", "{},", "{}.", "({})"]).format(token)
