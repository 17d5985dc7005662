"""Decides which records belong to the tokens of a Doc that was cut from others or joined from them.

spaCy copies all of a Doc's data into each part of it, and keeps no note of where a part ends. So a
joined Doc has several packed strings, each of which covers more than its own part. If the first
sentence of `A B. C D.` is joined to the Doc `E D.`, there are two:

    text             A B. E D.
    first string     A B. C D.     matches `A B.`, and `D.` by chance
    second string         E D.     matches `E D.`

The method has three steps. It finds the runs of each string's tokens that match the text, sets
aside the runs that are there by chance, and lets the others claim their tokens. Where chance leaves
two claims with different readings for a token, the token gets neither.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sinhala_g2p.component.records import (
    UNKNOWN_FIELDS,
    StoredToken,
    TokenRecord,
    UnpackedString,
    decode_record,
)

MIN_TRUSTED_TOKENS = 3  # A run of so many tokens is never taken for chance.


class PlacedString(NamedTuple):
    """A packed string, and where its text lies in the Doc."""

    shift: int  # Add it to an offset in the string's text to get the offset in the Doc.
    start: int  # The string's own part of the Doc starts no sooner than this offset.
    unpacked: UnpackedString
    overrides: dict[int, StoredToken]  # By offset in the string's text.

    @property
    def text_length(self) -> int:
        return self.unpacked.offsets[-1]


class _MatchingRun(NamedTuple):
    """Consecutive tokens of one packed string that all match the Doc's text."""

    start: int  # In characters of the Doc.
    end: int
    string_index: int
    token_indexes: range  # Among that string's tokens.
    may_be_chance: bool = False

    @property
    def length(self) -> int:
        return self.end - self.start


class _Claim(NamedTuple):
    """A stored token that may belong at some offset of the Doc, and where it comes from."""

    token: StoredToken
    run: _MatchingRun
    string: PlacedString


def find_owned_tokens(
    text: str, token_lengths: Mapping[int, int], strings: Sequence[PlacedString]
) -> dict[int, StoredToken]:
    """Return, by offset, the stored tokens that belong to a Doc's text.

    `token_lengths` has the length of each of the Doc's present tokens, by its offset.
    """
    claims: dict[int, list[_Claim]] = defaultdict(list)
    for run in _plausible_runs(_find_runs(text, strings)):
        string = strings[run.string_index]
        for offset, token in _tokens_of(run, string, text).items():
            claims[offset + string.shift].append(_Claim(token, run, string))

    owned = {}
    for offset, rivals in claims.items():
        # A claim to a whole token of the Doc goes before a claim to more or less than one.
        whole = [claim for claim in rivals if len(claim.token.text) == token_lengths.get(offset)]
        if winner := _resolve_claims(offset, whole or rivals):
            owned[offset] = winner
    return owned


def _find_runs(text: str, strings: Sequence[PlacedString]) -> list[_MatchingRun]:
    """Return the runs of every string's tokens that match the text."""
    code_points = _code_points(text)
    # The parts of one long Doc share one unpacked string, whose arrays are made only once.
    arrays_by_id: dict[int, _TokenArrays] = {}
    runs = []
    for string_index, string in enumerate(strings):
        if id(string.unpacked) not in arrays_by_id:
            arrays_by_id[id(string.unpacked)] = _TokenArrays(string.unpacked)
        arrays = arrays_by_id[id(string.unpacked)]
        for indexes in arrays.matching_ranges(code_points, string.shift, string.start):
            start = int(arrays.starts[indexes[0]]) + string.shift
            end = int(arrays.ends[indexes[-1]]) + string.shift
            runs.append(_MatchingRun(start, end, string_index, indexes))
    return runs


def _code_points(text: str) -> NDArray[np.uint32]:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.uint32)


