"""Runs the rule chains that the Default & Refine algorithm learns, and reads and writes their file.

Each letter has a chain of rules. The first is its default and has no context. Each later rule
refines those before it, so the last rule that matches decides. For Italian c, a chain may be: say
tʃ; but say k before a; but say k before o.

The file is text that a user can edit, with a row for each rule.
"""

import re
from array import array
from collections import defaultdict
from collections.abc import Iterator, Mapping
from heapq import nlargest
from operator import itemgetter
from typing import NamedTuple

from sinhala_g2p._native.rules import BOUNDARY_SYMBOL, Stage
from sinhala_g2p._native.words import MAX_CHOICE_LENGTH, Classifier
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.decoding import split_lines
from sinhala_g2p.files.language_data import language_codes
from sinhala_g2p.rules.alphabet import BOUNDARY, Alphabet
from sinhala_g2p.rules.rule_set import RuleSet
from sinhala_g2p.words.language import load_language, other_language
from sinhala_g2p.words.models.classifier import compile_classifier
from sinhala_g2p.words.models.contexts import Choices, FeatureWeight, Phonemes, View, build_trie
from sinhala_g2p.words.models.protocols import Change
from sinhala_g2p.words.models.readings import merge_readings, paths_to_search
from sinhala_g2p.words.models.reasons import describe_phonemes, describe_unit

MAGIC = "# sinhala-g2p default-refine model"
VERSION = 1
OTHER_LANGUAGE = "other"  # What the file calls a language that has no folder.
MAX_RULE_WIDTH = 250  # An offset within a context must fit in a byte.
STEP_TITLE = "The learned rules choose each letter's sound"

_COLUMN_COUNT = 5
_FILE_COMMENT = """\
# A letter's first rule is its default, and the last rule that fits decides. # is a word's edge.
# left\tletter\tright\tphonemes\tletters that it decided in the lexicon"""


class ContextRule(NamedTuple):
    """One rule of a letter's chain: between `left` and `right`, say `output`."""

    left: str
    right: str
    output: Phonemes
    uses: int  # How many letters of the lexicon that it was learned from it decided.

    @property
    def width(self) -> int:
        """Return the length of the context, with the letter itself."""
        return len(self.left) + 1 + len(self.right)


Chains = Mapping[str, list[ContextRule]]  # By letter.


def matching_rules(chain: list[ContextRule], word: str, position: int) -> list[ContextRule]:
    """Return the rules of a chain that match at a position, with the one that decides first."""
    before = BOUNDARY + word[:position]
    after = word[position + 1 :] + BOUNDARY
    return [
        rule
        for rule in reversed(chain)
        if before.endswith(rule.left) and after.startswith(rule.right)
    ]


def rank_readings(chains: Chains, word: str, limit: int) -> list[tuple[Phonemes, float]]:
    """Return a word's likeliest paths by beam search, best first, each with its probability."""
    paths: list[tuple[Phonemes, float]] = [((), 1.0)]
    probability_of = itemgetter(1)
    for position, letter in enumerate(word):
        outputs = _output_probabilities(matching_rules(chains.get(letter, []), word, position))
        extended = [
            (phonemes + output, path_probability * output_probability)
            for phonemes, path_probability in paths
            for output, output_probability in outputs.items()
        ]
        paths = nlargest(limit, extended or paths, key=probability_of)
    return paths


def _output_probabilities(rules: list[ContextRule]) -> dict[Phonemes, float]:
    """Share the probability of a letter's sound among the rules that match it, by backing off.

    A rule that has decided n letters passes 1 / (n + 3) of its share on to the next more general
    rule. The most general keeps all that it gets.
    """
    probabilities: dict[Phonemes, float] = defaultdict(float)
    remaining = 1.0
    for rule in rules:
        share = remaining if rule is rules[-1] else remaining * (rule.uses + 2) / (rule.uses + 3)
        probabilities[rule.output] += share
        remaining -= share
    return probabilities


class ChainModel:
    """A model with a chain of rules for each letter. `lang` is "" if its language has no folder."""

    source = "model"

    def __init__(self, lang: str, chains: Chains) -> None:
        self.chains = chains
        self.phonemes = {
            phoneme for chain in chains.values() for rule in chain for phoneme in rule.output
        }
        if lang:
            self.language = load_language(lang)
        else:
            self.language = other_language(chains, sorted(self.phonemes))
        self.symbols = {*self.phonemes, *chains}
        self.exceptions = RuleSet()

    def bind(self, alphabet: Alphabet) -> "ChainConverter":
        return ChainConverter(self.chains, alphabet)

    def to_bytes(self) -> bytes:
        """Return the model's file."""
        lang = self.language.code or OTHER_LANGUAGE
        lines = [f"{MAGIC} {VERSION}", f"language\t{lang}", _FILE_COMMENT]
        for letter in sorted(self.chains):
            for rule in self.chains[letter]:
                phonemes = describe_phonemes(rule.output)
                lines.append(f"{rule.left}\t{letter}\t{rule.right}\t{phonemes}\t{rule.uses}")
        return "\n".join([*lines, "end", ""]).encode()


def is_chains_file(text: str) -> bool:
    """Return whether a file starts as a model of rule chains does."""
    return text.lstrip().startswith(MAGIC)


