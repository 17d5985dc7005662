"""Walks a run and offers each word, figure and symbol to the recognisers."""

import re
from collections.abc import Callable, Iterable

from sinhala_g2p.normalizer.abbreviations import read_abbreviation, read_initials
from sinhala_g2p.normalizer.cues import Cues
from sinhala_g2p.normalizer.cursor import Cursor
from sinhala_g2p.normalizer.expressions import Reading
from sinhala_g2p.normalizer.figures import FRACTIONS, NUMERALS
from sinhala_g2p.normalizer.grammar import GAP, Grammar
from sinhala_g2p.normalizer.latin import read_address, read_latin
from sinhala_g2p.normalizer.listed import find_listed, index_listed
from sinhala_g2p.normalizer.numbers import read_number, read_sum
from sinhala_g2p.normalizer.shortforms import leading_atom
from sinhala_g2p.words.language import Language
from sinhala_g2p.words.script import PUNCTUATION, character_class

_LATIN = "A-Za-zÀ-ÖØ-öø-ɏ"
_DOT_BEFORE_LATIN = re.compile(r"\.[A-Za-z]|://")
_DIGIT_AHEAD = re.compile(rf"{GAP}\d")
_TIMES = re.compile(rf"(?<=\d){GAP}[x*]{GAP}(?=\d)")
_PASSING = frozenset(PUNCTUATION + "`~")
_ENDS_CONTEXT = frozenset(".,;!?")