class _TokenArrays:
    """A packed string's text and token boundaries as arrays, to compare with a Doc all at once."""

    def __init__(self, unpacked: UnpackedString) -> None:
        self.starts = np.array(unpacked.offsets[:-1], np.int64)
        self.ends = self.starts + np.array(list(map(len, unpacked.texts)), np.int64)
        lengths_with_spaces = np.diff(unpacked.offsets).tolist()
        self._text = _code_points("".join(map(str.ljust, unpacked.texts, lengths_with_spaces)))

    def matching_ranges(self, text: NDArray[np.uint32], shift: int, start: int) -> Iterator[range]:
        """Yield each maximal range of tokens that, once shifted, match the text from `start` on."""
        first = int(np.searchsorted(self.starts, start - shift))
        stop = int(np.searchsorted(self.ends, len(text) - shift, "right"))
        if first >= stop:
            return
        starts, ends = self.starts[first:stop], self.ends[first:stop]
        low, high = int(starts[0]), int(ends[-1])
        differs = self._text[low:high] != text[low + shift : high + shift]
        # A token matches if the running count of differences is the same at both its ends.
        differences_before = np.concatenate([[0], np.cumsum(differs)])
        matches = differences_before[ends - low] == differences_before[starts - low]
        # Where `matches` changes, a range starts and ends by turns.
        changes = np.flatnonzero(np.diff(matches, prepend=False, append=False)).tolist()
        for range_start, range_end in zip(changes[0::2], changes[1::2], strict=True):
            yield range(first + range_start, first + range_end)


def _plausible_runs(runs: list[_MatchingRun]) -> Iterator[_MatchingRun]:
    """Yield the runs that may be a part of the Doc, marking those that are more likely chance.

    An outer run is one that lies within no longer run. A run of few tokens is suspect only if its
    string has a better one. It is then dropped if it is an inner run, and marked if it is not.
    """
    outer_runs: dict[int, list[_MatchingRun]] = defaultdict(list)  # By the index of their string.
    inner_runs = []
    outer_start, outer_end = 0, 0
    for run in sorted(runs, key=lambda run: (run.start, -run.end)):
        if run.end > outer_end or (run.start == outer_start and run.end == outer_end):
            outer_start, outer_end = run.start, run.end
            outer_runs[run.string_index].append(run)
        else:
            inner_runs.append(run)

    for runs_of_string in outer_runs.values():
        max_length = max(run.length for run in runs_of_string)
        for run in runs_of_string:
            has_few_tokens = len(run.token_indexes) < MIN_TRUSTED_TOKENS
            yield run._replace(may_be_chance=has_few_tokens and run.length < max_length)
    for run in inner_runs:
        if run.string_index not in outer_runs or len(run.token_indexes) >= MIN_TRUSTED_TOKENS:
            yield run


def _tokens_of(run: _MatchingRun, string: PlacedString, text: str) -> dict[int, StoredToken]:
    """Return a run's tokens, with their overrides applied, by offset in the string's text."""
    unpacked = string.unpacked
    tokens = {
        unpacked.offsets[index]: StoredToken(
            unpacked.texts[index], unpacked.fields[index], unpacked.layout
        )
        for index in run.token_indexes
    }
    if string.overrides:
        for doc_offset in range(run.start, run.end):
            override = string.overrides.get(doc_offset - string.shift)
            if override and text.startswith(override.text, doc_offset):
                tokens[doc_offset - string.shift] = override
    return tokens


def _resolve_claims(offset: int, claims: list[_Claim]) -> StoredToken | None:
    """Return the token that belongs at an offset, or None if it is unknown or ambiguous."""
    likely = [claim.token for claim in claims if not claim.run.may_be_chance]
    if not likely:
        return None
    if len(claims) > 1 and len({_decoded(claim.token) for claim in claims}) > 1:
        return _override_made_in_part(offset, claims)
    return likely[0] if likely[0].fields != UNKNOWN_FIELDS else None


def _override_made_in_part(offset: int, claims: list[_Claim]) -> StoredToken | None:
    """Return an override that was made in a part, which wins over the Doc that it was cut from.

    The override gave the part a string of its own, which is the shortest and matches as a whole.
    """
    min_length = min(claim.string.text_length for claim in claims)
    shortest = [claim for claim in claims if claim.string.text_length == min_length]
    if len(shortest) > 1:
        return None
    [(token, run, string)] = shortest
    matches_as_whole = len(run.token_indexes) == len(string.unpacked.texts)
    return token if matches_as_whole and offset - string.shift in string.overrides else None


def _decoded(token: StoredToken) -> tuple[str, TokenRecord] | None:
    """Return what a token's claim comes to, in whichever form its fields were written."""
    if token.fields == UNKNOWN_FIELDS:
        return None
    return token.text, decode_record(token.text, token.fields)
