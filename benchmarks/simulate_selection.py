"""Measures accuracy against the letters examined, for each strategy of choosing words.

    python benchmarks/simulate_selection.py [--orders 100] [--chart FILE]

This repeats figure 8 of Kominek and Black 2006. A lexicon plays the speaker. The learner aligns and
learns from the answers alone, and is scored on all the words.
"""

import argparse
import statistics
from collections.abc import Iterable, Iterator
from typing import NamedTuple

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

WORD_COUNT = 10_000
LETTER_BUDGETS = range(100, 2001, 100)  # The numbers of letters at which accuracy is measured.
PRINTED_BUDGETS = 200, 500, 1000, 1500, 2000
ORACLE_DECAY = 0.5

Curve = list[float]  # The accuracy at each of the LETTER_BUDGETS.


class LetterRule(NamedTuple):
    """A rule, with the letter in whose chain it is."""

    letter: str
    rule: ContextRule


class Simulation:
    """Plays a speaker who answers from a lexicon, and scores what is learned from the answers.

    The final rules are those that the learner finds when it is given the whole lexicon.
    """

    def __init__(self, lexicon: dict[str, list[str]]) -> None:
        self.entries: dict[str, LexiconEntry] = {}
        phonemes: set[str] = set()
        for word, readings in lexicon.items():
            self.entries[word] = LexiconEntry(word, tuple(readings[0].split()))
            for reading in readings:
                phonemes.update(reading.split())
        self._alphabet = Alphabet([*"".join(lexicon), *phonemes])
        encode = self._alphabet.encode
        self._encoded_lexicon = {
            encode(word): {encode(reading.split()) for reading in readings}
            for word, readings in lexicon.items()
        }
        self._final_chains = DefaultRefineLearner(self.entries.values()).chains
        self._rules_by_word = {word: self._deciding_rules(word) for word in lexicon}

    def _deciding_rules(self, word: str) -> set[LetterRule]:
        """Return the final rules that decide the letters of a word."""
        rules = set()
        for position, letter in enumerate(word):
            deciding_rule, *_ = matching_rules(self._final_chains[letter], word, position)
            rules.add(LetterRule(letter, deciding_rule))
        return rules

    def accuracy(self, chains: Chains) -> float:
        """Return the percentage of words that chains get right. A letter with none is silent."""
        silent = {letter: [ContextRule("", "", (), 0)] for letter in self._final_chains}
        stage = ChainModel("", silent | dict(chains)).bind(self._alphabet).stage
        return 100 * statistics.mean(
            stage.run(word, len(self._alphabet)) in readings
            for word, readings in self._encoded_lexicon.items()
        )

    def curve(self, order: Iterable[str], *, is_perfect: bool = False) -> Curve:
        """Return the accuracy at each budget, from the first words that fit within it."""
        words = words_within(order, LETTER_BUDGETS[-1])
        learn = self._perfect_chains if is_perfect else self._learned_chains
        return [self.accuracy(learn(words_within(words, budget))) for budget in LETTER_BUDGETS]

    def _learned_chains(self, words: Iterable[str]) -> Chains:
        return DefaultRefineLearner(self.entries[word] for word in words).chains

    def _perfect_chains(self, words: Iterable[str]) -> Chains:
        """Return the chains of a learner that is told the final rule for each letter it sees."""
        told = {rule for word in words for rule in self._rules_by_word[word]}
        seen_letters = {rule.letter for rule in told}
        chains = {}
        for letter, (default, *exceptions) in self._final_chains.items():
            if letter in seen_letters:
                known = [rule for rule in exceptions if LetterRule(letter, rule) in told]
                chains[letter] = [default, *known]
        return chains

    def oracle_order(self, decay: float) -> Iterator[str]:
        """Yield the words, always taking the one whose final rules decide the most letters.

        Each time that a rule is seen, its worth is multiplied by `decay`. A learner needs to see a
        common rule more often than its exceptions, or it mistakes which is the default. The
        perfect oracle needs each rule once.
        """
        all_rules = sorted(set().union(*self._rules_by_word.values()))
        rule_ids = {rule: rule_id for rule_id, rule in enumerate(all_rules)}
        worths = [float(letter_rule.rule.uses) for letter_rule in all_rules]
        remaining = {
            word: [rule_ids[rule] for rule in rules] for word, rules in self._rules_by_word.items()
        }

        def worth_of(word: str) -> float:
            return sum(map(worths.__getitem__, remaining[word])) / len(word) ** 0.5

        while remaining:
            word = max(remaining, key=worth_of)
            for rule_id in remaining.pop(word):
                worths[rule_id] *= decay
            yield word

    def active_order(self, strategy: str) -> Iterator[str]:
        """Yield the words in the order in which an active strategy asks for them."""
        return select_actively(
            WordSelector(list(self.entries)), DefaultRefineLearner(), self.entries.get, strategy
        )


