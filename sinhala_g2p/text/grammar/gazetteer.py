"""The spellings and forms that a grammar knows, which a user's own files can add to."""

import sys
from array import array
from copy import copy
from typing import NamedTuple

from sinhala_g2p._native.words import Script, Trie, TrieBuilder
from sinhala_g2p.errors import G2PError
from sinhala_g2p.text.grammar.program import Tables

GAZETTEERS = ("Listed", "Own", "Abbreviation", "Unit", "Currency", "Name", "Suffix")
WORD = 1  # The category, as in `script.pxd.pxi`.
# A `Meaning` of `grammar.pxd.pxi` is so many integers, and this is the index of its `is_last`.
MEANING_SIZE, IS_LAST = 7, 1


class Form(NamedTuple):
    """Something that is written in one atom or several, with one of its meanings."""

    gazetteer: str
    written: str
    spoken: str = ""
    other: str = ""  # A currency's hundredth, or a suffix as it attaches if a sign starts that.
    tags: tuple[str, ...] = ()
    reading: int = 0  # If it is in a user's lexicon, its offset in the pronouncer's readings.


class Gazetteer:
    """A mask has a bit for each of the grammar's tests that some trait passes."""

    def __init__(
        self,
        tests: int,
        category_masks: list[int],
        kind_masks: list[int],
        state_masks: list[int],
        opening_masks: dict[str, int],
        tags: dict[str, int],
    ) -> None:
        self._width = tests // 64 + 1
        self._fixed_masks = [0, *category_masks, *kind_masks]
        self._first_kind = 1 + len(category_masks)
        self._state_masks, self._opening_masks, self._tags = state_masks, opening_masks, tags
        self._names: dict[str, int] = {}  # By spelling, from 1.
        self._name_masks = [0]
        self._stem_masks: dict[str, int] = {}
        # Forms are packed as they come, because a user's files can add a million.
        self._forms = TrieBuilder()  # By the glossary's number and the names: a meaning's number.
        self._meanings = array("i", [0] * MEANING_SIZE)
        self._strings = bytearray()

    def add_class(self, spelling: str, mask: int, *, is_stem: bool) -> None:
        if is_stem:
            self._stem_masks[spelling] = self._stem_masks.get(spelling, 0) | mask
        else:
            self._name_masks[self._name(spelling)] |= mask

    def add_form(self, script: Script, form: Form) -> None:
        """A form with two dots needs no last one, and nor does a form of several words."""
        atoms = script.atoms(form.written)
        spellings = [spelling for _, _, spelling in atoms]
        if form.gazetteer == "Suffix" and not form.written[0].isalpha():
            spellings = [form.written]  # Repair would move or drop its vowel sign.
        variants = [spellings]
        is_dotted = len(atoms) > 2 and form.written.count(".") == len(atoms) // 2
        if is_dotted and all(category == WORD for category, _, _ in atoms[::2]):
            variants = [spellings[: len(atoms) - 1 | 1], [*spellings[: len(atoms) - 1 | 1], "."]]
        elif form.written.count(".") > 1 and spellings[-1] == ".":
            variants.append(spellings[:-1])
        meaning = self._add_meaning(form)
        for variant in filter(all, filter(None, variants)):
            key = "".join(
                [chr(GAZETTEERS.index(form.gazetteer)), *map(chr, map(self._name, variant))]
            )
            self._forms.add(key, meaning)
            for tag in ("", *form.tags):
                self._name_masks[ord(key[1])] |= self._opening_masks.get(
                    f"{form.gazetteer}.{tag}", 0
                )

    def _add_meaning(self, form: Form) -> int:
        """Store a form's meaning as if it were the only one, and return its number."""
        number = len(self._meanings) // MEANING_SIZE
        tags = 1 + sum(self._tags.get(tag, 0) for tag in form.tags)
        self._meanings.extend([tags, True, form.reading])
        for text in form.spoken.encode(), form.other.encode():
            self._meanings.extend([len(self._strings), len(text)])
            self._strings += text
        return number

    def _join_meanings(self, key: str, numbers: list[int]) -> int:
        """Copy the meanings of one form so that they follow each other, and return the first."""
        first = len(self._meanings) // MEANING_SIZE
        for number in numbers:
            meaning = self._meanings[number * MEANING_SIZE : (number + 1) * MEANING_SIZE]
            meaning[IS_LAST] = False
            self._meanings += meaning
        self._meanings[-MEANING_SIZE + IS_LAST] = True
        return first

    def _name(self, spelling: str) -> int:
        if spelling not in self._names:
            if len(self._name_masks) > sys.maxunicode:
                raise G2PError("the lexicon has over a million entries that are not plain words")
            self._names[spelling] = len(self._name_masks)
            self._name_masks.append(0)
        return self._names[spelling]

    def tables(self) -> Tables:
        """Compile the glossary for the extension. It can be given more forms afterwards."""
        masks = list(self._fixed_masks)
        numbers = {0: 0}

        def number(mask: int) -> int:
            if mask not in numbers:
                numbers[mask] = len(masks)
                masks.append(mask)
            return numbers[mask]

        # The trie gives only the longest stem of a word, so each has the classes of shorter ones.
        stems = {stem: number(self._with_shorter(stem)) for stem in self._stem_masks}
        name_sets = array("H", map(number, self._name_masks))
        state_sets = array("H", map(number, self._state_masks))
        sets = array("Q", b"".join([mask.to_bytes(8 * self._width, "little") for mask in masks]))

        forms = copy(self._forms).build(self._join_meanings, {})
        return Tables(
            sets,
            self._width,
            self._first_kind,
            Trie(self._names, stems),
            name_sets,
            state_sets,
            forms,
            self._meanings[:],
            bytes(self._strings) + bytes(4),
        )

    def _with_shorter(self, stem: str) -> int:
        mask = 0
        for end in range(1, len(stem) + 1):
            mask |= self._stem_masks.get(stem[:end], 0)
        return mask
