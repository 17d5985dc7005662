"""The weighted learner's problem for a language whose folder says what a model may decide.

Such a model cannot learn a lexicon's errors, since every other sound is fixed by rule. The
language's `weighted/` folder has these files:

    before.rules   turn a word's letters into units
    choices.tsv    the outputs that each undecided unit may have
    after.rules    turn the chosen outputs into the final phonemes
    views.tsv      the views and the sizes of the contexts, which make the feature templates
    english.tsv    how English loanwords are spelt, for `distillation`
"""

import os
from collections.abc import Sequence

from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.learning.forced_alignment import DOUBLING, match_choices
from sinhala_g2p.learning.problem import (
    DEFAULT_HYPERPARAMETERS,
    TrainingProblem,
    equal_word_weights,
)
from sinhala_g2p.learning.training_set import ContextWindow, TrainingWord
from sinhala_g2p.rules.alphabet import Alphabet
from sinhala_g2p.rules.lexicon_entry import LexiconEntry
from sinhala_g2p.rules.rule_set import RuleSet
from sinhala_g2p.words.ipa import is_vowel
from sinhala_g2p.words.language import Language
from sinhala_g2p.words.models.contexts import Choices, Phonemes, View
from sinhala_g2p.words.models.rule_files import read_rules
from sinhala_g2p.words.models.rules import CompiledRules
from sinhala_g2p.words.models.weighted import AFTER_RULES, BEFORE_RULES

FOLDER = "weighted"
HYPERPARAMETERS = DEFAULT_HYPERPARAMETERS._replace(learning_rate=0.05)
DOTTED_CIRCLE = "◌"  # In a table, a combining sign is written on one.
ASPIRATION_MARK = "ʰ"
DIPHTHONG_RULE = "Diphthongs"  # The rule of `after.rules` that joins two phonemes into one.
DOUBLED = 0  # The choice of the unit DOUBLING in which the consonant is long.


def has_unit_inventory(language: Language) -> bool:
    """Return whether a language's folder says what a weighted model may decide."""
    return os.path.isdir(language.path(FOLDER))


