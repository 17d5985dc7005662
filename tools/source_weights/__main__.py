"""Learn which tokens are in a legacy font or in drawn order, and write the weights."""

import math
import re
from argparse import ArgumentParser
from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path
from random import Random

import numpy as np

from sinhala_g2p._native.words import NGRAM_SLOTS, WEIGHT_PER_NAT, NgramClassifier
from sinhala_g2p.conversion.identification import GENERAL_DETECTOR_PATH, KNOWN_FONTS
from sinhala_g2p.conversion.sources import ENCODINGS, FONTS
from sinhala_g2p.learning.training import Hyperparameters
from sinhala_g2p.phonemizer import Phonemizer
from tools.logistic_regression import SparseExample, fit_logistic_regression
from tools.public_data import read_news
from tools.source_weights.invented_fonts import retype_in_invented_fonts
from tools.source_weights.sampling import (
    NATIVE_LETTER,
    draw_latin_tokens,
    draw_tokens,
    draw_unusual_tokens,
)
from tools.source_weights.simulation import LegacyTypist, simulate_pdf_extraction, to_drawn_order

MAX_QUANTIZED_WEIGHT = 127

TOKENS_PER_CLASS = 250_000
MAX_TOKEN_LENGTH = 30
HYPERPARAMETERS = Hyperparameters(epochs=4, learning_rate=0.3, l1=0.05, l2=0.1, min_weight=0)

_LATIN_LETTER = re.compile("[A-z]")  # With the marks between Z and a, which the fonts use too.

TokenCounts = Mapping[str, Counter[str]]  # Of the news, by its language.


def learn_table(negatives: list[str], positives: list[str]) -> bytes:
    """Return the quantised weights of a classifier, as if both classes were equally common."""
    model = fit_logistic_regression(_examples(negatives), _examples(positives), HYPERPARAMETERS)
    weights = np.pad(model.weights, (0, NGRAM_SLOTS - len(model.weights)))
    # Every token has the n-gram that is just its end, so that slot can carry the intercept.
    end_slot, *_ = NgramClassifier.slots("")
    intercept = model.intercept + math.log(len(negatives) / len(positives))
    weights[end_slot] += np.float32(intercept)  # NumPy 1 would add a Python float as a float64.
    rounded = np.round(weights * WEIGHT_PER_NAT)
    quantized = np.clip(rounded, -MAX_QUANTIZED_WEIGHT, MAX_QUANTIZED_WEIGHT).astype(np.int8)
    table = bytes(quantized.tobytes())
    NgramClassifier(table)  # It refuses a table of any size but its own.
    return table


def _examples(tokens: list[str]) -> Iterator[SparseExample]:
    for token, count in Counter(tokens).items():
        if 0 < len(token) <= MAX_TOKEN_LENGTH:
            yield SparseExample(NgramClassifier.slots(token), count)


def learn_fonts(data: Path, news: TokenCounts, random: Random) -> dict[str, bytes]:
    """Return a table for each legacy font, which tells it from ordinary text and other fonts."""
    ordinary = _draw_ordinary_tokens(data, news, random)
    typed = {font: _type_news(font, news[ENCODINGS[font].lang], random) for font in FONTS}
    tables = {}
    for font in FONTS:
        negatives = ordinary.copy()
        for other_font in FONTS:
            if other_font != font:
                negatives += typed[other_font][: TOKENS_PER_CLASS // 10]
        tables[font] = learn_table(negatives, typed[font])
    return tables


def learn_identification(data: Path, news: TokenCounts, random: Random) -> dict[str, bytes]:
    """Return the tables of the general detector and of each font's layout, by their paths."""
    ordinary = _draw_ordinary_tokens(data, news, random)
    ordinary += draw_unusual_tokens(TOKENS_PER_CLASS // 2, random)
    for code, counts in news.items():
        ordinary += Phonemizer(code).stream(draw_tokens(counts, TOKENS_PER_CLASS // 20, random))
    ordinary = " ".join(ordinary).split()

    typed = {name: _type_news(name, news[font.lang], random) for name, font in KNOWN_FONTS.items()}
    invented = {name: list(retype_in_invented_fonts(name, typed[name], random)) for name in typed}
    # UTF-8 that was decoded as Windows-1252 is no font, but is as little to be spoken.
    all_news = sum(news.values(), Counter[str]())
    misdecoded = [
        token.encode().decode("cp1252", "replace").replace("\xa0", "")[:MAX_TOKEN_LENGTH]
        for token in draw_tokens(all_news, TOKENS_PER_CLASS // 50, random)
        if NATIVE_LETTER.search(token)
    ]

    any_font = misdecoded.copy()
    for name in KNOWN_FONTS:
        any_font += typed[name][::5] + invented[name][::2]
    tables = {GENERAL_DETECTOR_PATH: learn_table(ordinary, any_font)}
    for name, font in KNOWN_FONTS.items():
        negatives = ordinary[::10] + misdecoded + invented[name]
        for other in sorted(KNOWN_FONTS.keys() - {name}):
            negatives += typed[other][::10] + invented[other][::4]
        tables[font.layout_path] = learn_table(negatives, typed[name])
    return tables


def _draw_ordinary_tokens(data: Path, news: TokenCounts, random: Random) -> list[str]:
    """Return tokens in Latin letters, with those of the news that are not in its own script."""
    ordinary = list(draw_latin_tokens(data, TOKENS_PER_CLASS, random))
    all_news = sum(news.values(), Counter[str]())
    foreign = {token: count for token, count in all_news.items() if not NATIVE_LETTER.search(token)}
    return ordinary + draw_tokens(foreign, TOKENS_PER_CLASS // 6, random)


def _type_news(font: str, counts: Counter[str], random: Random) -> list[str]:
    """Return tokens of the news as typed in a font, without those that it cannot show."""
    native = {token: count for token, count in counts.items() if not _LATIN_LETTER.search(token)}
    typist = LegacyTypist(font, random)
    typed = [typist.type_token(token) for token in draw_tokens(native, TOKENS_PER_CLASS, random)]
    return [token for token in typed if not NATIVE_LETTER.search(token)]


def learn_drawn_order(news: TokenCounts, random: Random) -> bytes:
    """Return the table that tells drawn order from Unicode's, where the two differ."""
    tokens = []
    for counts in news.values():
        tokens += draw_tokens(counts, 2 * TOKENS_PER_CLASS, random)
    clean = [token for token in tokens if to_drawn_order(token) != token]
    return learn_table(clean, [simulate_pdf_extraction(token, random) for token in clean])


def main() -> None:
    parser = ArgumentParser(prog="python -m tools.source_weights", description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of public data")
    data = parser.parse_args().data
    news = {code: Counter(read_news(data, code).split()) for code in ("si", "ta")}
    random = Random(0)
    tables = learn_fonts(data, news, random)
    tables["drawn"] = learn_drawn_order(news, random)
    for name, table in tables.items():
        Path(ENCODINGS[name].weights_path).write_bytes(table)
    for path, table in learn_identification(data, news, Random(0)).items():
        Path(path).write_bytes(table)


if __name__ == "__main__":
    main()
