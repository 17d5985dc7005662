"""Reads running text, as phonemes, as normalised text, or piece by piece."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from sinhala_g2p._native.scanner import Scanner
from sinhala_g2p.errors import G2PError
from sinhala_g2p.normalizer.listed import BareNormalizer
from sinhala_g2p.normalizer.normalizer import Normalizer
from sinhala_g2p.results import Pronunciation
from sinhala_g2p.rules.syntax import Entry
from sinhala_g2p.words.files import Files
from sinhala_g2p.words.lexicon import abbreviation_parser
from sinhala_g2p.words.script import INVISIBLE, PUNCTUATION
from sinhala_g2p.words.settings import Settings
from sinhala_g2p.words.speaker import Speaker
from sinhala_g2p.words.tables import load_table

STATE_VERSION = 1
CACHED_RUNS = 1 << 13
LONGEST_CACHED_RUN = 200

# As in `pronouncer.pxd`.
JOINS_PREVIOUS, JOINS_NEXT = 1, 2

_AS_WRITTEN = ("foreign", "listed", "word")
_NEEDS_NO_SPACE = frozenset(PUNCTUATION + INVISIBLE + "`~")


class Piece(NamedTuple):
    """What becomes an `Item`. `spoken` replaces it in the normalised text."""

    start: int
    end: int
    kind: str
    spoken: str
    entry: str = ""  # Its key in the lexicon, if it is listed and is not a plain word.
    joins: int = 0


class _Runs:
    """The scanner's way back into Python."""

    def __init__(
        self, speaker: Speaker, normalizer: Normalizer | BareNormalizer, drop_foreign: bool
    ) -> None:
        self._speaker = speaker
        self._read = normalizer.read
        self._letters = speaker.language.script.letters
        self._drop_foreign = drop_foreign

    def pieces(self, run: str) -> list[Piece]:
        """The readings, each spaced from any word that it was glued to."""
        pieces = []
        done = spaced_at = 0
        for start, end, kind, spoken in self._read(run):
            if kind == "listed":
                pieces.append(Piece(start, end, kind, run[start:end], spoken))
                done = end
                continue
            if kind not in _AS_WRITTEN:
                # Invisible characters beside it are a neighbouring word's, or else its own.
                left, right = start, end
                while left > done and run[left - 1] in INVISIBLE:
                    left -= 1
                while right < len(run) and run[right] in INVISIBLE:
                    right += 1
                if left > spaced_at and _is_solid(run[left - 1]):
                    spoken = " " + spoken
                    left = left if run[left - 1] not in self._letters else start
                if right < len(run) and _is_solid(run[right]):
                    spoken, spaced_at, right = spoken + " ", end, end
                start, end = left, right
            pieces.append(Piece(start, end, kind, spoken))
            done = end
        return pieces

    def parts(self, run: str) -> tuple[list[str | tuple[str]], int, int]:
        parts: list[str | tuple[str]] = []
        text: list[str] = []
        done = words = unsaid = 0
        for start, end, kind, spoken, entry, _ in self.pieces(run):
            text.append(run[done:start])
            done = end
            if kind not in ("foreign", "listed"):
                text.append(spoken)
                continue
            if entry:
                words += 1
                spoken = self._speaker.writer.bracket(str(self._speaker.pronounce(entry)))
            else:
                unsaid += 1
                spoken = "" if self._drop_foreign else spoken
            parts += "".join(text), (spoken,)
            text = []
        parts.append("".join(text) + run[done:])
        return parts, words, unsaid


def _is_solid(character: str) -> bool:
    return not character.isspace() and character not in _NEEDS_NO_SPACE


