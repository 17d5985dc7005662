"""Learn which tokens are in a legacy font or in drawn order, and write `languages/sources/`."""

import math
import re
import unicodedata
from argparse import ArgumentParser
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from random import Random

import numpy as np
from wordfreq import top_n_list, word_frequency

from sinhala_g2p._native.words import NgramClassifier
from sinhala_g2p.conversion.sources import DRAWN_FIRST, FOLDER, FONTS, SOURCES, read_glyphs
from sinhala_g2p.files.language_data import read_rows
from sinhala_g2p.learning.fitting import Training
from sinhala_g2p.learning.wordlists import read_public
from sinhala_g2p.phonemizer import Phonemizer
from sinhala_g2p.words import latin
from tools.latin_models.names import Romanizer
from tools.logistic_regression import Example, fit_odds

SLOTS, WEIGHT_PER_NAT = 1 << 15, 12  # As in `sources.pxd.pxi`.
TOKENS = 250_000  # That are drawn of each sort.
LONGEST = 30
TRAINING = Training(epochs=4, rate=0.3, l1=0.05, l2=0.1, smallest=0)

_CLUSTER = "(க்ஷ|[க-ஹ]|[ක-ෆ](?:්\u200d[ක-ෆ])*)"
_NATIVE = re.compile("[ஂ-்ඁ-ෳ]")
# What English text has around a word, with {} for each word.
_FRAMES = ["{}"] * 60 + ["{},", "{}."] * 6 + ["{}'s", "{}’s", "{}-{}"] * 2 + ["{}{}"]
_RARE_FRAMES = """{}; {}: ({} {}) ({}) ({}), "{} {}" "{}" {}," {}." “{} {}” {},” {}.” '{}' ‘{}’ {}?
{}! {}/{} {}—{} {}… {}... {}.{} {},{} {};{} {}_{} {}={} {}&{} [{}] <{}> </{}> {{{}}} {}({}) #{} @{}
*{}* {}@{}.com {}.{}@gmail.com {}@{}.lk {}.lk {}.gov.lk {}.com/{} {}.org {}1 {}-19 {}|{} `{}`"""
_FRAMES += _RARE_FRAMES.split()

random = Random(0)


def as_drawn(text: str) -> str:
    """With each vowel in its parts, and those that are drawn first before their consonants."""
    parts = unicodedata.normalize("NFD", text).replace("ෛ", "ෙෙ")
    return re.sub(f"{_CLUSTER}([{DRAWN_FIRST}]+)", r"\2\1", parts)


def as_drawn_by_a_program(token: str) -> str:
    """Some give the last part of a vowel the code of the whole."""
    drawn = as_drawn(token)
    if random.random() < 0.3:
        for first, last, whole in ("ෙ", "ා්", "ෝ"), ("ෙ", "ා", "ො"), ("ெ", "ா", "ொ"), ("ே", "ா", "ோ"):
            drawn = re.sub(f"({first}{_CLUSTER}){last}", rf"\1{whole}", drawn)
    return drawn.replace("ෙෙ", random.choice(["ෙෙ", "ෛ"]))


def typist(font: str) -> Callable[[str], str]:
    """It types a token in the font, in any of the ways that people do."""
    ways: dict[str, list[str]] = {}
    for typed, drawn in read_glyphs(font).items():
        ways.setdefault(drawn, []).append(typed)
    pattern = re.compile("|".join(map(re.escape, sorted(ways, key=len, reverse=True))))
    parts = {"ආ": "අා", "ඇ": "අැ", "ඈ": "අෑ", "ඌ": "උෟ", "ඒ": "එ්", "ඓ": "ෙඑ", "ඕ": "ඔ්", "ඖ": "ඔෟ"}
    parts |= {"ෲ": "ෘෘ", "ௗ": "ள"}
    habits = [{"ඳ": "`ද", "ඟ": "`ග", "ඬ": "`ඩ"}, {"ர்": "ா்"}, {"ரி": "ாி", "ரீ": "ாீ"}]

    def choose(match: re.Match[str]) -> str:
        options, before = ways[match[0]], match.string[: match.start()][-1:]
        if match[0] in "ුූ":
            return options[before in "කගඟතභශ"]
        return options[0] if random.random() < 0.8 else random.choice(options)

    def type_token(token: str) -> str:
        drawn = re.sub("([ணதநலறனபயவ])ூ", "\\1ுூ", as_drawn(token))
        for changes in parts, *(habit for habit in habits if random.random() < 0.5):
            for old, new in changes.items():
                drawn = drawn.replace(old, new)
        return pattern.sub(choose, drawn).replace("\u200d", "")

    return type_token


