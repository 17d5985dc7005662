"""A language's tables for the normaliser, indexed by the folded spelling of each word."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from sinhala_g2p.normalizer.cues import AFTER, BEFORE, DOTTED, TRIGGER, Cues
from sinhala_g2p.normalizer.roles import Roles
from sinhala_g2p.normalizer.shortforms import ShortForms
from sinhala_g2p.normalizer.wording import Wording
from sinhala_g2p.words.language import Language
from sinhala_g2p.words.script import BLANKS, character_class

# White space within a line, bounded so that looking ahead takes constant time.
GAP = "[" + character_class(BLANKS + "\u200b") + "]{0,3}"


class Unit(NamedTuple):
    kind: str  # currency, scale, percent, measure, period or ordinal
    spoken: str
    cent: str = ""


class Grammar:
    def __init__(
        self,
        language: Language,
        fold: Callable[[str], str],
        cues: Cues,
        abbreviations: Iterable[tuple[str, str]],
    ) -> None:
        self.script = script = language.script
        self.fold = fold
        self.wording = Wording(language)
        self.long_quantity = language.settings.get("long quantity", ["(?!)"])[0]
        # A suffix that starts with a vowel sign is no word, and folding would spoil it.
        self.suffixes: dict[str, str] = {}
        for written, attached in self.wording.suffixes.items():
            if written[0].isalpha():
                written = fold(written)
                cues.add(written, AFTER)
            self.suffixes[written] = attached
        word = script.word.pattern
        # A closing bracket, a gap or a hyphen, and up to two words.
        self.following = re.compile(rf"([)\]”’]?)(-|{GAP})({word})(?:{GAP}({word}))?")

        self.before, self.after = Roles("before", fold, cues), Roles("after", fold, cues)
        self.clock_suffixes: set[str] = set()
        for side, role, phrases in language.rows("context.tsv"):
            for phrase in phrases.split(", "):
                if side == "suffix":
                    self.clock_suffixes.add(fold(phrase))
                else:
                    (self.before if side == "before" else self.after).add(phrase, role)

        self.abbreviations: ShortForms[str] = ShortForms(script, fold, cues)
        self.units: ShortForms[list[Unit]] = ShortForms(script, fold, cues)
        self.currencies: dict[str, Unit] = {}
        self._read_units(language.rows("units.tsv"))
        for forms, spoken in language.rows("abbreviations.tsv"):
            for written in forms.split():
                self.abbreviations.add(written, spoken, TRIGGER)
        self.own_abbreviations: ShortForms[str] = ShortForms(script, fold, cues)
        for written, spoken in abbreviations:
            self.own_abbreviations.add(written, spoken, TRIGGER)

        self.names: dict[str, dict[str, str]] = {}
        self.initials: set[str] = set()
        for kind, written, *spellings in language.rows("names.tsv"):
            self.names.setdefault(kind, {})[written.strip()] = spellings[0] if spellings else ""
            if kind == "letter":
                self.initials.update(map(fold, spellings))
        for initial in self.initials:
            cues.add(initial, DOTTED | BEFORE | AFTER)
        self.doubtful_initials = set(map(fold, self.names.get("word", ())))
        openers = [*self.names["symbol"], *self.units.openers, *self.own_abbreviations.openers]
        self.signs = {c for c in openers if not c.isalnum() and c not in script.letters}

    def _read_units(self, rows: list[list[str]]) -> None:
        units: dict[str, list[Unit]] = {}
        for forms, *fields in rows:
            unit = Unit(*fields)
            for written in forms.split():
                units.setdefault(written, []).append(unit)
                parts = self.units.parts(written)
                if len(parts) > 1 or (unit.kind == "currency" and parts != [written]):
                    self.abbreviations.add(written, unit.spoken, TRIGGER)
            if unit.kind != "ordinal":
                *others, last = unit.spoken.split()
                self.before.add(last, unit.kind)
                for word in others:
                    self.before.add(word, "part of a unit")
                if unit.kind == "currency":
                    self.currencies.setdefault(self.fold(last), unit)
        for written, meanings in units.items():
            self.units.add(written, meanings, BEFORE | AFTER)
