"""Labels words beyond the lexicon, so that plain contexts can learn what the teacher knows.

The teacher is too slow to ship and needs the word list. It is a random field that also sees
`Evidence`, with a few networks for the commonest decision.
"""

from array import array
from collections.abc import Hashable, Sequence
from functools import partial

import numpy as np
from numpy.typing import NDArray

from sinhala_g2p.learning.evidence import CLUES, PARADIGM, Evidence
from sinhala_g2p.learning.features import Decisions, Sample, lay_out
from sinhala_g2p.learning.fitting import Progress, Training, fit
from sinhala_g2p.learning.network import EPOCHS, Floats, Integers, Network, Numbers, logistic
from sinhala_g2p.learning.tasks import Guide, Task

FIELD = Training(epochs=5, rate=0.04, l1=0.05, l2=0.1, smallest=0)
NETWORKS = 4
REACH = 7
MOST_VALUES = 200  # A clue with more is kept from the networks, which would learn it by heart.


def teach(
    task: Task, guide: Guide, evidence: Evidence, samples: Sequence[Sample], progress: Progress
) -> Floats:
    """The probabilities of all the decisions of these samples, of which the task's come first."""
    encode = guide.alphabet.encode
    words = [encode(sample.units) for sample in samples]
    data = lay_out(samples, task.choices, task.windows, len(task.samples))
    places = np.flatnonzero(data.firsts == task.choices.first[guide.vowel])
    clues = _number_clues(words, evidence)
    trainer = fit(_with_clues(data, places, clues), len(task.samples), FIELD, progress)
    found = trainer.probabilities().astype(np.float32)

    rows = np.flatnonzero(data.targets[places, 0] >= 0)
    if len(rows):
        importance = np.repeat(data.importance, np.diff(data.samples))[places].astype(np.float32)
        odds = np.log(found[places, 1] + 1e-9) - np.log(found[places, 0] + 1e-9)
        inputs = _inputs(words, encode([guide.vowel]), evidence, clues)
        tick = partial(progress, 1 / (NETWORKS * EPOCHS))
        for seed in range(NETWORKS):
            network = Network(*inputs, seed)
            network.train(rows, data.targets[places, 1], importance, tick)
            odds += network.logits() / NETWORKS
        found[places, :2] = logistic(np.stack([-odds, odds], axis=1) / 2)
    return found


def _number_clues(words: Sequence[str], evidence: Evidence) -> NDArray[np.int32]:
    """[vowel, clue]: a number for each value that the clue has."""
    numbers: list[dict[Hashable, int]] = [{} for _ in range(CLUES)]
    found = array("i")
    for word in words:
        for clues in evidence.clues(word):
            pairs = zip(numbers, clues, strict=True)
            found.extend([column.setdefault(clue, len(column)) for column, clue in pairs])
    return np.array(found, np.int32).reshape(-1, CLUES)


def _end_to_end(columns: NDArray[np.int32]) -> NDArray[np.int32]:
    """Renumber the columns so that no two share a number."""
    sizes = columns.max(0, initial=0) + 1
    return np.asarray(columns + (np.cumsum(sizes) - sizes), np.int32)


def _with_clues(data: Decisions, places: Integers, clues: NDArray[np.int32]) -> Decisions:
    columns = np.zeros((len(data.firsts), CLUES), np.int32)
    columns[places] = len(data.spans) - 1 + (numbered := _end_to_end(clues))
    count = int(numbered.max(initial=0)) + 1
    return data._replace(
        features=np.hstack([data.features, columns]),
        spans=np.concatenate([data.spans, data.spans[-1] + 2 * np.arange(1, count + 1)]),
        choices=np.concatenate([data.choices, np.tile(np.array([0, 1], np.int32), count)]),
    )


def _inputs(
    words: Sequence[str], vowel: str, evidence: Evidence, clues: NDArray[np.int32]
) -> tuple[Numbers, Numbers]:
    """For each unwritten vowel, the units round it and the clues that a network takes."""
    edge = "\1" * REACH
    text = np.frombuffer(edge.join(["", *words, ""]).encode("utf-16-le"), np.uint16)
    windows = text[np.flatnonzero(text == ord(vowel))[:, None] + np.arange(-REACH, REACH + 1)]
    paradigms = b"".join(
        evidence.paradigm(word, at) for word in words for at, u in enumerate(word) if u == vowel
    )
    taken = np.frombuffer(paradigms, np.uint8).reshape(-1, PARADIGM)
    columns = np.hstack([clues[:, clues.max(0, initial=0) < MOST_VALUES], taken])
    return windows, _end_to_end(columns).astype(np.uint16)
