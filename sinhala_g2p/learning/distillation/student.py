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
CASUAL = 10  # A casual spelling is taken to be so many times rarer than the full one.
INVENTED_PER_ENTRY = 5
MEMORY = 3  # An invented word's next unit depends on so many before it.
ENTRY = 2  # The least importance of a word of the lexicon. An invented word has 1.
SHARPNESS = 2  # The student has few weights, and should spend them on choices, not on doubts.
TRUST = 0.2  # In the lexicon. Where it is far from the teacher, it has nearly always slipped.


def prepare_lessons(
    task: Task,
    guide: Guide,
    counts: Mapping[str, int],
    english: Iterable[Sequence[str]],
    progress: Progress,
) -> Decisions:
    """The lexicon, the listed words, their casual spellings and invented words, for the student."""
    known = [guide.alphabet.encode(sample.units) for sample in task.samples]
    entries = dict.fromkeys(known, 1)
    corpus = Counter(entries)
    for letters, count in counts.items():
        if letters:
            corpus[guide.make_units(letters)] += count
    importance = dict.fromkeys(_invent(known, INVENTED_PER_ENTRY * len(known)), 1.0)
    commonest = corpus.most_common(MOST_WORDS)
    for word, count in commonest:
        importance[_shorten(word, guide)] = _importance(count // CASUAL)
    importance |= {word: _importance(count) for word, count in commonest}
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
    return float(min(count + 1, 1000) ** 0.4 / 2)


def _shorten(word: str, guide: Guide) -> str:
    """The casual spelling of a word, which leaves out its last long vowel."""
    head, long, rest = word.rpartition(guide.alphabet.encode([guide.long]))
    return head + guide.alphabet.encode([guide.vowel]) + rest if long and len(head) > 1 else word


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
