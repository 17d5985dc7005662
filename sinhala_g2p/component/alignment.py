"""Shares the reading of a text among its tokens, however the tokenizer cut it."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from functools import lru_cache, partial
from itertools import accumulate
from typing import Any

from spacy.attrs import IDX, ORTH, SPACY
from spacy.strings import StringStore
from spacy.tokens import Doc

from sinhala_g2p._native.glossary import Glossary
from sinhala_g2p.component import records
from sinhala_g2p.results import SYLLABLE
from sinhala_g2p.text.analysis import refuse_foreign
from sinhala_g2p.text.reader import CACHED_RUNS, Piece, Reader
from sinhala_g2p.words.script import AS_SPACES, INVISIBLE

LONGEST_CACHED = 32  # In tokens.
_COLUMNS = [ORTH, SPACY, IDX]


class Aligner:
    def __init__(self, reader: Reader) -> None:
        self._reader = reader
        self._opening = records.opening(reader.speaker.writer.layout)
        self._in_words = frozenset([*reader.language.script.letters, *INVISIBLE])
        self._glossary = Glossary()  # The record of each token as it stands among plain words.
        self._cached_read = lru_cache(CACHED_RUNS)(self._read)

    def predict(self, doc: Doc) -> str:
        """The packed records of the tokens."""
        reader, join = self._reader, self._glossary.join
        tokens: Any = doc.to_array(_COLUMNS)
        describe = partial(self._describe, doc.vocab.strings)
        # `doc.text` would cost more than all the rest.
        text, spaces, plain, cuts_a_word = join(tokens, describe)
        if reader.settings.foreign == "error":
            refuse_foreign(reader, text)
        parts = ["", text, ""] if reader.has_joins or cuts_a_word else reader.scanner.split(text)
        if len(parts) == 1:
            return records.pack(self._opening, spaces, plain)

        _, gaps, starts = tokens.T.tolist()
        starts.append(len(text))
        stored: list[str] = []
        done = 0
        for first, last in _tokens_of_runs(parts, starts):
            texts = tuple([text[starts[n] : starts[n + 1] - gaps[n]] for n in range(first, last)])
            read = self._cached_read if last - first <= LONGEST_CACHED else self._read
            stored += (
                join(tokens[done:first], describe)[2],
                read(texts, tuple(gaps[first : last - 1])),
            )
            done = last
        stored.append(join(tokens[done:], describe)[2])
        return records.pack(self._opening, spaces, ",".join(filter(None, stored)))

    def _describe(self, strings: StringStore, orth: int) -> tuple[str, str, bool, bool]:
        text, in_words = strings[orth], self._in_words
        writer, say = self._reader.speaker.writer, self._reader.speaker.pronouncer.say
        if in_words.issuperset(text) and (marked := say(text, writer.marked)[0]):
            return (
                text,
                records.encode(text, text, marked, say(text, writer.running)[0]),
                True,
                True,
            )
        pieces = list(self._reader.plain_pieces(text, 0, len(text)))
        [stored] = self._share(text, pieces, [text], [text])
        return text, stored, text[0] in in_words, text[-1] in in_words

    def _read(self, texts: tuple[str, ...], gaps: tuple[int, ...]) -> str:
        spaced = [token + " " * gap for token, gap in zip(texts, (*gaps, 0), strict=True)]
        text = "".join(spaced)
        return ",".join(self._share(text, self._reader.pieces(text), texts, spaced))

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
