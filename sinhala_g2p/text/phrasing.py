"""Chooses where to cut a sentence that has more syllables than a voice says well.

Every gap between two items within the limit is a candidate. Punctuation wins. Failing that, a
logistic regression scores each gap by how likely a writer would be to put a comma there, from the
words on either side. A language's `phrasing.tsv` favours some gaps and forbids others, and its
`phrase-weights.tsv` has the weights. A language with neither is cut as late as the limit allows.
"""

from collections.abc import Iterator, Sequence
from enum import IntEnum
from itertools import accumulate

from sinhala_g2p.errors import G2PError
from sinhala_g2p.results import Item
from sinhala_g2p.words.language import Language

CUES_FILE, WEIGHTS_FILE = "phrasing.tsv", "phrase-weights.tsv"
ROLES = ("after", "after_case", "never_after", "never_before")
WEIGHT_PER_NAT = 100  # The weights are whole numbers, in hundredths of a natural logarithm.

MIN_PHRASE_WORDS = 3  # Fewer would be stray words.
# Writers leave out the comma at the end of many a clause, where a speaker still pauses.
CUE_BONUS, CASE_BONUS = 300, 150
LENGTH_BONUS = 150  # For a phrase that fills the limit. A shorter one gets its share of this.

_OPENING_QUOTES = frozenset("“‘«")
_OPENING_MARKS = _OPENING_QUOTES | frozenset("([{")
_BRACKETS = frozenset("()[]{}")  # Most hold a word or a number, and make no pause to cut at.
_KINDS_OF_QUANTITY = ("number", "ordinal", "money")
_KINDS_OF_INITIALS = ("letters", "abbreviation")


class GapQuality(IntEnum):
    """How good a place a gap is for a cut, from the worst to the best."""

    JOINED = 0  # No space is there.
    FORBIDDEN = 1  # It is inside a name, or between a word and one that leans on it.
    BETWEEN_WORDS = 2
    PUNCTUATION = 3


class WordSet:
    """Words and word endings that have one role."""

    def __init__(self, members: Sequence[str]) -> None:
        self._words = frozenset(members)
        self._endings = tuple(member[1:] for member in members if member.startswith("*"))

    def __contains__(self, word: str) -> bool:
        return word in self._words or word.endswith(self._endings)


def count_syllables(item: Item) -> int:
    count = 0
    for pronunciation in item.pronunciations:  # Most have one, for which `sum` is far slower.
        count += len(pronunciation.syllables)
    return count


def gap_features(before: Item, after: Item) -> list[str]:
    """Return the features of the gap between two items, as the weights name them."""
    if before.kind == "word":
        word = before.text
        features = [f"{word} _", f"*{word[-2:]} _", f"*{word[-3:]} _", f"*{word[-5:]} _"]
    else:
        features = [f"<{before.kind}> _"]
    if after.kind == "word":
        return [*features, f"_ {after.text}", f"_ *{after.text[-3:]}", f"_ {after.text[:4]}*"]
    return [*features, f"_ <{after.kind}>"]


class Phraser:
    """Chooses cuts by one language's cues and weights."""

    def __init__(self, language: Language) -> None:
        members: dict[str, list[str]] = {role: [] for role in ROLES}
        for row in language.rows(CUES_FILE):
            if len(row) != 2 or row[0] not in ROLES:
                raise G2PError(
                    f"{language.path(CUES_FILE)}: expected {' or '.join(ROLES)}, a tab and words, "
                    f"not {row[0][:30]!r}"
                )
            members[row[0]] += row[1].split()
        self._after, self._after_case = WordSet(members["after"]), WordSet(members["after_case"])
        self._never_after = WordSet(members["never_after"])
        self._never_before = WordSet(members["never_before"])
        self._weights = {feature: int(weight) for feature, weight in language.rows(WEIGHTS_FILE)}

    def choose_cut(self, items: Sequence[Item], max_syllables: int) -> int:
        """Return how many of a sentence's items make its first phrase.

        That is all of them if they fit, or if no cut would leave something to say on both sides.
        The phrase is over the limit only if its first word or expression is.
        """
        syllables = list(accumulate(map(count_syllables, items), initial=0))
        if syllables[-1] <= max_syllables:
            return len(items)
        words = list(accumulate([len(item.words) for item in items], initial=0))
        counts = list(_candidates(items, syllables, max_syllables))
        roomy_counts = [
            count
            for count in counts
            if MIN_PHRASE_WORDS <= words[count] <= words[-1] - MIN_PHRASE_WORDS
        ]

        def score(count: int) -> float:
            fill = syllables[count] / max_syllables
            return self._score_gap(items[count - 1], items[count]) + LENGTH_BONUS * fill

        def rank_poor_gap(count: int) -> tuple[GapQuality, int, int]:
            """Rank a gap, of which the latest wins unless it leaves fewer words than another."""
            quality = self._judge_gap(items, count)
            return quality, min(words[-1] - words[count], MIN_PHRASE_WORDS), count

        for count in reversed(roomy_counts):
            may_be_pause = items[count - 1].boundary or items[count - 1].kind == "punctuation"
            if may_be_pause and self._judge_gap(items, count) == GapQuality.PUNCTUATION:
                return count
        for count in sorted(roomy_counts, key=score, reverse=True):
            if self._judge_gap(items, count) == GapQuality.BETWEEN_WORDS:
                return count
        return max(counts, key=rank_poor_gap, default=len(items))

    def _judge_gap(self, items: Sequence[Item], index: int) -> GapQuality:
        """Judge the gap before the item at an index."""
        before, after = items[index - 1], items[index]
        if before.text in _OPENING_MARKS or (before.end == after.start and not after.words):
            return GapQuality.JOINED
        if _follows_pause(items, index):
            return GapQuality.PUNCTUATION
        if before.end == after.start:
            return GapQuality.JOINED
        if after.kind == "punctuation" and after.text not in _OPENING_QUOTES:
            return GapQuality.FORBIDDEN  # Even an aside in brackets leans on the word before it.
        if before.kind in _KINDS_OF_QUANTITY and before.text[-1].isdigit():
            return GapQuality.FORBIDDEN  # What it counts comes next.
        if before.text in self._never_after or after.text in self._never_before:
            return GapQuality.FORBIDDEN
        # Initials go with the word before them and the next two, any of which may be of the name.
        nearby = items[max(index - 2, 0) : index + 1]
        if any(item.kind in _KINDS_OF_INITIALS and "." in item.text for item in nearby):
            return GapQuality.FORBIDDEN
        return GapQuality.BETWEEN_WORDS

    def _score_gap(self, before: Item, after: Item) -> int:
        score = sum([self._weights.get(feature, 0) for feature in gap_features(before, after)])
        if before.text in self._after:
            return score + CUE_BONUS
        return score + CASE_BONUS if before.text in self._after_case else score


def _candidates(items: Sequence[Item], syllables: Sequence[int], limit: int) -> Iterator[int]:
    """Yield each count of items that fits the limit and leaves syllables on both sides."""
    smallest = next((count for count in syllables if count > 0), 0)
    for count in range(1, len(items)):
        if syllables[count] > max(limit, smallest) or syllables[count] == syllables[-1]:
            return
        if syllables[count] > 0:
            yield count


def _follows_pause(items: Sequence[Item], index: int) -> bool:
    """Return whether a mark of a pause comes before an item, perhaps with closing quotes."""
    for item in reversed(items[max(index - 3, 0) : index]):
        if item.boundary or item.kind != "punctuation":
            return item.boundary is not None and item.text not in _BRACKETS
    return False