class Normalizer:
    """`listed` holds the entries of the user's lexicon that are not one word of the language."""

    def __init__(
        self,
        language: Language,
        fold: Callable[[str], str],
        abbreviations: Iterable[tuple[str, str]],
        listed: Iterable[str],
    ) -> None:
        self.cues = Cues()
        self._grammar = grammar = Grammar(language, fold, self.cues, abbreviations)
        self._listed = index_listed(listed, language.script, fold, self.cues)
        self._before_numbers = set(map(leading_atom, grammar.names["before number"]))
        self.cues.openers |= self._before_numbers
        native = language.script.word_class
        signs = character_class([*_PASSING, *grammar.signs])
        foreign = rf"[^\s\d{native}{_LATIN}{FRACTIONS}{NUMERALS}{signs}]"
        self._atom = re.compile(
            rf"(?P<figure>[\d{FRACTIONS}{NUMERALS}])|(?P<word>[{native}]+)"
            rf"|(?P<latin>[{_LATIN}][{_LATIN}\u0300-\u036f]*(?:['’][a-z]+)?)"
            rf"|(?P<foreign>{foreign}(?:[\u200c\u200d]?{foreign})*)|(?P<sign>\S)"
        )
        self._lookalikes = {row[0]: row[1] for row in language.rows("lookalikes.tsv")}
        self._lookalike_starts = {typed[0] for typed in self._lookalikes}
        typed = [
            f"(?<=[{native}]){re.escape(row[0])}(?=[{native}])" if row[2:] else re.escape(row[0])
            for row in language.rows("lookalikes.tsv")
        ]
        self._lookalike = re.compile("|".join(typed) or "(?!)")

    def read(self, text: str) -> list[Reading]:
        """Everything in the run that is not a plain word, punctuation or white space."""
        cursor = Cursor(text, self._grammar)
        readings: list[Reading] = []
        may_be_address = _DOT_BEFORE_LATIN.search(text) is not None
        search = self._atom.search
        at = 0
        while atom := search(text, at):
            reading = self._read_atom(cursor, atom, may_be_address)
            at = reading.end if reading else atom.end()
            if reading:
                cursor.last = reading
                readings.append(reading)
                if reading.kind in ("foreign", "letters", "address"):
                    cursor.previous, cursor.carried = [], None
        return readings

    def _read_atom(
        self, cursor: Cursor, atom: re.Match[str], may_be_address: bool
    ) -> Reading | None:
        text, start, kind = cursor.text, atom.start(), atom.lastgroup
        if self._listed and (entry := find_listed(self._listed, atom)):
            return entry
        if kind == "word":
            return self._read_word(cursor, atom)
        may_be_address = may_be_address and kind in ("figure", "latin")
        if may_be_address and (address := read_address(cursor, start)):
            return address
        if kind == "figure":
            own = atom[0] in self.cues.openers and read_abbreviation(cursor, start)
            own = own or (cursor.has_equals and read_sum(cursor, start))
            return own or read_number(cursor, start, start)
        if atom[0] in "x*" and start and _TIMES.match(text, start - (text[start - 1] == " ")):
            return Reading(start, start + 1, "symbol", self._grammar.names["symbol"]["×"])
        opener = leading_atom(atom[0])
        if opener in self.cues.openers and (abbreviation := read_abbreviation(cursor, start)):
            return abbreviation
        if opener in self._before_numbers and (symbol := self._read_before_number(cursor, start)):
            return symbol
        if kind == "sign":
            return self._read_sign(cursor, atom)
        if kind == "latin" and (letters := read_latin(cursor, atom)):
            return letters
        return Reading(start, atom.end(), "foreign", atom[0])

    def _read_word(self, cursor: Cursor, word: re.Match[str]) -> Reading | None:
        text, end = cursor.text, word.end()
        key = self._grammar.fold(word[0])
        if not key:
            return None
        following = text[end : end + 1]
        reading = None
        if following in self._lookalike_starts:
            reading = self._read_mistyped(cursor, word.start(), end)
        if not reading and key in self.cues.openers:
            reading = read_abbreviation(cursor, word.start())
        if not reading and following == ".":
            reading = read_initials(cursor, word)
        if not reading:
            cursor.last = None
            cursor.previous = [key, *cursor.previous[:2]]
        return reading

    def _read_mistyped(self, cursor: Cursor, start: int, end: int) -> Reading | None:
        """A word with a character of another script in place of one of its letters."""
        text, script = cursor.text, self._grammar.script
        parts = [text[start:end]]
        while typed := self._lookalike.match(text, end):
            rest = script.word.match(text, typed.end())
            if (
                typed[0].isdecimal()
                and rest
                and self._grammar.fold(rest[0]) in self._grammar.suffixes
            ):
                break
            parts += self._lookalikes[typed[0]], rest[0] if rest else ""
            end = rest.end() if rest else typed.end()
        return Reading(start, end, "word", "".join(parts)) if len(parts) > 1 else None

    def _read_before_number(self, cursor: Cursor, start: int) -> Reading | None:
        """A sign such as `#` that is said so only before a number."""
        for written, spoken in self._grammar.names["before number"].items():
            end = start + len(written)
            if cursor.text.startswith(written, start) and _DIGIT_AHEAD.match(cursor.text, end):
                cursor.heard(spoken.split())
                return Reading(start, end, "symbol", spoken)
        return None

    def _read_sign(self, cursor: Cursor, atom: re.Match[str]) -> Reading | None:
        text, names = cursor.text, self._grammar.names
        start, end = atom.span()
        sign = atom[0]
        if sign in "-−+" and text[end : end + 1].isdecimal() and _opens_number(cursor, start):
            return read_number(cursor, start, end, "positive" if sign == "+" else "negative")
        if sign in names["symbol"]:
            return Reading(start, end, "symbol", names["symbol"][sign])
        if sign in _ENDS_CONTEXT:
            cursor.previous, cursor.carried = [], None
        if sign not in _PASSING:
            return Reading(start, end, "foreign", sign)
        return self._read_mistyped(cursor, start, start) if sign in self._lookalike_starts else None


def _opens_number(cursor: Cursor, at: int) -> bool:
    """Whether a sign here starts a number, and does not join two things."""
    before, last = cursor.text[at - 1 : at], cursor.last
    follows_number = last and last.kind != "symbol" and not cursor.text[last.end : at].strip()
    return (not before or before.isspace() or before in "([=“‘\"'") and not follows_number
