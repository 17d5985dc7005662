"""Default & Refine's rule chains: their readable file, and running them as a model."""

import re
from array import array
from collections import defaultdict
from collections.abc import Iterator, Mapping
from heapq import nlargest
from typing import NamedTuple

from sinhala_g2p._native.rules import Stage
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.language_data import language_codes
from sinhala_g2p.files.loading import split_lines
from sinhala_g2p.rules.syntax import BOUNDARY, Alphabet, RuleSet
from sinhala_g2p.words.models.contexts import (
    OUTPUT_WIDTH,
    Choices,
    Output,
    View,
    Vote,
    build_trie,
    compile_classifier,
)
from sinhala_g2p.words.models.learned import describe, learned_language, merge_readings
from sinhala_g2p.words.models.protocols import Change

MAGIC = "# sinhala-g2p default-refine model"
VERSION = 1
WIDEST = 250

_EXPLANATION = """\
# A letter's first rule is its default, and the last rule that fits decides. # is a word's edge.
# left\tletter\tright\tphonemes\tletters that it decided in the lexicon"""


class ContextRule(NamedTuple):
    left: str
    right: str
    output: Output
    uses: int

    @property
    def width(self) -> int:
        return len(self.left) + 1 + len(self.right)


Chains = Mapping[str, list[ContextRule]]


def fitting_rules(chain: list[ContextRule], word: str, at: int) -> list[ContextRule]:
    """The one that decides comes first."""
    left, right = BOUNDARY + word[:at], word[at + 1 :] + BOUNDARY
    return [r for r in reversed(chain) if left.endswith(r.left) and right.startswith(r.right)]


def rank_readings(chains: Chains, word: str, most: int) -> list[tuple[Output, float]]:
    """Each rule that fits passes some doubt on to the next, the less the more it has decided."""
    paths: list[tuple[Output, float]] = [((), 1.0)]
    for at, letter in enumerate(word):
        shares: dict[Output, float] = defaultdict(float)
        rest = 1.0
        fitting = fitting_rules(chains.get(letter, []), word, at)
        for rule in fitting:
            share = rest if rule is fitting[-1] else rest * (rule.uses + 2) / (rule.uses + 3)
            shares[rule.output] += share
            rest -= share
        longer = [(said + more, p * q) for said, p in paths for more, q in shares.items()]
        paths = nlargest(most, longer or paths, key=lambda path: path[1])
    return paths


class ChainModel:
    source = "model"

    def __init__(self, lang: str, chains: Chains) -> None:
        self.chains = chains
        self.phonemes = {p for chain in chains.values() for rule in chain for p in rule.output}
        self.language = learned_language(lang, chains, self.phonemes)
        self.symbols = {*self.phonemes, *chains}
        self.exceptions = RuleSet()

    def bind(self, alphabet: Alphabet) -> "ChainConverter":
        return ChainConverter(self, alphabet)

    def to_bytes(self) -> bytes:
        lines = [f"{MAGIC} {VERSION}", f"language\t{self.language.code or 'other'}", _EXPLANATION]
        lines += [
            f"{rule.left}\t{letter}\t{rule.right}\t{' '.join(rule.output) or '∅'}\t{rule.uses}"
            for letter in sorted(self.chains)
            for rule in self.chains[letter]
        ]
        return "\n".join([*lines, "end", ""]).encode()


def read_chains(text: str, name: str) -> ChainModel:
    first, *lines = (line.rstrip() for line in split_lines(text.strip()))
    if not (version := re.fullmatch(MAGIC + r" (\d{1,9})", first)):
        raise G2PError(f"{name}:1: the model's version is missing")
    if int(version[1]) > VERSION:
        raise G2PError(f"{name}: a model of version {version[1]} needs a newer sinhala-g2p")
    if lines[-1:] != ["end"]:
        raise G2PError(f"{name}: the model is cut short: its last line should be 'end'")
    lang = ""
    chains: dict[str, list[ContextRule]] = {}
    for number, line in enumerate(lines[:-1], 2):
        cells = line.split("\t")
        if not line or line.startswith("# "):
            continue
        if len(cells) == 2 and cells[0] == "language" and cells[1] in (*language_codes(), "other"):
            lang = cells[1].removeprefix("other")
            continue
        left, letter, right, said, count, *_ = *cells, "", "", "", ""
        output = tuple(phoneme for phoneme in said.split() if phoneme != "∅")
        fits = len(left + right) < WIDEST and len(output) < OUTPUT_WIDTH and BOUNDARY not in output
        is_letter = len(letter) == 1 and letter != BOUNDARY and letter <= "\uffff"
        if not (is_letter and said and fits and re.fullmatch("[0-9]{0,12}", count)):
            raise G2PError(f"{name}:{number}: expected left, letter, right, phonemes and a count")
        if letter not in chains and left + right:
            raise G2PError(f"{name}:{number}: the first rule for {letter!r} must have no context")
        chains.setdefault(letter, []).append(ContextRule(left, right, output, int(count or 0)))
    return ChainModel(lang, chains)


class ChainConverter:
    def __init__(self, model: ChainModel, alphabet: Alphabet) -> None:
        self._chains, self._alphabet = model.chains, alphabet
        options = {
            letter: list(dict.fromkeys(rule.output for rule in chain))
            for letter, chain in sorted(model.chains.items())
        }
        choices = Choices(options)
        view = View({letter: letter for letter in options})
        symbols = defaultdict(lambda: "\0", {c: chr(n) for c, n in view.numbers.items()})
        symbols[BOUNDARY] = "\1"
        votes: dict[str, list[Vote]] = defaultdict(list)
        for letter, first in choices.first.items():
            for rank, (left, right, output, _) in enumerate(model.chains[letter], 1):
                context = "".join([symbols[character] for character in left + letter + right])
                votes[context].append((len(right), first + options[letter].index(output), rank))
        view.trie = build_trie(votes)
        no_transitions = array("h", bytes(2 * choices.scored**2))
        self.stage: Stage = compile_classifier(
            choices, [view], no_transitions, alphabet, highest=True
        )

    def readings(self, word: str, most: int) -> list[tuple[str, float]]:
        ranked = rank_readings(self._chains, "".join(self._alphabet.decode(word)), 2 * most + 2)
        said = [(self._alphabet.encode(output), share) for output, share in ranked]
        return merge_readings(self.stage.run(word, len(self._alphabet)), said, most)

    def explain(self, word: str) -> Iterator[Change]:
        letters = self._alphabet.decode(word)
        reasons = [
            f"{describe(letters, at)} is {' '.join(rule.output) or '∅'} "
            + (f"in {rule.left}_{rule.right}" if rule.width > 1 else "by default")
            for at, letter in enumerate(letters)
            for rule in fitting_rules(self._chains.get(letter, []), "".join(letters), at)[:1]
        ]
        said = self._alphabet.decode(self.stage.run(word, len(self._alphabet)))
        yield Change("Rule chains", letters, said, tuple(reasons))