def draw(counts: Mapping[str, float], size: int) -> list[str]:
    """Rare tokens come more often than they do in text, since they have more to teach."""
    return random.choices(list(counts), [count**0.7 for count in counts.values()], k=size)


def other_tokens(data: Path, news: Counter[str]) -> Iterator[str]:
    """English, other languages, Sinhala in Latin letters, and what news has beside its words."""
    words = []
    for lang, size in {"en": 60_000, "fr": 2000, "es": 2000, "de": 2000, "id": 2000}.items():
        words += draw(
            {word: word_frequency(word, lang) for word in top_n_list(lang, size)}, 4 * size
        )
    romanizer = Romanizer(read_rows(f"{latin.FOLDER}/training/romanisation.tsv"))
    counts = {word: int(count) for word, count in read_rows(str(data / "si/word-counts.tsv"))}
    sinhala = Phonemizer()
    words += [romanizer.spell(sinhala.pronounce(word).phonemes) for word in draw(counts, 30_000)]
    cases = [str.lower] * 13 + [str.capitalize] * 6 + [str.upper]
    for _ in range(TOKENS):
        case = random.choice(cases)
        yield random.choice(_FRAMES).format(*map(case, random.choices(words, k=2)))
    yield from draw({t: n for t, n in news.items() if not _NATIVE.search(t)}, TOKENS // 6)


def learn(others: list[str], own: list[str]) -> bytes:
    def examples(tokens: list[str]) -> Iterator[Example]:
        return (
            (NgramClassifier.slots(t), n)
            for t, n in Counter(tokens).items()
            if 0 < len(t) <= LONGEST
        )

    prior, odds = fit_odds(examples(others), examples(own), TRAINING, ())
    weights = np.pad(odds, (0, SLOTS - len(odds)))
    weights[NgramClassifier.slots("")[0]] += prior + math.log(
        len(others) / len(own)
    )  # Each has an end.
    return bytes(np.clip(np.round(weights * WEIGHT_PER_NAT), -127, 127).astype(np.int8).tobytes())


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of public data")
    data = parser.parse_args().data
    news = {
        code: Counter(read_public(data / code / "news.txt.xz").split()) for code in ("si", "ta")
    }
    others = list(other_tokens(data, news["si"] + news["ta"]))
    typed = {}
    for font in FONTS:
        native = {t: n for t, n in news[SOURCES[font].lang].items() if not re.search("[A-z]", t)}
        tokens = map(typist(font), draw(native, TOKENS))
        typed[font] = [token for token in tokens if not _NATIVE.search(token)]
    for font, rival in zip(FONTS, reversed(FONTS), strict=True):
        weights = learn(others + typed[rival][: TOKENS // 10], typed[font])
        Path(FOLDER, f"{font}.weights").write_bytes(weights)
    clean = [token for counts in news.values() for token in draw(counts, 2 * TOKENS)]
    clean = [token for token in clean if as_drawn(token) != token]
    weights = learn(clean, list(map(as_drawn_by_a_program, clean)))
    Path(FOLDER, "drawn.weights").write_bytes(weights)


if __name__ == "__main__":
    main()
