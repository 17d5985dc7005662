"""Compares a model with a lexicon, and sorts its misses into kinds."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from sinhala_g2p.rules.syntax import Alphabet, LexiconEntry
from sinhala_g2p.words.language import Language, is_vowel
from sinhala_g2p.words.models.rules import Rules, read_own_rules

Phonemes = tuple[str, ...]
Edit = tuple[str, str]  # What is listed and what was given. One can be empty.


class Miss(NamedTuple):
    word: str
    given: Phonemes
    listed: Phonemes


class Evaluation(NamedTuple):
    words: int
    phonemes: int
    confusions: Counter[Edit]
    misses: dict[str, list[Miss]]  # By kind.

    @property
    def wrong(self) -> int:
        return sum(map(len, self.misses.values()))


def evaluate(
    entries: Iterable[LexiconEntry],
    pronounce: Callable[[str], Phonemes],
    fold: Callable[[Phonemes], Phonemes],
) -> Evaluation:
    """Any listed reading is right, and a miss is measured against the nearest."""

    @cache
    def composed(phoneme: str) -> str:
        return unicodedata.normalize("NFC", phoneme)

    def compared(phonemes: Phonemes) -> Phonemes:
        return tuple(map(composed, fold(phonemes)))

    listed = defaultdict(list)
    for word, phonemes in entries:
        listed[word].append(phonemes)
    total = 0
    confusions: Counter[Edit] = Counter()
    misses = defaultdict(list)
    for word, readings in listed.items():
        given = compared(pronounce(word))
        candidates = ((find_edits(said, given), said) for said in map(compared, readings))
        edits, nearest = min(candidates, key=lambda pair: len(pair[0]))
        total += len(nearest)
        confusions.update(edits)
        if edits:
            kinds = {_kind(edit, nearest, given) for edit in edits}
            kind = kinds.pop() if len(kinds) == 1 else "several kinds"
            misses[kind if given else "not said"].append(Miss(word, given, nearest))
    by_size = sorted(misses.items(), key=lambda pair: -len(pair[1]))
    return Evaluation(len(listed), total, confusions, dict(by_size))


def find_edits(listed: Sequence[str], given: Sequence[str]) -> list[Edit]:
    """The fewest substitutions, deletions and insertions."""
    if listed == given:
        return []
    # `distances[i][j]` is the number of edits from `listed[:i]` to `given[:j]`.
    distances = [list(range(len(given) + 1))]
    for wanted in listed:
        above = distances[-1]
        row = [above[0] + 1]
        for index, got in enumerate(given):
            diagonal = above[index] if wanted == got else above[index] + 1
            row.append(min(diagonal, above[index + 1] + 1, row[-1] + 1))
        distances.append(row)

    edits = []
    i, j = len(listed), len(given)
    while i or j:
        if i and j and listed[i - 1] == given[j - 1]:
            i, j = i - 1, j - 1
        elif i and j and distances[i - 1][j - 1] < distances[i][j]:
            i, j = i - 1, j - 1
            edits.append((listed[i], given[j]))
        elif i and distances[i - 1][j] < distances[i][j]:
            i -= 1
            edits.append((listed[i], ""))
        else:
            j -= 1
            edits.append(("", given[j]))
    return edits[::-1]


def _kind(edit: Edit, listed: Phonemes, given: Phonemes) -> str:
    wanted, got = edit
    if edit in (("a", "ə"), ("ə", "a")):
        return f"{got} for {wanted}"
    if wanted.rstrip("ː") == got.rstrip("ː"):
        return "vowel length" if is_vowel(wanted) else "doubling"
    if wanted and got:
        kinds = {"another vowel" if is_vowel(phoneme) else "another consonant" for phoneme in edit}
        return kinds.pop() if len(kinds) == 1 else "a vowel for a consonant, or the reverse"
    lone, whole = (wanted, listed) if wanted else (got, given)
    if not is_vowel(lone) and (lone, lone) in pairwise(whole):
        return "doubling"
    return "a phoneme missing" if wanted else "a phoneme added"


def lenient_fold(language: Language) -> Callable[[Phonemes], Phonemes]:
    """Takes away what the language's `lenient.rules` say that lexicons mark unevenly."""
    inventory = [*language.phonemes, *language.aspirates]
    rules = read_own_rules("lenient.rules", language, inventory)
    alphabet = Alphabet([*inventory, *rules.written])
    compiled = Rules(rules, alphabet)

    def fold(phonemes: Phonemes) -> Phonemes:
        if not all(phoneme in alphabet.numbers for phoneme in phonemes):
            return phonemes
        return alphabet.decode(compiled.run(alphabet.encode(phonemes)))

    return fold
