"""Weighted context rules: their file, their ranked readings and their reasons."""

import re
import zlib
from array import array
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from sinhala_g2p._native.rules import Chain, Stage
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.loading import LARGEST_FILE, FileLoader
from sinhala_g2p.rules.syntax import Alphabet, RuleSet
from sinhala_g2p.words.models.contexts import TRIE_TYPES, Choices, Trie, View, compile_classifier
from sinhala_g2p.words.models.learned import describe, learned_language, rank_shares
from sinhala_g2p.words.models.protocols import Change
from sinhala_g2p.words.models.rules import Rules, read_rules

if TYPE_CHECKING:
    from sinhala_g2p._native.words import Ranker

MAGIC = b"sinhala-g2p weighted model"
VERSION = 1
SCALE = 256  # A weight counts in so many parts of one nat.
BEFORE, AFTER = "before.rules", "after.rules"
REASONS = 3


class WeightedModel:
    """`rule_files` holds `BEFORE`, which makes the units, `AFTER`, and what they include."""

    source = "model"

    def __init__(
        self,
        lang: str,
        rule_files: Mapping[str, str],
        choices: Choices,
        views: Sequence[View],
        transitions: "array[int]",
    ) -> None:
        self.rule_files, self.choices = dict(rule_files), choices
        self.views, self.transitions = views, transitions
        written = {p for outputs in choices.options.values() for output in outputs for p in output}
        self.language = learned_language(lang, choices.options, written)
        self.before = self.after = self.exceptions = RuleSet()
        self.phonemes = written
        if rule_files:
            files = FileLoader({name: text.encode() for name, text in rule_files.items()})
            classes = {"Chosen": frozenset(written)}
            self.before, self.after = (
                read_rules(name, self.language, files, classes) for name in (BEFORE, AFTER)
            )
            self.phonemes = set()
        self.symbols = {*written, *choices.options, *self.before.written, *self.after.written}

    def bind(self, alphabet: Alphabet) -> "WeightedConverter":
        return WeightedConverter(self, alphabet)

    def to_bytes(self, compression: int = 9) -> bytes:
        """A line with the version, and then through zlib a line of JSON and the arrays."""
        import json

        arrays = [self.transitions, *(column for view in self.views for column in view.trie)]
        header = {
            "lang": self.language.code,
            "rules": self.rule_files,
            "choices": self.choices.options,
            "views": [view.seen for view in self.views],
            "lengths": list(map(len, arrays)),
        }
        body = b"".join([json.dumps(header).encode(), b"\n", *(a.tobytes() for a in arrays)])
        return b"%s %d\n%s" % (MAGIC, VERSION, zlib.compress(body, compression))


def read_weighted(data: bytes, name: str) -> WeightedModel:
    """A damaged file raises one of `loading.DAMAGE`, here or when the model is bound."""
    import json  # The command does not need it to start.

    first, packed = _split_line(data)
    version = re.fullmatch(MAGIC + rb" (\d{1,9})", first)
    if version and int(version[1]) > VERSION:
        raise G2PError(f"{name}: a model of version {int(version[1])} needs a newer sinhala-g2p")
    unpacker = zlib.decompressobj()
    line, body = _split_line(unpacker.decompress(packed, LARGEST_FILE))
    if not version or not unpacker.eof or unpacker.unused_data:
        raise ValueError
    header = json.loads(line)
    arrays = []
    at = 0
    for code, length in zip(
        "h" + TRIE_TYPES * len(header["views"]), header["lengths"], strict=True
    ):
        arrays.append(column := array(code))
        column.frombytes(body[at : (at := at + length * column.itemsize)])
    width = len(TRIE_TYPES)
    views = [
        View(seen, Trie(*arrays[1 + index * width :][:width]))
        for index, seen in enumerate(header["views"])
    ]
    options = {unit: list(map(tuple, outputs)) for unit, outputs in header["choices"].items()}
    return WeightedModel(header["lang"], header["rules"], Choices(options), views, arrays[0])


def _split_line(data: bytes) -> tuple[bytes, memoryview]:
    """The first line and the rest, which is too large to copy."""
    end = data.find(b"\n") if b"\n" in data else len(data)
    return data[:end], memoryview(data)[end + 1 :]


class WeightedConverter:
    def __init__(self, model: WeightedModel, alphabet: Alphabet) -> None:
        self._model, self._alphabet = model, alphabet
        self._before, self._after = Rules(model.before, alphabet), Rules(model.after, alphabet)
        self.classifier = compile_classifier(
            model.choices, model.views, model.transitions, alphabet, highest=False
        )
        self.stage: Stage = Chain(self._before.stage, Chain(self.classifier, self._after.stage))

    @cached_property
    def _ranker(self) -> "Ranker":
        from sinhala_g2p._native.words import Ranker

        return Ranker(self._before.stage, self.classifier, self._after.stage, SCALE)

    def readings(self, word: str, most: int) -> list[tuple[str, float]]:
        return rank_shares(self._ranker.readings(word, 2 * most + 2), most)

    def _output(self, units: str, path: Sequence[int]) -> str:
        options = self._model.choices.options
        return "".join(
            self._alphabet.encode(options[unit][choice] if unit in options else [unit])
            for unit, choice in zip(self._alphabet.decode(units), path, strict=True)
        )

    def explain(self, word: str) -> Iterator[Change]:
        yield from self._before.explain(word)
        units = self._before.run(word)
        chosen = self.classifier.run(units, len(self._alphabet))
        paths = self._ranker.paths(word, 4)
        path = next((path for path in paths if self._output(units, path) == chosen), paths[0])
        names = self._alphabet.decode(units)
        reasons = tuple(self._reasons(names, path, self.classifier.scores(units)))
        yield Change("Weighted contexts", names, self._alphabet.decode(chosen), reasons)
        yield from self._after.explain(chosen)

    def _reasons(
        self, units: Sequence[str], path: list[int], scores: list[list[int]]
    ) -> Iterator[str]:
        """For each decision, the contexts that most put its choice above the runner-up."""
        choices, transitions = self._model.choices, self._model.transitions
        votes: dict[tuple[int, int], dict[str, int]] = defaultdict(dict)
        for view in self._model.views:
            for at, label, weight, context in view.matches(units):
                votes[at, label][context] = votes[at, label].get(context, 0) + weight
        places = [at for at, unit in enumerate(units) if unit in choices.first]
        labels = [0, *(choices.first[units[at]] + path[at] for at in places), 0]
        for index, at in enumerate(places):
            last, chosen, following = labels[index : index + 3]
            first = choices.first[units[at]]
            totals = {}
            for label, score in enumerate(scores[at], first):
                beside = transitions[last * choices.scored + label]
                beside += transitions[label * choices.scored + following]
                votes[at, label]["the choices beside it"], totals[label] = beside, score + beside
            rival = max((label for label in totals if label != chosen), key=totals.__getitem__)
            own, other = votes[at, chosen], votes[at, rival]
            leads = {
                context: own.get(context, 0) - other.get(context, 0) for context in own | other
            }
            top = [c for c in sorted(leads, key=lambda c: -leads[c])[:REASONS] if leads[c] > 0]
            options = choices.options[units[at]]
            yield (
                f"{describe(units, at)} is {' '.join(options[chosen - first]) or '∅'}, "
                f"not {' '.join(options[rival - first]) or '∅'}, "
                f"by {(totals[chosen] - totals[rival]) / SCALE:.1f}: "
                + ", ".join(f"{context} {leads[context] / SCALE:+.1f}" for context in top)
            )
