"""Learns letter-to-sound rules by Default & Refine, after section 3 of Kominek and Black 2006.

Each letter gets a rule chain: a default output, and then exceptions by context, of which the last
that fits decides. The paper's example is the Spanish `c`:

    _  → k        _i → θ        _e → θ        _h → tʃ

A chain is built greedily. Each step adds the rule with the greatest gain, which is the number of
the letter's instances in the lexicon that it sets right, less the number that it makes wrong.
"""

import heapq
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from sinhala_g2p.learning.alignment import align_entries
from sinhala_g2p.rules.alphabet import BOUNDARY
from sinhala_g2p.rules.lexicon_entry import LexiconEntry
from sinhala_g2p.words.models.chains import ContextRule, matching_rules
from sinhala_g2p.words.models.contexts import Phonemes

UNLIMITED_WIDTH = 1000
# Up to these sizes, starting again is quick enough to do after every new word.
MAX_REALIGNED_WORDS = 200
MAX_RELEARNED_INSTANCES = 400  # Of one letter.

_Context = tuple[str, str]  # The letters to the left of a letter, and those to its right.


class LetterInstance(NamedTuple):
    """One letter of one word, and what it says there."""

    word: str  # With a BOUNDARY at each end.
    position: int
    output: Phonemes


class _CandidateRule(NamedTuple):
    """A context, with the commonest output of the instances that have it."""

    left: str
    right: str
    output: Phonemes
    matched: list[int]  # The indexes of the instances that have the context.
    correct_count: int  # How many of those have the output.


def first_readings(entries: Iterable[LexiconEntry]) -> list[LexiconEntry]:
    """Return the first entry of each word, since rule chains give a word only one reading."""
    first_entries: dict[str, LexiconEntry] = {}
    for entry in entries:
        first_entries.setdefault(entry.spelling, entry)
    return list(first_entries.values())


def instances_by_letter(
    aligned_words: Iterable[tuple[str, Sequence[Phonemes]]],
) -> dict[str, list[LetterInstance]]:
    """Return each letter's instances, given each word and the outputs of its letters."""
    instances = defaultdict(list)
    for word, outputs in aligned_words:
        padded = BOUNDARY + word + BOUNDARY
        for position, output in enumerate(outputs, start=1):
            instances[padded[position]].append(LetterInstance(padded, position, output))
    return dict(instances)


def learn_chain(
    instances: Sequence[LetterInstance], max_width: int = UNLIMITED_WIDTH
) -> list[ContextRule]:
    """Return the rule chain of one letter. A rule's width counts the letter and its context."""
    chosen = _choose_rules(instances, _candidate_rules(instances, max_width))
    deciding_ranks = [0] * len(instances)
    for rank, rule in enumerate(chosen):
        for index in rule.matched:
            deciding_ranks[index] = rank
    uses = Counter(deciding_ranks)
    # A rule that later ones overrule everywhere is dropped, unless it is the default.
    return [
        ContextRule(rule.left, rule.right, rule.output, uses[rank])
        for rank, rule in enumerate(chosen)
        if rank == 0 or uses[rank] > 0
    ]


def _choose_rules(
    instances: Sequence[LetterInstance], candidates: Sequence[_CandidateRule]
) -> list[_CandidateRule]:
    """Take the candidate with the greatest gain, again and again, until none has any.

    The candidates wait in a heap that is updated lazily. One whose gain rises is pushed again at
    once, and one whose gain falls is pushed again only when its stale item comes to the top.
    """
    candidates_of: list[list[int]] = [[] for _ in instances]
    for candidate_index, candidate in enumerate(candidates):
        for index in candidate.matched:
            candidates_of[index].append(candidate_index)

    gains = [candidate.correct_count for candidate in candidates]
    heap = [(-gain, candidate_index) for candidate_index, gain in enumerate(gains)]
    heapq.heapify(heap)
    is_correct = [False] * len(instances)
    chosen = []
    while heap:
        negated_gain, best = heapq.heappop(heap)
        if gains[best] != -negated_gain:
            if 0 < gains[best] < -negated_gain:
                heapq.heappush(heap, (-gains[best], best))
            continue
        rule = candidates[best]
        chosen.append(rule)
        risen: set[int] = set()
        for index in rule.matched:
            was_correct = is_correct[index]
            is_correct[index] = instances[index].output == rule.output
            if is_correct[index] and not was_correct:
                for other in candidates_of[index]:
                    gains[other] -= 1
            elif was_correct and not is_correct[index]:
                for other in candidates_of[index]:
                    gains[other] += 1
                risen.update(candidates_of[index])
        for other in risen:
            if gains[other] > 0:
                heapq.heappush(heap, (-gains[other], other))
    return chosen