def words_within(order: Iterable[str], budget: int) -> list[str]:
    """Return as many of the first words as have no more than `budget` letters in all."""
    words = []
    letter_count = 0
    for word in order:
        letter_count += len(word)
        if letter_count > budget:
            break
        words.append(word)
    return words


def strategy_curves(simulation: Simulation) -> dict[str, Curve]:
    """Return the curves of the two oracles, and of each strategy but the random one."""
    curves = {
        "perfect oracle": simulation.curve(simulation.oracle_order(decay=0), is_perfect=True),
        "oracle": simulation.curve(simulation.oracle_order(ORACLE_DECAY)),
    }
    for name in ACTIVE_STRATEGIES:
        curves[name] = simulation.curve(simulation.active_order(name))
    for name, order_words in PASSIVE_STRATEGIES.items():
        if name != "random":
            curves[name] = simulation.curve(order_words(list(simulation.entries), 0))
    return curves


def print_table(curves: dict[str, Curve]) -> None:
    """Print each curve's values at a few budgets, and its mean over all of them."""
    print("letters".ljust(16), *(f"{budget:6}" for budget in PRINTED_BUDGETS), "  mean")
    for name, curve in curves.items():
        values = [curve[LETTER_BUDGETS.index(budget)] for budget in PRINTED_BUDGETS]
        print(name.ljust(16), *(f"{value:6.1f}" for value in [*values, statistics.mean(curve)]))


def print_comparison(active: Curve, random_mean: Curve, random_curves: list[Curve]) -> None:
    """Print how often the active strategy does better than random orders."""
    leads = [own for own, mean in zip(active, random_mean, strict=True) if own > mean]
    beaten = [curve for curve in random_curves if statistics.mean(curve) < statistics.mean(active)]
    print(
        f"active is above the random mean at {len(leads)} of {len(LETTER_BUDGETS)} points, "
        f"and above {len(beaten)} of {len(random_curves)} random orders on average"
    )


def save_chart(path: str, curves: dict[str, Curve], means: Curve, deviations: Curve) -> None:
    """Draw the curves, with the random orders' means and standard deviations as error bars."""
    figure = Figure(figsize=(8, 4.5), layout="constrained")
    axes = figure.subplots()
    axes.errorbar(
        LETTER_BUDGETS, means, deviations, color="black", capsize=2, label="random, ± 1 s.d."
    )
    for name, curve in curves.items():
        axes.plot(LETTER_BUDGETS, curve, label=name, linewidth=2.5 if name == "active" else 1)
    axes.set(xlabel="letters examined", ylabel="words right (%)")
    figure.legend(loc="outside right upper", frameon=False)
    figure.savefig(path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--language", default="ita")
    parser.add_argument("--orders", type=int, default=100)
    parser.add_argument("--chart")
    options = parser.parse_args()
    lexicon = read_lexicon(data_path(f"learn/{options.language}-train.tsv"))
    words = list(lexicon)[:WORD_COUNT]
    simulation = Simulation({word: lexicon[word] for word in words})

    shuffle = PASSIVE_STRATEGIES["random"]
    random_curves = [simulation.curve(shuffle(words, seed)) for seed in range(options.orders)]
    accuracies_by_budget = list(zip(*random_curves, strict=True))
    means = [statistics.mean(accuracies) for accuracies in accuracies_by_budget]
    deviations = [statistics.stdev(accuracies) for accuracies in accuracies_by_budget]
    curves = strategy_curves(simulation)

    print_table(curves | {"random": means, "random, s.d.": deviations})
    print_comparison(curves["active"], means, random_curves)
    if options.chart:
        save_chart(options.chart, curves, means, deviations)


if __name__ == "__main__":
    main()
