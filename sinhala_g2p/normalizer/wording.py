"""Puts an expression into the words of a language."""

import re
from typing import NamedTuple

from sinhala_g2p.normalizer.expressions import (
    Date,
    Digits,
    Expression,
    Fraction,
    Number,
    Phrase,
    Range,
    Series,
    Time,
)
from sinhala_g2p.normalizer.numerals import Numerals
from sinhala_g2p.words.language import Language

_SLOT = re.compile(r"(?:\{(\w+)(?::(\w+))?\}|([^ +]+))(?:\+(\S+))?")


class _Slot(NamedTuple):
    part: str
    form: str
    word: str
    suffix: str


class Wording:
    def __init__(self, language: Language) -> None:
        suffixes = language.rows("suffixes.tsv")
        self.suffixes = _combine(suffixes)
        # By how a suffix attaches: the form that it asks of the number.
        self.suffix_forms = {row[2]: row[3] for row in suffixes if row[3:]}
        self._sandhi = language.rows("sandhi.tsv")
        self._numerals = Numerals(language.rows("numbers.tsv"), self.attach)
        self._digits = [self._numerals.spell(digit) for digit in range(10)]
        self._templates = {
            name: [_Slot(*slot) for slot in _SLOT.findall(text)]
            for name, text in language.rows("wording.tsv")
        }
        self.puts_units_last = self._templates["unit"][-1].part == "unit"
        self._linked_digits = [
            self._fill("digit and more", "plain", {"digit": digit, "more": ""})
            for digit in self._digits
        ]

    def attach(self, word: str, suffix: str) -> str:
        for ending, start, joined in self._sandhi:
            if word.endswith(ending) and suffix.startswith(start):
                return word.removesuffix(ending) + joined + suffix[len(start) :]
        return word + suffix

    def inflect(self, word: str, written: str, attached: str) -> str:
        """For a word that is no number, a suffix stays as written unless its vowel can join."""
        joined = self.attach(word, attached)
        is_joined = not attached[0].isalpha() and joined != word + attached
        return joined if is_joined else self.attach(word, written)

    def word(self, name: str, index: int = 0) -> str:
        return self._templates[name][index].word

    def say(self, expression: Expression, form: str = "plain") -> str:
        """`form` is that of the last number word."""
        match expression:
            case Number():
                if not expression.decimals:
                    return self._numerals.spell(expression.whole, form)
                whole, digits = Number(expression.whole), Digits(expression.decimals)
                return self._fill("decimal", "plain", {"whole": whole, "digits": digits})
            case str():
                return expression
            case Phrase(template, parts):
                return self._fill(template, form, parts)
            case Digits(digits_):
                linked = "".join([self._linked_digits[int(digit)] for digit in digits_[:-1]])
                return linked + self._digits[int(digits_[-1])]
            case Range(template, low, high):
                return self._fill(template, form, {"low": low, "high": high})
            case Series(series):
                return "".join([before + self.say(part) for before, part in series])
            case Date():
                return self._date(expression, form)
            case Time():
                return self._time(expression)
            case Fraction():
                return self._fraction(expression)

    def _date(self, date: Date, form: str) -> str:
        parts: dict[str, Expression] = {
            "year": Number(date.year or 0),
            "month": self.word("months", date.month - 1),
            "day": Number(date.day),
        }
        return self._fill("date" if date.year else "month and day", form, parts)

    def _time(self, time: Time) -> str:
        parts: dict[str, Expression] = {
            name: Number(value) for name, value in time._asdict().items() if value or name == "hour"
        }
        return self._fill(" ".join(parts), "plain", parts)

    def _fraction(self, fraction: Fraction) -> str:
        numerator, denominator, whole, glyph = fraction
        if whole is not None:
            parts: dict[str, Expression] = {
                "whole": Number(whole),
                "fraction": fraction._replace(whole=None),
            }
            special, general = f"mixed {numerator}/{denominator}", "mixed"
        else:
            parts = {"numerator": Number(numerator), "denominator": Number(denominator)}
            special, general = f"fraction {numerator}/{denominator}", "fraction"
            special = special if special in self._templates else f"fraction {glyph}"
        return self._fill(special if special in self._templates else general, "plain", parts)

    def _fill(self, template: str, form: str, parts: dict[str, Expression]) -> str:
        slots = self._templates[template]
        words = []
        for slot in slots:
            word = slot.word or self.say(
                parts[slot.part], slot.form or (form if slot is slots[-1] else "plain")
            )
            if slot.suffix:
                word = self.attach(word, self.suffixes.get(slot.suffix, slot.suffix))
            words.append(word)
        return " ".join(words)


def _combine(rows: list[list[str]]) -> dict[str, str]:
    """Every chain of suffixes as it is written, with the form in which it attaches."""
    chains = {"": ""}
    for slot in sorted({row[1] for row in rows}):
        shorter = list(chains.items())
        for written, _, *attached in (row for row in rows if row[1] == slot):
            for before, attached_before in shorter:
                chains.setdefault(before + written, attached_before + (attached or [written])[0])
    del chains[""]
    return chains