def _candidate_rules(instances: Sequence[LetterInstance], max_width: int) -> list[_CandidateRule]:
    """Return the rules worth considering, narrowest first, in the order that breaks ties.

    A context whose instances all agree is not widened, since no wider one could gain more.
    """
    candidates = []
    contexts: dict[_Context, list[int]] = {("", ""): list(range(len(instances)))}
    for _ in range(max_width):
        wider_contexts: dict[_Context, list[int]] = {}
        for (left, right), matched in sorted(contexts.items(), key=_tie_breaking_key):
            output, count = _commonest_output(instances, matched)
            candidate = _CandidateRule(left, right, output, matched, count)
            candidates.append(candidate)
            if count < len(matched):
                wider_contexts.update(_widen(candidate, instances))
        if not wider_contexts:
            break
        contexts = wider_contexts
    return candidates


def _tie_breaking_key(item: tuple[_Context, list[int]]) -> tuple[int, int]:
    """Order contexts of one width. What follows a letter tells more than what precedes it."""
    (_, right), matched = item
    return -len(right), -len(matched)


def _commonest_output(
    instances: Sequence[LetterInstance], indexes: list[int]
) -> tuple[Phonemes, int]:
    """Return the commonest output of some instances, and its count."""
    if len(indexes) == 1:  # Most wide contexts have one instance, and a Counter is slow to make.
        return instances[indexes[0]].output, 1
    [commonest] = Counter([instances[index].output for index in indexes]).most_common(1)
    return commonest


def _widen(rule: _CandidateRule, instances: Sequence[LetterInstance]) -> dict[_Context, list[int]]:
    """Return the contexts that add one letter to either side of a rule's, with their instances."""
    left, right = rule.left, rule.right
    wider = defaultdict(list)
    for index in rule.matched:
        word, position, _ = instances[index]
        if not left.startswith(BOUNDARY):
            wider[word[position - len(left) - 1] + left, right].append(index)
        if not right.endswith(BOUNDARY):
            wider[left, right + word[position + len(right) + 1]].append(index)
    return wider


def _ignore_progress(instance_count: int) -> None:
    pass


class DefaultRefineLearner:
    """Keeps rule chains that give back every word they know, and can take one more at a time.

    `progress` is called after each letter of the first entries, with the number of its instances.
    """

    def __init__(
        self,
        entries: Iterable[LexiconEntry] = (),
        progress: Callable[[int], object] = _ignore_progress,
    ) -> None:
        self.chains: dict[str, list[ContextRule]] = {}
        self._entries = {entry.spelling: entry for entry in first_readings(entries)}
        self._instances: dict[str, list[LetterInstance]] = {}
        self._pair_counts: Counter[tuple[str, Phonemes]] = Counter()  # Of letters and outputs.
        if self._entries:
            self._relearn(progress)

    def add(self, entry: LexiconEntry) -> None:
        """Learn one more word, or another reading in place of a known word's."""
        must_relearn = entry.spelling in self._entries or len(self._entries) < MAX_REALIGNED_WORDS
        self._entries[entry.spelling] = entry
        if must_relearn:
            self._relearn(_ignore_progress)
            return
        [outputs] = align_entries([entry], self._pair_counts)
        for letter, instances in instances_by_letter([(entry.spelling, outputs)]).items():
            self._add_instances(letter, entry.spelling, instances)

    def _relearn(self, progress: Callable[[int], object]) -> None:
        """Align all the entries again, and relearn each letter whose instances have changed."""
        alignments = align_entries(list(self._entries.values()))
        old_instances, old_chains = self._instances, self.chains
        self._instances = instances_by_letter(zip(self._entries, alignments, strict=True))
        self.chains = {}
        self._pair_counts = Counter()
        for letter, instances in self._instances.items():
            is_unchanged = instances == old_instances.get(letter)
            self.chains[letter] = old_chains[letter] if is_unchanged else learn_chain(instances)
            self._pair_counts.update((letter, instance.output) for instance in instances)
            progress(len(instances))

    def _add_instances(self, letter: str, word: str, new_instances: list[LetterInstance]) -> None:
        """Relearn a letter that has few instances, or else add a rule for each wrong new one."""
        instances = self._instances.setdefault(letter, [])
        self._pair_counts.update((letter, instance.output) for instance in new_instances)
        if len(instances) < MAX_RELEARNED_INSTANCES:
            instances += new_instances
            self.chains[letter] = learn_chain(instances)
            return
        chain = self.chains[letter]
        for instance in new_instances:
            deciding_rule = matching_rules(chain, word, instance.position - len(BOUNDARY))[0]
            if deciding_rule.output != instance.output:
                chain.append(next(_safe_rules(instance, instances)))
            instances.append(instance)


def _safe_rules(instance: LetterInstance, others: list[LetterInstance]) -> Iterator[ContextRule]:
    """Yield the rules for an instance that would make no other wrong, narrowest first."""
    word, position, output = instance
    rival_contexts = [
        (other.word[: other.position], other.word[other.position + 1 :])
        for other in others
        if other.output != output
    ]
    max_right_length = len(word) - position - 1
    for length in range(1, len(word)):
        for left_length in range(max(0, length - max_right_length), min(length, position) + 1):
            left = word[position - left_length : position]
            right = word[position + 1 : position + 1 + length - left_length]
            if not any(
                rival_right.startswith(right) and rival_left.endswith(left)
                for rival_left, rival_right in rival_contexts
            ):
                yield ContextRule(left, right, output, 1)