class Reader:
    def __init__(self, settings: Settings, files: Files, further: Sequence[Entry] = ()) -> None:
        """`further` entries win even over the lexicon. They are not part of the saved state."""
        self.settings = settings
        self.files = files
        self.speaker = speaker = Speaker(settings, files, further)
        self.language = language = speaker.language
        parse = abbreviation_parser(language)
        abbreviations = load_table(settings.abbreviations, "abbreviations", files, parse)
        self.normalizer: Normalizer | BareNormalizer
        if language.code:
            self.normalizer = Normalizer(language, speaker.fold, abbreviations, speaker.others)
        elif abbreviations:
            raise G2PError(f"{settings.model}: abbreviations need a normaliser, which it lacks")
        else:
            self.normalizer = BareNormalizer(language.script, speaker.fold, speaker.others)
        speaker.set_cues(self.normalizer.cues)
        self.drops_foreign = settings.foreign == "drop"
        self._runs = _Runs(speaker, self.normalizer, self.drops_foreign)
        self._cached_pieces = lru_cache(CACHED_RUNS)(self._runs.pieces)
        self._plain = re.compile(rf"({language.script.word.pattern})|([A-Za-z]+)|\S")

        mark, *joining = language.settings.get("joins", [""])
        self._join_mark = speaker.alphabet.encode(mark)
        self._join_letters = speaker.alphabet.encode(joining)
        self.has_joins = bool(joining)
        classes = bytes(self._join_letters.find(chr(s)) + 1 for s in range(len(speaker.alphabet)))
        self.scanner = Scanner(
            speaker.pronouncer,
            speaker.writer.running,
            self._runs.parts,
            classes,
            ord(self._join_mark or "\0"),
            self.drops_foreign,
            [word.encode() for word in self.normalizer.cues.openers if word.isascii()],
        )

    def __reduce__(self) -> tuple[object, ...]:
        return restore, (self.state(),)

    def state(self) -> dict[str, Any]:
        """Plain data, from which `restore` makes the same reader anywhere."""
        return {
            "version": STATE_VERSION,
            "settings": self.settings._asdict(),
            "files": self.files.contents,
            "lenient": self.files.problems is not None,
        }

    def phonemize(self, text: str) -> str:
        layout = self.speaker.writer.layout
        return layout.apply(self.scanner.say(text)) if layout else self.scanner.say(text)

    def is_plain_word(self, text: str) -> bool:
        """Whether the text is one word that the normaliser would leave alone."""
        return self.language.script.is_word(text) and len(self.scanner.split(text)) == 1

    def normalize(self, text: str) -> str:
        if self.drops_foreign:
            return self.splice(text, self.pieces(text), phonemes=False)
        parts = self.scanner.split(text)
        for index in range(1, len(parts), 2):
            run = parts[index]
            parts[index] = self.splice(run, self.run_pieces(run), phonemes=False)
        return "".join(parts)

    def splice(self, text: str, pieces: list[Piece], *, phonemes: bool) -> str:
        parts: list[str] = []
        done = 0
        for piece in pieces:
            parts += text[done : piece.start], self.output(piece, phonemes=phonemes)
            done = piece.end
        return "".join(parts) + text[done:]

    def output(self, piece: Piece, *, phonemes: bool) -> str:
        if piece.kind == "foreign":
            return "" if self.drops_foreign else piece.spoken
        if not phonemes or piece.kind == "punctuation":
            return piece.spoken
        speaker = self.speaker
        said = (
            speaker.writer.bracket(str(speaker.pronounce(word, joins)), joins >= JOINS_NEXT)
            for word, joins in self._joined_words(piece)
        )
        if piece.kind in ("word", "listed"):
            return next(said)
        return self.language.script.word.sub(lambda _: next(said), piece.spoken)

    def words(self, piece: Piece) -> list[str]:
        if piece.kind in ("word", "listed"):
            return [piece.spoken]
        if piece.kind in ("foreign", "punctuation"):
            return []
        return self.language.script.word.findall(piece.spoken)

    def pronunciations(self, piece: Piece) -> list[Pronunciation]:
        return [self.speaker.pronounce(word, joins) for word, joins in self._joined_words(piece)]

    def _joined_words(self, piece: Piece) -> Iterator[tuple[str, int]]:
        words = [piece.entry] if piece.entry else self.words(piece)
        joins = [0] * len(words)
        for index in range(1, len(words) * self.has_joins):
            if self._joins(words[index - 1], words[index]):
                joins[index - 1] |= JOINS_NEXT
                joins[index] |= JOINS_PREVIOUS
        if words:
            joins[0] |= piece.joins & JOINS_PREVIOUS
            joins[-1] |= piece.joins & JOINS_NEXT
        return zip(words, joins, strict=True)

    def run_pieces(self, run: str) -> list[Piece]:
        return (self._cached_pieces if len(run) < LONGEST_CACHED_RUN else self._runs.pieces)(run)

    def pieces(self, text: str) -> list[Piece]:
        """Every character that is not white space lies in one of these."""
        pieces: list[Piece] = []
        offset = done = 0
        for index, part in enumerate(self.scanner.split(text)):
            for start, end, kind, spoken, entry, _ in self.run_pieces(part) if index % 2 else ():
                pieces += self.plain_pieces(text, done, offset + start)
                pieces.append(Piece(offset + start, offset + end, kind, spoken, entry))
                done = offset + end
            offset += len(part)
        pieces += self.plain_pieces(text, done, len(text))
        if self.has_joins:
            self._mark_joins(text, pieces)
        return pieces

    def plain_pieces(self, text: str, start: int, end: int) -> Iterator[Piece]:
        for match in self._plain.finditer(text, start, end):
            word, kind = match[1], "punctuation"
            if word and self.speaker.pronouncer.say(word, self.speaker.writer.alone)[0]:
                kind = "word"
            elif match[2] or (word and self.speaker.fold(word)):
                kind = "foreign"
            yield Piece(match.start(), match.end(), kind, match[0])

    def _mark_joins(self, text: str, pieces: list[Piece]) -> None:
        for index in range(1, len(pieces)):
            left, right = pieces[index - 1], pieces[index]
            if left.entry or right.entry or text[left.end : right.start].strip(" \t"):
                continue
            before, after = self.words(left), self.words(right)
            touches = before and after and left.spoken.rstrip().endswith(before[-1])
            if touches and self._joins(before[-1], after[0]):
                pieces[index - 1] = left._replace(joins=left.joins | JOINS_NEXT)
                pieces[index] = right._replace(joins=JOINS_PREVIOUS)

    def _joins(self, word: str, following: str) -> bool:
        last, first = self.speaker.fold(word), self.speaker.fold(following)[:1]
        return (
            len(last) > 2 and first in self._join_letters and last[-2:] == first + self._join_mark
        )


def restore(state: Mapping[str, Any]) -> Reader:
    if state["version"] > STATE_VERSION:
        raise G2PError(
            f"a phonemizer saved as version {state['version']} needs a newer sinhala-g2p"
        )
    return Reader(Settings(**state["settings"]), Files(state["files"], lenient=state["lenient"]))
