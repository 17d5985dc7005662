"""Chooses the words that a teacher labels for its student, and how much each matters."""

import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np

from sinhala_g2p.learning.evidence import Evidence
from sinhala_g2p.learning.features import Decisions, Sample, lay_out
from sinhala_g2p.learning.fitting import Progress
from sinhala_g2p.learning.loans import Loans
from sinhala_g2p.learning.tasks import Guide, Task
from sinhala_g2p.learning.teacher import teach

LONGEST_WORD = 30
MOST_WORDS = 200_000
INVENTED_PER_ENTRY = 6
MEMORY = 3  # An invented word's next unit depends on so many before it.
ENTRY = 2  # The least importance of a word of the lexicon. An invented word has 1.
SHARPNESS = 1.5  # The student has few weights, and should spend them on choices, not on doubts.
TRUST = 0.8  # In the lexicon, against the teacher.


def prepare_lessons(
    task: Task,
    guide: Guide,
    counts: Mapping[str, int],
    english: Iterable[Sequence[str]],
    progress: Progress,
) -> Decisions:
    """The lexicon, the listed words and invented ones, laid out in the student's windows."""
    known = [guide.alphabet.encode(sample.units) for sample in task.samples]
    entries = dict.fromkeys(known, 1)
    corpus = Counter(entries)
    for letters, count in counts.items():
        if letters:
            corpus[guide.make_units(letters)] += count
    importance = dict.fromkeys(_invent(known, INVENTED_PER_ENTRY * len(known)), 1.0)
    importance |= {word: _importance(count) for word, count in corpus.most_common(MOST_WORDS)}
    further = [word for word in importance if 0 < len(word) < LONGEST_WORD and word not in entries]
    samples = [
        sample._replace(importance=sample.importance * max(ENTRY, _importance(corpus[word])))
        for sample, word in zip(task.samples, known, strict=True)
    ]
    samples += [Sample(guide.alphabet.decode(w), [-1] * len(w), importance[w]) for w in further]

    evidence = Evidence(corpus, guide, Loans(english, guide.english))
    unweighted = task.samples + samples[len(known) :]
    targets = teach(task, guide, evidence, unweighted, progress) ** np.float32(SHARPNESS)
    targets /= targets.sum(1, keepdims=True)
    data = lay_out(samples, task.choices, guide.windows, len(samples))
    # Where the teacher doubts the lexicon, the lexicon may have slipped.
    is_given = data.targets[:, 0] >= 0
    targets[is_given] += TRUST * (data.targets[is_given] - targets[is_given])
    return data._replace(targets=targets)


def _importance(count: int) -> float:
    """A common word matters more, and is less often a misspelling."""
    return float(min(count + 1, 100) ** 0.4 / 2)


def _invent(words: Sequence[str], count: int) -> Iterator[str]:
    """Likely words, from a Markov chain over the units of these."""
    edge = "\0" * MEMORY
    following = defaultdict(list)
    for word in words:
        padded = edge + word + edge[0]
        for at in range(MEMORY, len(padded)):
            following[padded[at - MEMORY : at]].append(padded[at])
    draw = random.Random(0).random  # Python promises that this alone will never change.
    for _ in range(count):
        word = edge
        while word == edge or word[-1] != edge[0]:
            options = following[word[-MEMORY:]]
            word += options[int(draw() * len(options))]
        yield word[MEMORY:-1]
