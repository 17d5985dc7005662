"""Learn from the commas of the news where a phrase is likely to end, and write the weights.

    python -m tools.phrase_weights DATA

The last quarter of each language's news is left out, for `benchmarks/measure_phrasing.py`.
"""

from argparse import ArgumentParser
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from sinhala_g2p import Phonemizer
from sinhala_g2p.files.language_data import language_codes
from sinhala_g2p.text.phrasing import WEIGHT_PER_NAT, WEIGHTS_FILE, gap_features
from sinhala_g2p.words.language import load_language
from tools.public_data import read_news

MIN_FEATURE_COUNT = 40
MAX_FEATURES = 5000
EPOCHS = 120
LEARNING_RATE = 0.3
L2_PENALTY = 3.0
# Commas in a list of names come close together, and tell nothing of where a clause ends.
LIST_ITEM_LENGTH = 5
HEADER = """\
# Made by tools/phrase_weights.py from the commas of news. A row has a feature of a gap between
# words, and what it adds to the log-odds of a comma there, in hundredths. _ is the gap.
"""


def labelled_gaps(g2p: Phonemizer, lines: Iterable[str]) -> Iterator[tuple[list[str], bool]]:
    """Yield the features of each gap between spoken items, and whether it has a comma."""
    for line in lines:
        items = g2p.analyze(line)
        commas = [index for index, item in enumerate(items) if item.text == ","]
        for index, item in enumerate(items[:-2]):
            has_comma = items[index + 1].text == ","
            after = items[index + 2] if has_comma else items[index + 1]
            is_in_list = any(0 < abs(comma - index - 1) <= LIST_ITEM_LENGTH for comma in commas)
            if item.words and after.words and not is_in_list:
                yield gap_features(item, after), has_comma


def learn_weights(gaps: list[tuple[list[str], bool]]) -> dict[str, int]:
    """Fit a logistic regression on the common features, and again on those that matter most."""
    counts = Counter(feature for features, _ in gaps for feature in features)
    common = sorted(feature for feature, count in counts.items() if count >= MIN_FEATURE_COUNT)
    weights = fit(gaps, common)
    ranked = sorted(common, key=lambda feature: -abs(weights[feature]) * counts[feature] ** 0.25)
    weights = fit(gaps, sorted(ranked[:MAX_FEATURES]))
    return {feature: round(weight * WEIGHT_PER_NAT) for feature, weight in weights.items()}


def fit(gaps: list[tuple[list[str], bool]], features: list[str]) -> dict[str, float]:
    """Return the weight of each feature, by full-batch AdaGrad with an L2 penalty."""
    numbers = {feature: number for number, feature in enumerate(features)}
    pairs = [(row, numbers[f]) for row, (own, _) in enumerate(gaps) for f in own if f in numbers]
    rows, columns = np.array(pairs).T
    labels = np.array([has_comma for _, has_comma in gaps], np.float64)
    prior = np.log(labels.mean() / (1 - labels.mean()))
    weights, squared_gradients = np.zeros(len(features)), np.ones(len(features))
    for _ in range(EPOCHS):
        log_odds = prior + np.bincount(rows, weights[columns], len(gaps))
        errors = 1 / (1 + np.exp(-log_odds)) - labels
        gradient = np.bincount(columns, errors[rows], len(features)) + L2_PENALTY * weights
        squared_gradients += gradient**2
        weights -= LEARNING_RATE * gradient / np.sqrt(squared_gradients)
    return dict(zip(features, weights.tolist(), strict=True))


def main() -> None:
    parser = ArgumentParser(
        prog="python -m tools.phrase_weights", description=__doc__.splitlines()[0]
    )
    parser.add_argument("data", type=Path, help="the folder of public data")
    data = parser.parse_args().data
    for code in language_codes():
        lines = read_news(data, code).split("\n")
        gaps = list(labelled_gaps(Phonemizer(code), lines[: len(lines) * 3 // 4]))
        rows = [f"{feature}\t{weight}\n" for feature, weight in learn_weights(gaps).items()]
        path = Path(load_language(code).path(WEIGHTS_FILE))
        path.write_bytes((HEADER + "".join(rows)).encode())


if __name__ == "__main__":
    main()
