"""Defines what a learned model is made of: choices, views, and contexts with their weights.

A model says a word a unit at a time. A unit is a letter, or a symbol that the model's rules put in
the place of letters. A choice is one way to say a unit, and a label numbers a choice. A view maps
units to symbols of its own, such as C for every consonant. A context is a short string of a view's
symbols, and has weights for labels of the units in it. For example, the context `ත ə #` may give
the label "ə is said as ə" a weight of 1.4, at offset 1 from its end.
"""

from array import array
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from sinhala_g2p._native.rules import BOUNDARY_SYMBOL
from sinhala_g2p.errors import G2PError
from sinhala_g2p.rules.alphabet import RESERVED_NAMES
from sinhala_g2p.rules.tables import IntArray

MAX_LABELS = 4096
EDGE_LABEL = 0  # Stands for the decision before a word's first, and for that after its last.

Phonemes = tuple[str, ...]


class Choices:
    """The ways to say each unit, and the labels of those that a model must decide between.

    Attributes:
        options: The phonemes of each choice, by unit.
        first_label: For each unit with several choices, the label of its first. The rest follow.
        label_count: The number of those labels, together with the edge's.
    """

    def __init__(self, options: Mapping[str, Sequence[Phonemes]]) -> None:
        self.options = options
        self.first_label: dict[str, int] = {}
        self.label_count = EDGE_LABEL + 1
        for unit, outputs in options.items():
            if len(outputs) > 1:
                self.first_label[unit] = self.label_count
                self.label_count += len(outputs)
        if self.label_count > MAX_LABELS:
            raise G2PError(f"the letters have over {MAX_LABELS} pronunciations among them")


class FeatureWeight(NamedTuple):
    """The weight that a context gives to one label of one of its units."""

    offset: int  # How many symbols of the context follow the unit.
    label: int
    weight: int


class ContextTrie(NamedTuple):
    """A view's contexts as a trie, in the arrays that a model's file and the extension share.

    The nodes are in breadth-first order, and node 0 is the root. The weights of each node follow
    those of the node before it.
    """

    parents: IntArray  # [node]
    symbols: IntArray  # [node]: the last symbol of its context
    weight_counts: IntArray  # [node]
    offsets: IntArray  # [weight]
    labels: IntArray  # [weight]
    weights: IntArray  # [weight]


# The type of each of those arrays. The extension checks their item sizes when it loads them.
TRIE_TYPECODES = "IHHBHi"


def build_trie(weights: Mapping[str, Sequence[FeatureWeight]]) -> ContextTrie:
    """Return the trie of some contexts. Each key has a view's symbols as its code points."""
    prefixes = {context[:end] for context in weights for end in range(1, len(context) + 1)}
    breadth_first = sorted({"", *prefixes}, key=lambda prefix: (len(prefix), prefix))
    nodes = {prefix: node for node, prefix in enumerate(breadth_first)}
    trie = ContextTrie(*[array(typecode) for typecode in TRIE_TYPECODES])
    for prefix in breadth_first:
        own_weights = weights.get(prefix, ())
        trie.parents.append(nodes[prefix[:-1]])
        trie.symbols.append(ord(prefix[-1]) if prefix else 0)
        trie.weight_counts.append(len(own_weights))
        for offset, label, weight in own_weights:
            trie.offsets.append(offset)
            trie.labels.append(label)
            trie.weights.append(weight)
    return trie


class View:
    """A mapping of units to the symbols of its contexts, together with those contexts.

    Attributes:
        name_of_unit: The name under which the view sees each unit. It skips any other unit.
        names: The name of each of the view's symbols.
        numbers: The view's symbol for each unit that it sees.
        trie: The contexts and their weights.
    """

    def __init__(self, name_of_unit: Mapping[str, str], trie: ContextTrie | None = None) -> None:
        self.name_of_unit = dict(name_of_unit)
        own_names = sorted(set(name_of_unit.values()))
        self.names = [*RESERVED_NAMES, *own_names]
        symbols = {name: symbol for symbol, name in enumerate(own_names, len(RESERVED_NAMES))}
        self.numbers = {unit: symbols[name] for unit, name in name_of_unit.items()}
        self.trie = trie or build_trie({})

    @cached_property
    def _weight_indices(self) -> dict[tuple[int, ...], range]:
        """Return the indices of the weights of each string in the trie."""
        trie = self.trie
        contexts: list[tuple[int, ...]] = [()]
        for parent, symbol in zip(trie.parents[1:], trie.symbols[1:], strict=True):
            contexts.append((*contexts[parent], symbol))
        indices = {}
        start = 0
        for context, count in zip(contexts, trie.weight_counts, strict=True):
            indices[context] = range(start, start + count)
            start += count
        return indices

    def matches(self, units: Sequence[str]) -> Iterator[tuple[int, int, int, str]]:
        """Yield the position, label, weight and context of each weight that applies in a word.

        A context is written with `_` for the unit, as in `ත _ #`. This search tries every
        substring. It serves `explain`, and is the reference for the extension's automaton.
        """
        seen = [position for position, unit in enumerate(units) if unit in self.numbers]
        positions = [-1, *seen, -1]  # The boundaries have no position in the word.
        inner = [self.numbers[units[position]] for position in seen]
        symbols = (BOUNDARY_SYMBOL, *inner, BOUNDARY_SYMBOL)
        trie = self.trie
        for start in range(len(symbols)):
            for end in range(start + 1, len(symbols) + 1):
                indices = self._weight_indices.get(symbols[start:end])
                if indices is None:
                    break
                for index in indices:
                    focus = end - 1 - trie.offsets[index]
                    names = [self.names[symbol] for symbol in symbols[start:end]]
                    names[focus - start] = "_"
                    yield positions[focus], trie.labels[index], trie.weights[index], " ".join(names)
