"""Shares the reading of a text among its tokens, however the tokenizer cut it."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import compress, count, repeat
from operator import add, not_

from spacy.attrs import IDX, ORTH, SPACY
from spacy.tokens import Doc

from sinhala_g2p.analysis import refuse_foreign
from sinhala_g2p.component import records
from sinhala_g2p.component.records import Key, Record
from sinhala_g2p.reader import Piece, Reader
from sinhala_g2p.results import SYLLABLE
from sinhala_g2p.script import INVISIBLE, LINE_SEPARATORS

CACHED_TOKENS = 1 << 17
_COLUMNS = [ORTH, IDX, SPACY]
_SPACES = ("", " ")
_AS_SPACES = str.maketrans(dict.fromkeys(LINE_SEPARATORS, " "))


class Aligner:
    def __init__(self, reader: Reader, store: str) -> None:
        self._reader = reader
        self._store = store
        self._in_words = frozenset([*reader.language.script.letters, *INVISIBLE])
        # By orth: the text, the label, and the record of a token that stands among plain words.
        self._plain: dict[int, tuple[str, str, str]] = {}

    def predict(self, doc: Doc) -> Iterator[tuple[Key, str]]:
        """The key and the stored record of each token."""
        reader = self._reader
        orths, offsets, spaces = doc.to_array(_COLUMNS).T.tolist()
        known = self._plain.get
        tokens = [known(orth) or self._learn(doc.vocab.strings[orth], orth) for orth in orths]
        texts, labels, plain = zip(*tokens, strict=True)
        # `doc.text` would cost more than all the rest.
        text = "".join(map(add, texts, map(_SPACES.__getitem__, spaces)))
        if reader.settings.foreign == "error":
            refuse_foreign(reader, text)

        stored: Sequence[str] = plain
        if reader.has_joins or self._cuts_a_word(texts, spaces):
            stored = list(self._share(text, reader.pieces(text), texts, offsets))
        elif len(parts := reader.scanner.split(text)) > 1:
            stored = list(plain)
            for first, last in _tokens_of_runs(parts, offsets):
                start, end = offsets[first], offsets[last - 1] + len(texts[last - 1])
                within = [offset - start for offset in offsets[first:last]]
                stretch = text[start:end]
                shares = self._share(stretch, reader.pieces(stretch), texts[first:last], within)
                stored[first:last] = shares
        keys = zip(repeat("._."), labels, offsets, repeat(None), strict=False)
        return zip(keys, stored, strict=True)

    def _learn(self, text: str, orth: int) -> tuple[str, str, str]:
        if len(self._plain) >= CACHED_TOKENS:
            self._plain = {}
        reader, speaker = self._reader, self._reader.speaker
        say = speaker.pronouncer.say
        if reader.language.script.is_word(text) and (marked := say(text, speaker.marked)[0]):
            stored = Record(text, marked, False, say(text, speaker.notation)[0]).encode()
        else:
            pieces = list(reader.plain_pieces(text, 0, len(text)))
            stored = next(self._share(text, pieces, [text], [0]))
        token = self._plain[orth] = text, records.label(self._store, text), stored
        return token

    def _cuts_a_word(self, texts: Sequence[str], spaces: list[int]) -> bool:
        in_words = self._in_words
        for index in compress(count(), map(not_, spaces[:-1])):
            if texts[index][-1] in in_words and texts[index + 1][0] in in_words:
                return True
        return False

    def _share(
        self, text: str, pieces: list[Piece], texts: Sequence[str], offsets: list[int]
    ) -> Iterator[str]:
        """A piece goes to the token in which it starts."""
        reader = self._reader
        index = done = 0
        for token, start in zip(texts, offsets, strict=True):
            end = start + len(token)
            done = max(done, start)
            words, marked, output = [], [], []
            while index < len(pieces) and pieces[index].start < end:
                piece = pieces[index]
                words += reader.words(piece)
                marked += [said._marked for said in reader.pronunciations(piece)]
                output += text[done : piece.start], reader.output(piece, phonemes=True)
                index, done = index + 1, piece.end
            written = ("".join(output) + text[done:end]).translate(_AS_SPACES)
            yield Record(" ".join(words), SYLLABLE.join(marked), done > end, written).encode()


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
