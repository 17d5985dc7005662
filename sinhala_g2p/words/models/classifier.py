"""Compiles a learned model to the extension's `Classifier`, which runs both kinds of them."""

from array import array
from collections.abc import Sequence

from sinhala_g2p._native.words import Classifier, ContextAutomaton
from sinhala_g2p.rules.alphabet import BOUNDARY, Alphabet
from sinhala_g2p.rules.tables import IntArray
from sinhala_g2p.words.models.contexts import Choices, Phonemes, View


def compile_classifier(
    choices: Choices,
    views: Sequence[View],
    transitions: IntArray,
    alphabet: Alphabet,
    *,
    takes_maximum: bool,
) -> Classifier:
    """Return the classifier of a model, or raise ValueError if the model's parts do not fit.

    Args:
        choices: The ways to say each unit.
        views: The views, with their contexts.
        transitions: The weight of each pair of successive labels, row by row.
        alphabet: The symbols of the words that the classifier takes and gives.
        takes_maximum: Whether a label's score is its greatest weight, and not their sum.
    """
    if any(BOUNDARY in output for outputs in choices.options.values() for output in outputs):
        raise ValueError("a choice would split its word")
    units, outputs = _label_every_choice(choices, alphabet)
    compiled_views = []
    for view in views:
        view_symbols = [view.numbers.get(name, 0) for name in alphabet.names]
        dense_labels = array("H", [0] * len(view.names))
        if not takes_maximum:  # Dense weights are stored as sums.
            _assign_dense_labels(dense_labels, view, choices, alphabet)
        compiled_views.append((view_symbols, ContextAutomaton(view.trie, dense_labels)))
    return Classifier(
        units=units,
        outputs=[alphabet.encode(output) for output in outputs],
        label_count=choices.label_count,
        transitions=transitions,
        views=compiled_views,
        takes_maximum=takes_maximum,
    )


def _label_every_choice(choices: Choices, alphabet: Alphabet) -> tuple[list[range], list[Phonemes]]:
    """Return the labels of each symbol of the alphabet, and the phonemes of each label.

    A unit with one choice gets a label too, after all those that have scores.
    """
    outputs: list[Phonemes] = [(BOUNDARY,)]  # That of the edge's label.
    for unit in choices.first_label:
        outputs += choices.options[unit]
    units = []
    for name in alphabet.names:
        options = choices.options.get(name, ())
        if len(options) == 1:
            start = len(outputs)
            outputs += options
        else:
            start = choices.first_label.get(name, 0)
        units.append(range(start, start + len(options)))
    return units, outputs


def _assign_dense_labels(
    dense_labels: IntArray, view: View, choices: Choices, alphabet: Alphabet
) -> None:
    """Choose for each symbol of a view the one label whose weights the automaton stores densely.

    That is the second label of the first unit with two choices that the view sees as the symbol.
    """
    for name in alphabet.names:
        symbol = view.numbers.get(name)
        has_two_choices = len(choices.options.get(name, ())) == 2
        if symbol is not None and has_two_choices and not dense_labels[symbol]:
            dense_labels[symbol] = choices.first_label[name] + 1
