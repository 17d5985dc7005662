"""Compiles how a language words things: its templates, number names and sandhi."""

import re
from array import array
from collections.abc import Iterable, Mapping

from sinhala_g2p.errors import G2PError
from sinhala_g2p.text.grammar.program import Wording
from sinhala_g2p.text.grammar.syntax import Condition
from sinhala_g2p.text.grammar.vocabulary import Vocabulary
from sinhala_g2p.words.language import Language

# In the order of `grammar.pxd.pxi`, each with the numbers of captures that it can take.
SAYINGS = {
    **{"literal": (), "say": (1,), "cent": (1,), "written": (1,), "digits": (1,), "letters": (1,)},
    **{"numeral": (1,), "numerator": (1,), "denominator": (1,), "hour": (1,), "month": (1,)},
    **{"year": (1,), "thousands": (1,), "unsaid": (1,), "respelt": (1,)},
    **{"full_hour": (1,), "minute": (1,), "inflected": (2,), "echoed": (2,)},
}
CONDITIONS = {
    **{"below": (2,), "falls": (2,), "rises": (2,), "same": (2,), "is_date": (2, 3)},
    **{"echoes": (2,), "has_cent": (1,), "is_dialled": (1,)},
}
JOINED, SPACED, ATTACHED = range(3)
INHERITED = -1
NEAR = 5

_PRIMITIVES = [*SAYINGS, *CONDITIONS]
_PART_SIZE = 8
_NAME = re.compile("[a-z ]+")
_PART = re.compile(r"([ +]?)(?:\{(?:(\w+)\(([a-z, ]+)\)|([a-z]+))(?::(\w+))?\}|([^ +{}]+))")


class WordingCompiler:
    def __init__(self, language: Language, vocabulary: Vocabulary) -> None:
        self._language, self._vocabulary = language, vocabulary
        self._templates = {row[0]: row[1] for row in language.rows("wording.tsv")}
        (_, *self._forms), *self._numerals = language.rows("numbers.tsv") or [["value", "plain"]]
        self._strings = bytearray()
        self._parts = array("i")

    def add_template(self, action: str, slots: Mapping[str, int]) -> tuple[int, int]:
        """The first part and the count of a template, which is given or named."""
        if _NAME.fullmatch(action) and action not in self._templates:
            raise G2PError(f"wording.tsv has no template {action!r}")
        text = self._templates.get(action, action)
        if _PART.sub("", text):
            raise G2PError(f"cannot read the template {text!r}")
        first, parts = len(self._parts) // _PART_SIZE, _PART.findall(text)
        last_word = max((n for n, part in enumerate(parts) if part[0] == " "), default=0)
        for index, (mark, name, arguments, capture, form, literal) in enumerate(parts):
            link = {"": JOINED, " ": SPACED, "+": ATTACHED}[mark]
            if literal:
                literal = (
                    self._vocabulary.suffixes.get(literal, literal) if mark == "+" else literal
                )
                self._parts.extend([0, link, 0, -1, -1, -1, *self._string(literal)])
                continue
            if form and form not in self._forms:
                raise G2PError(f"numbers.tsv has no form {form!r}")
            number = self._forms.index(form) if form else INHERITED if index == last_word else 0
            captures = (arguments or capture).replace(",", " ").split()
            self._add_part(SAYINGS, name or "say", captures, slots, link, number)
        return first, len(parts)

    def add_condition(self, condition: Condition, slots: Mapping[str, int]) -> int:
        self._add_part(CONDITIONS, condition.name, list(condition.captures), slots, JOINED, 0)
        return len(self._parts) // _PART_SIZE - 1

    def _add_part(
        self,
        known: Mapping[str, tuple[int, ...]],
        name: str,
        captures: list[str],
        slots: Mapping[str, int],
        link: int,
        form: int,
    ) -> None:
        if len(captures) not in known.get(name, ()):
            raise G2PError(f"there is no {name}() of {len(captures)} captures")
        for capture in sorted(set(captures) - set(slots)):
            raise G2PError(f"the line has no capture {capture!r}")
        numbers = [*map(slots.__getitem__, captures), -1, -1][:3]
        self._parts.extend([_PRIMITIVES.index(name), link, form, *numbers, 0, 0])

    def _string(self, text: str) -> tuple[int, int]:
        start = len(self._strings)
        self._strings += text.encode()
        return start, len(self._strings) - start

    def _table(self, texts: Iterable[str]) -> "array[int]":
        return array("i", [number for text in texts for number in self._string(text)])

    def _sandhi(self, ending: str, start: str, both: str) -> bytes:
        before, after = ending.encode()[-NEAR:], start.encode()[: 8 - NEAR]
        near, mask = (
            (bytes(NEAR - len(before)) + known).ljust(8, b"\0")
            for known in (before + after, b"\xff" * len(before + after))
        )
        return near + mask + self._table([ending, start, both]).tobytes()

    def finish(self) -> Wording:
        numerals, words = array("i"), list[str]()
        for key, *cells in sorted(self._numerals, key=lambda row: row[0].startswith("=")):
            start, *scale = key.removeprefix("=").split()
            value, multiplier = (
                (scale[0][1:], self._forms.index(scale[1])) if scale else (start, -1)
            )
            numerals.extend([int(start), int(value), multiplier, key.startswith("=")])
            for index in range(len(self._forms)):
                words.append("".join(cells[index : index + 1]) or words[-1])
        names, rows = self._vocabulary.names, self._language.rows
        digit = self.add_template(self._templates.get("digit", ""), {"digit": 1})
        tables = [
            self._table(words),
            self._table(names.get("month", {}).get(str(n), "") for n in range(1, 13)),
            self._table(names.get("letter", {}).get(chr(65 + n), "") for n in range(26)),
            array("i", b"".join(self._sandhi(*row) for row in rows("sandhi.tsv"))),
            self._table(cell for row in rows("lookalikes.tsv") for cell in row),
        ]
        leading = self._forms.index("leading") if "leading" in self._forms else 0
        strings = bytes(self._strings) + bytes(4)
        return Wording(self._parts, strings, len(self._forms), leading, digit, numerals, *tables)
