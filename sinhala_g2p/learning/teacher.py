"""Labels words beyond the lexicon, so that plain contexts can learn what the teacher knows.

The teacher is too slow to ship and needs the word list. It is a random field that also sees
`Evidence`, with a few networks for the commonest decision.
"""

import random
from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from functools import partial

import numpy as np

from sinhala_g2p.learning.evidence import CLUES, Evidence
from sinhala_g2p.learning.features import Decisions, Sample, lay_out
from sinhala_g2p.learning.fitting import Progress, fit
from sinhala_g2p.learning.network import EPOCHS, Floats, Integers, Network, logistic
from sinhala_g2p.learning.tasks import Guide, Task

NETWORKS = 4
REACH = 7
LONGEST_WORD = 40
MOST_WORDS = 200_000
INVENTED_PER_ENTRY = 4
OVERLAP = 3
TRUST = 0.8  # In the lexicon, against the teacher.


def teach(
    task: Task, guide: Guide, counts: Mapping[str, int], progress: Progress
) -> tuple[list[Sample], Floats]:
    """The lexicon's samples and then the further ones, with the targets of all their decisions."""
    encode, decode = guide.alphabet.encode, guide.alphabet.decode
    known = [encode(sample.units) for sample in task.samples]
    corpus: dict[str, int] = defaultdict(int)
    for letters, count in counts.items():
        corpus[guide.make_units(letters)] += count
    common = sorted(corpus, key=lambda word: -corpus[word])[:MOST_WORDS]
    invented = _invent([*known, *common[: len(known)]], INVENTED_PER_ENTRY * len(known))
    further = dict.fromkeys(word for word in common + invented if 0 < len(word) < LONGEST_WORD)
    for word in known:
        further.pop(word, None)
    samples = task.samples + [Sample(decode(word), [-1] * len(word), 1) for word in further]
    data = lay_out(samples, task.choices, task.windows, len(known))

    vowel, long = encode([guide.vowel]), encode([guide.long])
    evidence = Evidence(corpus, long)
    windows, clues = _describe([*known, *further], vowel, evidence)
    places = np.flatnonzero(data.firsts == task.choices.first[guide.vowel])
    trainer = fit(_with_clues(data, places, clues), len(known), task.training, progress)
    targets = trainer.probabilities().astype(np.float32)

    rows = np.flatnonzero(data.targets[places, 0] >= 0)
    if len(rows):
        importance = np.repeat(data.importance, np.diff(data.samples))[places].astype(np.float32)
        odds = np.log(targets[places, 1] + 1e-9) - np.log(targets[places, 0] + 1e-9)
        tick = partial(progress, 1 / (NETWORKS * EPOCHS))
        for seed in range(NETWORKS):
            network = Network(windows, clues, seed)
            network.train(rows, data.targets[places, 1], importance, tick)
            odds += network.logits() / NETWORKS
        targets[places, :2] = logistic(np.stack([-odds, odds], axis=1) / 2)
    # Where the teacher doubts the lexicon, the lexicon may have slipped.
    is_given = data.targets[:, 0] >= 0
    targets[is_given] += TRUST * (data.targets[is_given] - targets[is_given])
    return samples, targets


def _invent(words: Sequence[str], count: int) -> list[str]:
    """Likely words: the start of one and the end of another, where the two overlap."""
    endings = defaultdict(list)
    for word in words:
        for cut in range(max(OVERLAP + 1, len(word) - 8), len(word) + 1):
            endings[word[cut - OVERLAP : cut]].append(word[cut:])
    draw = random.Random(0).random  # Python promises that this alone will never change.
    invented = []
    for index in range(count):
        word = words[index % len(words)]
        cut = len(word) - int(draw() * min(5, len(word) - OVERLAP))
        if options := endings.get(word[cut - OVERLAP : cut]):
            invented.append(word[:cut] + options[int(draw() * len(options))])
    return invented


def _describe(words: Sequence[str], vowel: str, evidence: Evidence) -> tuple[Integers, Integers]:
    """For each such vowel, the units round it and its numbered clues."""
    edge = "\1" * REACH
    text = np.frombuffer(edge.join(["", *words, ""]).encode("utf-16-le"), np.uint16)
    windows = text[np.flatnonzero(text == ord(vowel))[:, None] + np.arange(-REACH, REACH + 1)]
    numbers: list[dict[Hashable, int]] = [{} for _ in range(CLUES)]
    found = np.fromiter(
        (
            column.setdefault(clue, len(column))
            for word in words
            for at, unit in enumerate(word)
            if unit == vowel
            for column, clue in zip(
                numbers, evidence.clues(word, at) if at > 1 else [None] * CLUES, strict=True
            )
        ),
        np.int64,
    )
    offsets = np.cumsum([0, *map(len, numbers[:-1])])
    return windows.astype(np.int64), found.reshape(-1, CLUES) + offsets


def _with_clues(data: Decisions, places: Integers, clues: Integers) -> Decisions:
    count = int(clues.max(initial=0)) + 1
    columns = np.zeros((len(data.firsts), CLUES), np.int32)
    columns[places] = len(data.spans) - 1 + clues
    return data._replace(
        features=np.hstack([data.features, columns]),
        spans=np.concatenate([data.spans, data.spans[-1] + 2 * np.arange(1, count + 1)]),
        choices=np.concatenate([data.choices, np.tile(np.array([0, 1], np.int32), count)]),
    )
