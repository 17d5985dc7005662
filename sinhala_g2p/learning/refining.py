"""Default & Refine, after section 3 of Kominek and Black 2006."""

import heapq
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from sinhala_g2p.learning.alignment import align_entries
from sinhala_g2p.rules.syntax import BOUNDARY, LexiconEntry
from sinhala_g2p.words.models.chains import ContextRule, fitting_rules
from sinhala_g2p.words.models.contexts import Output

UNLIMITED = 1000
# Up to these sizes, starting again is quick enough to do after every word.
REALIGNED_WORDS = 200
RELEARNED_CASES = 400


class Case(NamedTuple):
    """One letter of one word. The word has its boundaries."""

    word: str
    at: int
    output: Output


def first_readings(entries: Iterable[LexiconEntry]) -> list[LexiconEntry]:
    """A chain gives a word one reading, so it learns the one that is listed first."""
    first: dict[str, LexiconEntry] = {}
    for entry in entries:
        first.setdefault(entry.spelling, entry)
    return list(first.values())


def collect_cases(aligned: Iterable[tuple[str, Sequence[Output]]]) -> dict[str, list[Case]]:
    cases = defaultdict(list)
    for word, outputs in aligned:
        padded = BOUNDARY + word + BOUNDARY
        for at, output in enumerate(outputs, 1):
            cases[padded[at]].append(Case(padded, at, output))
    return cases


def learn_chain(cases: Sequence[Case], widest: int = UNLIMITED) -> list[ContextRule]:
    """Add the rule that sets right the most cases, until none sets any right."""
    numbers = {output: n for n, output in enumerate(dict.fromkeys(c.output for c in cases))}
    outputs, truth = list(numbers), [numbers[case.output] for case in cases]
    contexts, members, best, most = _contexts(cases, truth, widest)
    within: list[list[int]] = [[] for _ in cases]
    for context, indices in enumerate(members):
        for index in indices:
            within[index].append(context)

    # A rule's gain is the cases that it would have right, less those that are right now.
    gains = most.copy()
    queue = [(-gain, context) for context, gain in enumerate(gains)]
    heapq.heapify(queue)
    is_right, deciders = [False] * len(cases), [0] * len(cases)
    chain: list[int] = []
    while queue:
        loss, context = heapq.heappop(queue)
        if -loss != gains[context]:
            if 0 < gains[context] < -loss:
                heapq.heappush(queue, (-gains[context], context))
            continue
        risen: set[int] = set()
        for index in members[context]:
            deciders[index] = len(chain)
            if is_right[index] != (truth[index] == best[context]):
                is_right[index] = not is_right[index]
                for other in within[index]:
                    gains[other] += -1 if is_right[index] else 1
                risen.update(() if is_right[index] else within[index])
        chain.append(context)
        for other in risen:
            if gains[other] > 0:
                heapq.heappush(queue, (-gains[other], other))
    uses = Counter(deciders)
    return [
        ContextRule(*contexts[context], outputs[best[context]], uses[rank])
        for rank, context in enumerate(chain)
        if uses[rank] or not rank
    ]


def _contexts(
    cases: Sequence[Case], truth: list[int], widest: int
) -> tuple[list[tuple[str, str]], list[list[int]], list[int], list[int]]:
    """The contexts worth a rule, in the order that breaks ties.

    With each come its cases, their commonest output, and its count. A context whose cases agree
    is not widened, since no wider one could gain more.
    """
    contexts, members, best, most = [], [], [], []
    level = {("", ""): list(range(len(cases)))}
    for _ in range(widest):
        wider: dict[tuple[str, str], list[int]] = {}
        for (left, right), indices in sorted(level.items(), key=_preference):
            tally = Counter([truth[index] for index in indices]) if indices[1:] else None
            output, count = tally.most_common(1)[0] if tally else (truth[indices[0]], 1)
            contexts.append((left, right))
            members.append(indices)
            best.append(output)
            most.append(count)
            if count == len(indices):
                continue
            children = defaultdict(list)
            for index in indices:
                word, at, _ = cases[index]
                if not left.startswith(BOUNDARY):
                    children[word[at - len(left) - 1] + left, right].append(index)
                if not right.endswith(BOUNDARY):
                    children[left, right + word[at + len(right) + 1]].append(index)
            wider.update(children)
        if not (level := wider):
            break
    return contexts, members, best, most


def _preference(item: tuple[tuple[str, str], list[int]]) -> tuple[int, int]:
    """Among contexts of one width, what follows a letter tells more than what precedes it."""
    (_, right), indices = item
    return -len(right), -len(indices)


class Learner:
    """Rule chains that take one more word at a time, and always give back the words they know."""

    def __init__(
        self,
        entries: Iterable[LexiconEntry] = (),
        progress: Callable[[int], object] = lambda done: None,
    ) -> None:
        self.chains: dict[str, list[ContextRule]] = {}
        self._cases: dict[str, list[Case]] = {}
        self._start(first_readings(entries), progress)

    def _start(self, entries: list[LexiconEntry], progress: Callable[[int], object]) -> None:
        self._entries = {entry.spelling: entry for entry in entries}
        aligned = zip(self._entries, align_entries(entries), strict=True) if entries else ()
        earlier, self._cases = self._cases, collect_cases(aligned)
        self.chains = {letter: self.chains.get(letter, []) for letter in self._cases}
        self._pairs: Counter[tuple[str, Output]] = Counter()
        for letter, cases in self._cases.items():
            if cases != earlier.get(letter):
                self.chains[letter] = learn_chain(cases)
            self._pairs.update((letter, case.output) for case in cases)
            progress(len(cases))

    def add(self, entry: LexiconEntry) -> None:
        if entry.spelling in self._entries or len(self._entries) < REALIGNED_WORDS:
            self._start(list((self._entries | {entry.spelling: entry}).values()), lambda _: None)
            return
        self._entries[entry.spelling] = entry
        [outputs] = align_entries([entry], self._pairs)
        for letter, new in collect_cases([(entry.spelling, outputs)]).items():
            cases = self._cases[letter]
            self._pairs.update((letter, case.output) for case in new)
            if len(cases) < RELEARNED_CASES:
                cases += new
                self.chains[letter] = learn_chain(cases)
                continue
            for case in new:
                rule = fitting_rules(self.chains[letter], entry.spelling, case.at - 1)[0]
                if rule.output != case.output:
                    self.chains[letter].append(next(_safe_rules(case, cases)))
                cases.append(case)


def _safe_rules(case: Case, others: list[Case]) -> Iterator[ContextRule]:
    """The rules for a case that would make no other wrong, narrowest first."""
    word, at, output = case
    rivals = [
        (other.word[: other.at], other.word[other.at + 1 :])
        for other in others
        if other[2] != output
    ]
    for width in range(1, len(word)):
        for before in range(max(0, width + at + 1 - len(word)), min(width, at) + 1):
            left, right = word[at - before : at], word[at + 1 : at + 1 + width - before]
            if not any(b.startswith(right) and a.endswith(left) for a, b in rivals):
                yield ContextRule(left, right, output, 1)
