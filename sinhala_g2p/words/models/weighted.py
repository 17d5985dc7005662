"""Runs a weighted model: a linear-chain conditional random field over the contexts of each unit.

A word passes three stages. The rules of `before.rules` turn its letters into units, the classifier
chooses the phonemes of each unit, and the rules of `after.rules` finish those. A model holds its
own copy of the rule files, since its weights mean nothing with other units. A model that has no
rule files takes each letter as a unit.

The modules for the file and for the reasons are imported only when they are needed, since a
prebuilt model starts without them.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from sinhala_g2p._native.rules import ComposedStage, Stage
from sinhala_g2p._native.words import Ranker
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.rules.alphabet import Alphabet
from sinhala_g2p.rules.rule_set import RuleSet
from sinhala_g2p.rules.tables import IntArray
from sinhala_g2p.words.language import load_language, other_language
from sinhala_g2p.words.models.classifier import compile_classifier
from sinhala_g2p.words.models.contexts import Choices, View
from sinhala_g2p.words.models.protocols import Change
from sinhala_g2p.words.models.readings import paths_to_search, rank_after_first
from sinhala_g2p.words.models.rule_files import read_rules
from sinhala_g2p.words.models.rules import CompiledRules

BEFORE_RULES = "before.rules"
AFTER_RULES = "after.rules"
STEP_TITLE = "The model chooses each sound by the letters around it"
MAX_TIED_PATHS = 4  # `explain` looks among so many best paths for the one that the classifier took.


class WeightedModel:
    """A model that scores the choices of each unit by the weights of the contexts around it.

    Args:
        lang: The language's code, or "" for a language that has no folder.
        rule_files: The text of `before.rules`, `after.rules` and what they include, by name.
        choices: The ways to say each unit.
        views: The views, with their contexts and weights.
        transitions: The weight of each pair of successive labels, row by row.
    """

    source = "model"

    def __init__(
        self,
        lang: str,
        rule_files: Mapping[str, str],
        choices: Choices,
        views: Sequence[View],
        transitions: IntArray,
    ) -> None:
        self.rule_files = dict(rule_files)
        self.choices = choices
        self.views = views
        self.transitions = transitions
        chosen = {name for outputs in choices.options.values() for each in outputs for name in each}
        if lang:
            self.language = load_language(lang)
        else:
            self.language = other_language(choices.options, sorted(chosen))
        self.exceptions = RuleSet()
        if rule_files:
            self.before = self._read_rule_file(BEFORE_RULES, chosen)
            self.after = self._read_rule_file(AFTER_RULES, chosen)
            self.phonemes: set[str] = set()  # The rules leave only the language's own.
        else:
            self.before = self.after = RuleSet()
            self.phonemes = chosen
        self.symbols = {*chosen, *choices.options}
        self.symbols |= self.before.output_symbols | self.after.output_symbols

    def _read_rule_file(self, name: str, chosen: set[str]) -> RuleSet:
        """Parse one of the model's rule files. The class `Chosen` has every choice's phonemes."""
        files = FileLoader({path: text.encode() for path, text in self.rule_files.items()})
        return read_rules(name, self.language, files, {"Chosen": frozenset(chosen)})

    def bind(self, alphabet: Alphabet) -> "WeightedConverter":
        return WeightedConverter(self, alphabet)

    def to_bytes(self, compression: int = 9) -> bytes:
        """Return the model's file. `compression` is a level of zlib, from 0 to 9."""
        from sinhala_g2p.words.models.weighted_file import WeightedFile, encode_weighted_file

        contents = WeightedFile(
            self.language.code, self.rule_files, self.choices, self.views, self.transitions
        )
        return encode_weighted_file(contents, compression)


def read_weighted(data: bytes, name: str) -> WeightedModel:
    """Return the model in a file's bytes.

    Damage may show here or only when the model is bound, so do both under `reporting_damage`.
    """
    from sinhala_g2p.words.models.weighted_file import decode_weighted_file

    file = decode_weighted_file(data, name)
    return WeightedModel(file.lang, file.rule_files, file.choices, file.views, file.transitions)


class WeightedConverter:
    """A weighted model that is compiled for one alphabet. See `Converter` for its methods."""

    def __init__(self, model: WeightedModel, alphabet: Alphabet) -> None:
        self._model = model
        self._alphabet = alphabet
        self._before = CompiledRules(model.before, alphabet)
        self._after = CompiledRules(model.after, alphabet)
        self.classifier = compile_classifier(
            model.choices, model.views, model.transitions, alphabet, takes_maximum=False
        )
        self.stage: Stage = ComposedStage(
            self._before.stage, ComposedStage(self.classifier, self._after.stage)
        )

    @cached_property
    def ranker(self) -> Ranker:
        """Return the extension's search for a word's best paths."""
        return Ranker(self._before.stage, self.classifier, self._after.stage)

    def readings(self, word: str, limit: int) -> list[tuple[str, float]]:
        return rank_after_first(self.ranker.readings(word, paths_to_search(limit)), limit)

    def explain(self, word: str) -> Iterator[Change]:
        from sinhala_g2p.words.models.reasons import describe_weighted_decisions

        yield from self._before.explain(word)
        encoded_units = self._before.run(word)
        encoded_phonemes = self.classifier.run(encoded_units, len(self._alphabet))
        units = self._alphabet.decode(encoded_units)
        phonemes = self._alphabet.decode(encoded_phonemes)
        reasons = describe_weighted_decisions(
            self._model.choices,
            self._model.views,
            self._model.transitions,
            units,
            self._find_path(word, units, phonemes),
            self.classifier.scores(encoded_units),
        )
        yield Change(STEP_TITLE, units, phonemes, tuple(reasons))
        yield from self._after.explain(encoded_phonemes)

    def _find_path(self, word: str, units: Sequence[str], phonemes: Sequence[str]) -> list[int]:
        """Return the index of each unit's choice on the path that gave some phonemes.

        That is the ranker's best path, unless the classifier broke a tie in another way.
        """
        options = self._model.choices.options
        paths = self.ranker.paths(word, MAX_TIED_PATHS)
        for path in paths:
            said: list[str] = []
            for unit, choice in zip(units, path, strict=True):
                said += options[unit][choice] if unit in options else [unit]
            if said == list(phonemes):
                return path
        return paths[0]
