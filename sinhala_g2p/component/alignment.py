"""Shares the reading of a text among its tokens, however the tokenizer cut it."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate
from operator import add

from spacy.attrs import ORTH, SPACY
from spacy.tokens import Doc

from sinhala_g2p.analysis import refuse_foreign
from sinhala_g2p.component import records
from sinhala_g2p.reader import CACHED_RUNS, Piece, Reader
from sinhala_g2p.results import SYLLABLE
from sinhala_g2p.script import AS_SPACES, INVISIBLE

CACHED_TOKENS = 1 << 17
LONGEST_CACHED = 32  # In tokens.
_COLUMNS = [ORTH, SPACY]
_SPACES = ("", " ")


class Aligner:
    def __init__(self, reader: Reader) -> None:
        self._reader = reader
        self._opening = records.opening(reader.speaker.writer.layout)
        self._in_words = frozenset([*reader.language.script.letters, *INVISIBLE])
        # By orth: the text, and the record of a token that stands among plain words.
        self._plain: dict[int, tuple[str, str]] = {}
        self._cached_read = lru_cache(CACHED_RUNS)(self._read)

    def predict(self, doc: Doc) -> str:
        """The packed records of the tokens."""
        reader = self._reader
        orths, spaces = doc.to_array(_COLUMNS).T.tolist()
        known = self._plain.get
        tokens = [known(orth) or self._learn(doc.vocab.strings[orth], orth) for orth in orths]
        texts, stored = zip(*tokens, strict=True)
        # `doc.text` would cost more than all the rest.
        spaced = [*map(add, texts, map(_SPACES.__getitem__, spaces))]
        text = "".join(spaced)
        if reader.settings.foreign == "error":
            refuse_foreign(reader, text)

        if reader.has_joins or self._cuts_a_word(texts, spaces):
            stored = self._read(text, texts, tuple(spaced))
        elif len(parts := reader.scanner.split(text)) > 1:
            mended = list(stored)
            for first, last in _tokens_of_runs(
                parts, list(accumulate(map(len, spaced), initial=0))
            ):
                within = (*spaced[first : last - 1], texts[last - 1])
                read = self._cached_read if last - first <= LONGEST_CACHED else self._read
                mended[first:last] = read("".join(within), texts[first:last], within)
            return records.pack(self._opening, spaces, mended)
        return records.pack(self._opening, spaces, stored)

    def _learn(self, text: str, orth: int) -> tuple[str, str]:
        if len(self._plain) >= CACHED_TOKENS:
            self._plain = {}
        reader, writer = self._reader, self._reader.speaker.writer
        say = reader.speaker.pronouncer.say
        if self._in_words.issuperset(text) and (marked := say(text, writer.marked)[0]):
            stored = records.encode(text, text, marked, say(text, writer.running)[0])
        else:
            pieces = list(reader.plain_pieces(text, 0, len(text)))
            stored = next(self._share(text, pieces, [text], [text]))
        token = self._plain[orth] = text, stored
        return token

    def _cuts_a_word(self, texts: Sequence[str], spaces: list[int]) -> bool:
        index = -1
        for _ in range(spaces.count(0) - (not spaces[-1])):
            index = spaces.index(0, index + 1)
            if texts[index + 1][0] in self._in_words and texts[index][-1] in self._in_words:
                return True
        return False

    def _read(self, text: str, texts: tuple[str, ...], spaced: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(self._share(text, self._reader.pieces(text), texts, spaced))

    def _share(
        self, text: str, pieces: list[Piece], texts: Sequence[str], spaced: Sequence[str]
    ) -> Iterator[str]:
        """A piece goes to the token in which it starts."""
        reader = self._reader
        index = done = 0
        for token, start in zip(texts, accumulate(map(len, spaced), initial=0), strict=False):
            end = start + len(token)
            done = max(done, start)
            words, marked = [], []
            output: list[str] = []
            while index < len(pieces) and pieces[index].start < end:
                piece = pieces[index]
                words += reader.words(piece)
                marked += [said._marked for said in reader.pronunciations(piece)]
                output += text[done : piece.start], reader.output(piece, phonemes=True)
                index, done = index + 1, piece.end
            written = ("".join(output) + text[done:end]).translate(AS_SPACES)
            yield records.encode(token, " ".join(words), SYLLABLE.join(marked), written, done > end)


def _tokens_of_runs(parts: list[str], offsets: list[int]) -> list[tuple[int, int]]:
    """The ranges of tokens that the runs touch. Runs that share a token share a range."""
    ranges: list[tuple[int, int]] = []
    end = 0
    for plain, run in zip(parts[::2], parts[1::2], strict=False):
        start = end + len(plain)
        end = start + len(run)
        first, last = bisect_right(offsets, start) - 1, bisect_left(offsets, end)
        if ranges and first < ranges[-1][1]:
            first = ranges.pop()[0]
        ranges.append((first, last))
    return ranges
