"""Accuracy against letters examined, for each way to choose words, as in the paper's figure 8.

    python benchmarks/simulate_selection.py [--orders 100] [--chart FILE]

A lexicon plays the speaker. The learner aligns and learns from the answers alone, and is scored on
all the words.
"""

import argparse
import statistics
from collections.abc import Iterable, Iterator
from itertools import accumulate, takewhile

from data import data_path, read_lexicon
from matplotlib.figure import Figure

from sinhala_g2p.learning.default_refine import DefaultRefineLearner
from sinhala_g2p.learning.selection import (
    ACTIVE_STRATEGIES,
    PASSIVE_STRATEGIES,
    WordSelector,
    select_actively,
)
from sinhala_g2p.rules.alphabet import Alphabet
from sinhala_g2p.rules.lexicon_entry import LexiconEntry
from sinhala_g2p.words.models.chains import ChainModel, Chains, ContextRule, matching_rules

WORDS = 10_000
MARKS = range(100, 2001, 100)

Rule = tuple[str, ContextRule]


class Simulation:
    def __init__(self, readings: dict[str, list[str]]) -> None:
        self.entries = {
            word: LexiconEntry(word, tuple(said[0].split())) for word, said in readings.items()
        }
        phonemes = {p for said in readings.values() for reading in said for p in reading.split()}
        self._alphabet = alphabet = Alphabet([*"".join(readings), *phonemes])
        self._tests = [
            (alphabet.encode(word), {alphabet.encode(reading.split()) for reading in said})
            for word, said in readings.items()
        ]
        self._final = DefaultRefineLearner(self.entries.values()).chains
        self._rules_of = {
            word: {(c, matching_rules(self._final[c], word, at)[0]) for at, c in enumerate(word)}
            for word in readings
        }

    def accuracy(self, chains: Chains) -> float:
        silent = {letter: [ContextRule("", "", (), 0)] for letter in self._final}
        stage = ChainModel("", silent | dict(chains)).bind(self._alphabet).stage
        size = len(self._alphabet)
        return 100 * statistics.mean(stage.run(word, size) in said for word, said in self._tests)

    def curve(self, order: Iterable[str], *, is_perfect: bool = False) -> list[float]:
        """The accuracy at each mark, from the words that fit within it."""
        totals = accumulate(order, lambda so_far, word: (*so_far, word), initial=())
        prefixes = list(takewhile(lambda words: len("".join(words)) <= MARKS[-1], totals))
        examined = [max((p for p in prefixes if len("".join(p)) <= m), key=len) for m in MARKS]
        learn = self._told if is_perfect else self._learned
        return [self.accuracy(learn(words)) for words in examined]

    def _learned(self, words: Iterable[str]) -> Chains:
        return DefaultRefineLearner(self.entries[word] for word in words).chains

    def _told(self, words: Iterable[str]) -> Chains:
        """The perfect oracle is told the final rule for each letter that it sees."""
        told = {rule for word in words for rule in self._rules_of[word]}
        return {
            letter: [chain[0], *(rule for rule in chain[1:] if (letter, rule) in told)]
            for letter, chain in self._final.items()
            if letter in dict(told)
        }

    def oracle(self, decay: float) -> Iterator[str]:
        """Always the word whose final rules decide the most, each worth less as it is seen again.

        A learner needs to see a common rule more often than its exceptions, or it mistakes which
        is the default. The perfect oracle needs each rule once.
        """
        numbers = {rule: n for n, rule in enumerate(sorted(set().union(*self._rules_of.values())))}
        waiting = {word: [numbers[r] for r in rules] for word, rules in self._rules_of.items()}
        worth = [float(rule.uses) for _, rule in numbers]
        while waiting:
            word = max(
                waiting, key=lambda w: sum(map(worth.__getitem__, waiting[w])) / len(w) ** 0.5
            )
            for number in waiting.pop(word):
                worth[number] *= decay
            yield word

    def active(self, strategy: str) -> Iterator[str]:
        return select_actively(
            WordSelector(list(self.entries)), DefaultRefineLearner(), self.entries.get, strategy
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--language", default="ita")
    parser.add_argument("--orders", type=int, default=100)
    parser.add_argument("--chart")
    options = parser.parse_args()
    readings = read_lexicon(data_path(f"learn/{options.language}-train.tsv"))
    simulation = Simulation(dict(list(readings.items())[:WORDS]))
    words = list(simulation.entries)

    runs = [
        simulation.curve(PASSIVE_STRATEGIES["random"](words, seed))
        for seed in range(options.orders)
    ]
    means = [statistics.mean(column) for column in zip(*runs, strict=True)]
    spreads = [statistics.stdev(column) for column in zip(*runs, strict=True)]
    curves = {
        "perfect oracle": simulation.curve(simulation.oracle(0), is_perfect=True),
        "oracle": simulation.curve(simulation.oracle(0.5)),
    }
    curves |= {name: simulation.curve(simulation.active(name)) for name in ACTIVE_STRATEGIES}
    curves |= {
        n: simulation.curve(order(words, 0))
        for n, order in PASSIVE_STRATEGIES.items()
        if n != "random"
    }

    shown = [MARKS.index(mark) for mark in (200, 500, 1000, 1500, 2000)]
    print("letters".ljust(16), *(f"{MARKS[at]:6}" for at in shown), "  mean")
    for name, curve in (curves | {"random": means, "random, s.d.": spreads}).items():
        print(
            name.ljust(16), *(f"{curve[at]:6.1f}" for at in shown), f"{statistics.mean(curve):6.1f}"
        )
    ahead = sum(own > mean for own, mean in zip(curves["active"], means, strict=True))
    beaten = sum(statistics.mean(run) < statistics.mean(curves["active"]) for run in runs)
    print(f"active is above the random mean at {ahead} of {len(MARKS)} marks,", end=" ")
    print(f"and above {beaten} of {len(runs)} random orders on average")

    if options.chart:
        figure = Figure(figsize=(8, 4.5), layout="constrained")
        axes = figure.subplots()
        axes.errorbar(MARKS, means, spreads, color="black", capsize=2, label="random, ± 1 s.d.")
        for name, curve in curves.items():
            axes.plot(MARKS, curve, label=name, linewidth=2.5 if name == "active" else 1)
        axes.set(xlabel="letters examined", ylabel="words right (%)")
        figure.legend(loc="outside right upper", frameon=False)
        figure.savefig(options.chart)


if __name__ == "__main__":
    main()
