"""Decides which records belong to the tokens of a Doc that was cut from others or joined from them.

spaCy copies all of a Doc's data into each part of it, and keeps no note of where a part
ends. So a joined Doc has several sources, each of which covers more than its own part. A source
matches the text throughout its own part, and elsewhere only by chance. Where chance leaves two
sources with different readings for a token, it gets neither.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sinhala_g2p.component.records import UNKNOWN, Stored, Unpacked, decode

SURE = 3  # So many tokens together are not taken for chance.


class Source(NamedTuple):
    shift: int
    start: int  # Its own part starts no sooner.
    records: Unpacked
    choices: dict[int, tuple[str, str]]


class _Run(NamedTuple):
    """Records of one source that match the text one after another."""

    start: int
    end: int
    source: int
    first: int
    last: int  # One past it.


def find_owned(
    text: str, lengths: Mapping[int, int], sources: Sequence[Source]
) -> dict[int, Stored]:
    """`lengths` has that of each token, by its offset."""
    points = _points(text)
    arrays: dict[int, _Arrays] = {}
    runs: list[_Run] = []
    for number, source in enumerate(sources):
        if id(source.records) not in arrays:
            arrays[id(source.records)] = _Arrays(source.records)
        runs += arrays[id(source.records)].runs(points, source.shift, source.start, number)

    claims: dict[int, list[tuple[Stored, _Run, bool]]] = defaultdict(list)
    for run, is_chance in _weigh(runs):
        for offset, stored in _records(text, run, sources[run.source]):
            claims[offset].append((stored, run, is_chance))
    owned = {}
    for offset, rivals in claims.items():
        whole_tokens = [rival for rival in rivals if len(rival[0][0]) == lengths.get(offset)]
        if own := _settle(offset, whole_tokens or rivals, sources):
            owned[offset] = own
    return owned


def _points(text: str) -> NDArray[np.uint32]:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.uint32)


class _Arrays:
    def __init__(self, records: Unpacked) -> None:
        self._starts = np.array(records.offsets[:-1], np.int64)
        self._ends = self._starts + np.array(list(map(len, records.texts)), np.int64)
        widths = np.diff(records.offsets).tolist()
        self._points = _points("".join(map(str.ljust, records.texts, widths)))

    def runs(self, text: NDArray[np.uint32], shift: int, start: int, source: int) -> Iterator[_Run]:
        first = int(np.searchsorted(self._starts, start - shift))
        last = int(np.searchsorted(self._ends, len(text) - shift, "right"))
        if first >= last:
            return
        starts, ends = self._starts[first:last], self._ends[first:last]
        low, high = int(starts[0]), int(ends[-1])
        differs = self._points[low:high] != text[low + shift : high + shift]
        misses = np.concatenate([[0], np.cumsum(differs)])
        matches = misses[ends - low] == misses[starts - low]
        edges = np.flatnonzero(np.diff(np.concatenate([[0], matches, [0]]))).tolist()
        for begin, end in zip(edges[::2], edges[1::2], strict=True):
            extent = int(starts[begin]) + shift, int(ends[end - 1]) + shift
            yield _Run(*extent, source, first + begin, first + end)


def _weigh(runs: list[_Run]) -> Iterator[tuple[_Run, bool]]:
    """The runs that may be a part of the Doc, and whether each is more likely there by chance.

    A run within a longer one is chance, if its source has a better one.
    """
    outer: dict[int, list[_Run]] = defaultdict(list)
    inner = []
    widest = (0, 0)
    for run in sorted(runs, key=lambda run: (run.start, -run.end)):
        if run.end > widest[1] or run[:2] == widest:
            widest = run[:2]
            outer[run.source].append(run)
        else:
            inner.append(run)
    longest = {source: max(r.end - r.start for r in own) for source, own in outer.items()}
    for own in outer.values():
        for run in own:
            is_short = run.last - run.first < SURE and run.end - run.start < longest[run.source]
            yield run, is_short
    for run in inner:
        if run.source not in longest or run.last - run.first >= SURE:
            yield run, False


def _records(text: str, run: _Run, source: Source) -> Iterator[tuple[int, Stored]]:
    shift, _, (offsets, texts, sounds, layout), choices = source
    found = {offsets[n]: (texts[n], sounds[n]) for n in range(run.first, run.last)}
    for offset in range(run.start - shift, run.end - shift) if choices else ():
        if offset in choices and text.startswith(choices[offset][0], offset + shift):
            found[offset] = choices[offset]
    for offset, (token, own) in found.items():
        yield offset + shift, (token, own, layout)


def _settle(
    offset: int, rivals: list[tuple[Stored, _Run, bool]], sources: Sequence[Source]
) -> Stored | None:
    likely = [stored for stored, _, is_chance in rivals if not is_chance]
    if not likely:
        return None
    if rivals[1:] and len({_reading(stored) for stored, _, _ in rivals}) > 1:
        # A reading that was chosen in a part wins over the Doc that the part was cut from.
        stored, run, _ = min(rivals, key=lambda rival: _width(sources[rival[1].source]))
        source = sources[run.source]
        is_whole = run.last - run.first == len(source.records.texts)
        widths = [_width(sources[other.source]) for _, other, _ in rivals]
        is_choice = is_whole and offset - source.shift in source.choices
        return stored if is_choice and widths.count(_width(source)) == 1 else None
    return likely[0] if likely[0][1] != UNKNOWN else None


def _reading(stored: Stored) -> object:
    text, sounds, _ = stored
    return (text, decode(text, sounds)) if sounds != UNKNOWN else None


def _width(source: Source) -> int:
    return source.records.offsets[-1]
