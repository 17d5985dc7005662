"""The tables that both kinds of learned model come down to, and their automaton."""

from array import array
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from sinhala_g2p._native.words import Classifier, Contexts
from sinhala_g2p.errors import G2PError
from sinhala_g2p.rules.syntax import BOUNDARY, Alphabet, Integers

OUTPUT_WIDTH = 16  # As in `classifier.pxi`.
MOST_LABELS = 4096

Output = tuple[str, ...]
Vote = tuple[int, int, int]  # How far the unit is from the context's end, a label and a weight.


class Choices:
    """What each unit can be said as. A label numbers one choice of a unit that has several."""

    def __init__(self, options: Mapping[str, Sequence[Output]]) -> None:
        self.options = options
        open_units = [unit for unit, outputs in options.items() if len(outputs) > 1]
        *firsts, self.scored = accumulate((len(options[unit]) for unit in open_units), initial=1)
        self.first = dict(zip(open_units, firsts, strict=True))
        if self.scored > MOST_LABELS:
            raise G2PError(f"the letters have over {MOST_LABELS} pronunciations among them")


class Trie(NamedTuple):
    """As `Contexts` takes it."""

    parents: Integers
    symbols: Integers
    counts: Integers
    backs: Integers
    labels: Integers
    weights: Integers


TRIE_TYPES = "IHHBHi"


def build_trie(votes: Mapping[str, Sequence[Vote]]) -> Trie:
    """The keys are contexts, with a view's symbols as their code points."""
    nodes = {context[:end] for context in votes for end in range(len(context) + 1)} | {""}
    numbers = {node: n for n, node in enumerate(sorted(nodes, key=lambda node: (len(node), node)))}
    trie = Trie(*[array(code) for code in TRIE_TYPES])
    for node in numbers:
        trie.parents.append(numbers[node[:-1]])
        trie.symbols.append(ord(node[-1:] or "\0"))
        trie.counts.append(len(votes.get(node, ())))
        for back, label, weight in votes.get(node, ()):
            trie.backs.append(back)
            trie.labels.append(label)
            trie.weights.append(weight)
    return trie


class View:
    """A way to look at a word. It sees each unit under a name, or skips it."""

    def __init__(self, seen: Mapping[str, str], trie: Trie | None = None) -> None:
        self.seen = dict(seen)
        self.names = ["", BOUNDARY, *sorted(set(seen.values()))]
        numbers = {name: number for number, name in enumerate(self.names) if number > 1}
        self.numbers = {unit: numbers[name] for unit, name in seen.items()}
        self.trie = trie or build_trie({})

    @cached_property
    def _votes(self) -> dict[tuple[int, ...], range]:
        trie = self.trie
        contexts: list[tuple[int, ...]] = [()]
        for parent, symbol in zip(trie.parents[1:], trie.symbols[1:], strict=True):
            contexts.append((*contexts[parent], symbol))
        ends = accumulate(trie.counts)
        spans = (range(end - count, end) for end, count in zip(ends, trie.counts, strict=True))
        return dict(zip(contexts, spans, strict=True))

    def matches(self, units: Sequence[str]) -> Iterator[tuple[int, int, int, str]]:
        """Slowly, each vote on a word: the unit's position, the label, the weight, the context."""
        places = [-1, *(at for at, unit in enumerate(units) if unit in self.numbers), -1]
        seen = [self.numbers[units[at]] if at >= 0 else 1 for at in places]
        trie = self.trie
        for start in range(len(seen)):
            for end in range(start + 1, len(seen) + 1):
                if (votes := self._votes.get(tuple(seen[start:end]))) is None:
                    break
                for vote in votes:
                    focus = end - 1 - trie.backs[vote]
                    names = [
                        self.names[seen[at]] if at != focus else "_" for at in range(start, end)
                    ]
                    yield places[focus], trie.labels[vote], trie.weights[vote], " ".join(names)


def compile_classifier(
    choices: Choices,
    views: Sequence[View],
    transitions: Integers,
    alphabet: Alphabet,
    *,
    highest: bool,
) -> Classifier:
    """A word with a symbol that is no unit gets no phonemes, and so is reported as not said."""
    if any(BOUNDARY in output for options in choices.options.values() for output in options):
        raise ValueError("an output would split its word")
    outputs: list[Output] = [(BOUNDARY,)]
    outputs += [output for unit in choices.first for output in choices.options[unit]]
    units = array("H")
    for name in alphabet.names:
        options = choices.options.get(name, [])
        units.extend([choices.first.get(name, len(outputs)) if options else 0, len(options)])
        outputs += options if len(options) == 1 else []
    table = array("H")
    for output in outputs:
        if len(output) >= OUTPUT_WIDTH:
            raise ValueError("an output is too long")
        table.extend([len(output), *map(alphabet.numbers.__getitem__, output)])
        table.extend([0] * (OUTPUT_WIDTH - 1 - len(output)))
    automata = []
    for view in views:
        favoured = array("H", [0] * len(view.names))
        sights = array("H")
        for name in alphabet.names:
            symbol, label = view.numbers.get(name, 0), 0
            # Lanes can only add, and hold one label for each of the view's symbols.
            is_pair = len(choices.options.get(name, ())) == 2
            if symbol and is_pair and not highest and not favoured[symbol]:
                label = favoured[symbol] = choices.first[name] + 1
            sights.extend([symbol, label, 0])
        automata.append((sights, Contexts(view.trie, favoured)))
    return Classifier(automata, units, table, transitions, choices.scored, highest)