def read_chains(text: str, name: str) -> ChainModel:
    """Return the model in a file's text, or raise a G2PError with the location of an error."""
    first_line, *lines = (line.rstrip() for line in split_lines(text.strip()))
    leading_blank = text[: len(text) - len(text.lstrip())]
    first_number = len(split_lines(leading_blank))
    _check_version(first_line, name, first_number)
    if not lines or lines.pop() != "end":
        raise G2PError(f"{name}: the model is cut short: its last line should be 'end'")
    language_lines = {f"language\t{code}": code for code in language_codes()}
    language_lines[f"language\t{OTHER_LANGUAGE}"] = ""
    lang = ""
    chains: dict[str, list[ContextRule]] = {}
    for number, line in enumerate(lines, first_number + 1):
        if line in language_lines:
            lang = language_lines[line]
        elif line and not line.startswith("# "):
            location = f"{name}:{number}"
            letter, rule = _parse_rule(line, location)
            if letter not in chains and rule.width > 1:
                raise G2PError(f"{location}: the first rule for {letter!r} must have no context")
            chains.setdefault(letter, []).append(rule)
    return ChainModel(lang, chains)


def _check_version(first_line: str, name: str, number: int) -> None:
    version = re.fullmatch(MAGIC + r" (\d{1,9})", first_line)
    if not version:
        raise G2PError(f"{name}:{number}: the model's version is missing")
    if int(version[1]) > VERSION:
        raise G2PError(f"{name}: a model of version {version[1]} needs a newer sinhala-g2p")


def _parse_rule(line: str, location: str) -> tuple[str, ContextRule]:
    """Return the letter and the rule in a row of a file. The count may be left out."""
    padded_cells = line.split("\t") + [""] * _COLUMN_COUNT
    left, letter, right, phonemes, count = padded_cells[:_COLUMN_COUNT]
    output = tuple(phoneme for phoneme in phonemes.split() if phoneme != "∅")
    is_letter = len(letter) == 1 and letter != BOUNDARY and letter <= "\uffff"
    is_context = len(left + letter + right) <= MAX_RULE_WIDTH
    is_output = phonemes != "" and len(output) <= MAX_CHOICE_LENGTH and BOUNDARY not in output
    is_count = re.fullmatch("[0-9]{0,12}", count) is not None
    if not (is_letter and is_context and is_output and is_count):
        raise G2PError(f"{location}: expected left, letter, right, phonemes and a count")
    return letter, ContextRule(left, right, output, int(count or 0))


class ChainConverter:
    """Rule chains that are compiled for one alphabet. See `Converter` for the methods."""

    def __init__(self, chains: Chains, alphabet: Alphabet) -> None:
        self._chains = chains
        self._alphabet = alphabet
        self.stage: Stage = _compile_chains(chains, alphabet)

    def readings(self, word: str, limit: int) -> list[tuple[str, float]]:
        spelling = "".join(self._alphabet.decode(word))
        paths = rank_readings(self._chains, spelling, paths_to_search(limit))
        encoded = [(self._alphabet.encode(output), probability) for output, probability in paths]
        return merge_readings(self.stage.run(word, len(self._alphabet)), encoded, limit)

    def explain(self, word: str) -> Iterator[Change]:
        letters = self._alphabet.decode(word)
        reasons = []
        for position, letter in enumerate(letters):
            if rules := matching_rules(self._chains.get(letter, []), "".join(letters), position):
                reasons.append(f"{describe_unit(letters, position)} {_describe_rule(rules[0])}")
        phonemes = self._alphabet.decode(self.stage.run(word, len(self._alphabet)))
        yield Change(STEP_TITLE, letters, phonemes, tuple(reasons))


def _describe_rule(rule: ContextRule) -> str:
    if rule.width == 1:
        return f"is {describe_phonemes(rule.output)} by default"
    return f"is {describe_phonemes(rule.output)} in the context {rule.left}_{rule.right}"


def _compile_chains(chains: Chains, alphabet: Alphabet) -> Classifier:
    """Return a classifier that says what the chains say.

    Each rule becomes a context whose weight is the rule's rank in its chain. A label's score is its
    greatest weight, so the last rule that matches wins.
    """
    options = {
        letter: list(dict.fromkeys(rule.output for rule in chain))
        for letter, chain in sorted(chains.items())
    }
    choices = Choices(options)
    view = View({letter: letter for letter in options})
    symbols = view.numbers | {BOUNDARY: BOUNDARY_SYMBOL}
    weights: dict[str, list[FeatureWeight]] = defaultdict(list)
    for letter, first_label in choices.first_label.items():
        for rank, rule in enumerate(chains[letter], 1):
            # An edited rule may name a letter that has no chain. No word has symbol 0.
            names = rule.left + letter + rule.right
            context = "".join([chr(symbols.get(name, 0)) for name in names])
            label = first_label + options[letter].index(rule.output)
            weights[context].append(FeatureWeight(len(rule.right), label, rank))
    view.trie = build_trie(weights)
    no_transitions = array("h", [0]) * choices.label_count**2
    return compile_classifier(choices, [view], no_transitions, alphabet, takes_maximum=True)