class UnitInventory:
    """A language's units and their choices, as its `weighted/` folder describes them."""

    def __init__(self, language: Language) -> None:
        self._language = language
        files = FileLoader()
        classes = {"Chosen": frozenset([DOUBLING])}
        before = read_rules(language.path(FOLDER, BEFORE_RULES), language, files, classes)
        after = read_rules(language.path(FOLDER, AFTER_RULES), language, files, classes)
        letter_rules = read_rules(language.path("letters.rules"), language, files, classes)
        self.rule_files = {os.path.basename(path): files.text(path) for path in files.contents}
        self._diphthong_parts = _diphthong_parts(after)

        self.outputs_by_unit = _fixed_outputs(letter_rules)
        # The units whose second choice is offered as an alternative, but must not become the best.
        self.capped_units: list[str] = []
        for unit, *cells in language.rows(f"{FOLDER}/choices.tsv"):
            self.outputs_by_unit[unit] = [tuple(cell.strip("(∅)").split()) for cell in cells]
            if cells[-1].startswith("("):
                self.capped_units.append(unit)

        self.alphabet = Alphabet(
            [*language.script.letters, *before.output_symbols, *self.outputs_by_unit]
        )
        self._unit_rules = CompiledRules(before, self.alphabet)

        # The unit of the unwritten vowel, which has two choices, and that of its long form.
        [(self.unwritten_vowel, self.long_vowel)] = language.mapping("unwritten").items()
        self.vowels = [
            unit
            for unit, (default_output, *_) in self.outputs_by_unit.items()
            if any(map(is_vowel, default_output))
        ]
        self.loanword_table = language.rows(f"{FOLDER}/english.tsv")

    def encode_units(self, letters: str) -> str:
        """Return a word's units, as a string of the symbols of `alphabet`."""
        return self._unit_rules.run(self.alphabet.encode(letters))

    def read_windows(self, role: str) -> list[ContextWindow]:
        """Return the windows that `views.tsv` gives to a role: "model", or else "student"."""
        rows = self._language.rows(f"{FOLDER}/views.tsv")
        classes = {name: units.replace(DOTTED_CIRCLE, "").split() for name, units, *_ in rows}
        windows = []
        for row_name, class_names, *limits in rows:
            if row_name == role:
                merged = {
                    unit: name for name in class_names.split() for unit in classes.get(name, ())
                }
                view = View({unit: merged.get(unit, unit) for unit in self.outputs_by_unit})
                reach, max_width, min_count = map(int, limits)
                windows.append(ContextWindow(view, reach, max_width, min_count))
        return windows

    def make_problem(self, entries: Sequence[LexiconEntry]) -> TrainingProblem:
        """Return the problem of learning a lexicon, which is in the language's own phonemes."""
        words = _prefer_doubling(self._align(entries))
        choices = Choices(self.outputs_by_unit)
        windows = self.read_windows("model")
        return TrainingProblem(self.rule_files, choices, windows, words, HYPERPARAMETERS)

    def _align(self, entries: Sequence[LexiconEntry]) -> list[TrainingWord]:
        """Find each entry's gold choices, ignoring aspiration, which lexicons mark unevenly."""
        plain_stops = {
            stop: stop.removesuffix(ASPIRATION_MARK) for stop in self._language.aspirates
        }

        def unaspirated(phonemes: Sequence[str]) -> Phonemes:
            return tuple([plain_stops.get(phoneme, phoneme) for phoneme in phonemes])

        plain_outputs = {
            unit: [unaspirated(output) for output in outputs]
            for unit, outputs in self.outputs_by_unit.items()
        }
        words = []
        for entry, sample_weight in zip(entries, equal_word_weights(entries), strict=True):
            units = self.alphabet.decode(self.encode_units(entry.spelling))
            phonemes: list[str] = []
            for phoneme in entry.phonemes:
                phonemes += self._diphthong_parts.get(phoneme, [phoneme])
            unit_outputs = [plain_outputs[unit] for unit in units]
            gold_choices = match_choices(unit_outputs, unaspirated(phonemes))
            words.append(TrainingWord(units, gold_choices, sample_weight))
        return words


def _fixed_outputs(letter_rules: RuleSet) -> dict[str, list[Phonemes]]:
    """Return the one output that the first rule of `letters.rules` gives each single letter."""
    outputs = {}
    for clause in letter_rules.rules[0].clauses:
        if len(clause.target) == 1 and not clause.left and not clause.right:
            [letters] = clause.target
            for letter in sorted(letters):
                outputs[letter] = [tuple(map(str, clause.output))]
    return outputs


def _diphthong_parts(after: RuleSet) -> dict[object, list[str]]:
    """Return the phonemes that each diphthong is made of, by the first clause that makes it."""
    [rule] = [rule for rule in after.rules if rule.name == DIPHTHONG_RULE]
    parts: dict[object, list[str]] = {}
    for clause in rule.clauses:
        parts.setdefault(clause.output[0], [min(symbols) for symbols in clause.target])
    return parts


def _prefer_doubling(words: list[TrainingWord]) -> list[TrainingWord]:
    """Double a consonant in every reading of a word if any reading doubles it.

    A lexicon that lists a word both ways has only hedged, so the rule of doubling stands.
    """
    doubled = {
        (word.units, position)
        for word in words
        for position, unit in enumerate(word.units)
        if unit == DOUBLING and word.gold_choices[position] == DOUBLED
    }
    settled = []
    for word in words:
        gold_choices = [
            DOUBLED if (word.units, position) in doubled else choice
            for position, choice in enumerate(word.gold_choices)
        ]
        settled.append(word._replace(gold_choices=gold_choices))
    return settled
