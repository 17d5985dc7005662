"""Builds the tables of the spellings and forms that a grammar knows, which a user can add to.

A gazetteer is a list of forms, such as the units, each with what it stands for. Every distinct
spelling of an atom gets a number, called its name. A form is then a path in a trie: the number of
its gazetteer, and the names of its atoms, so `km/h` is [Unit, km, /, h]. A phrase of a user's
lexicon also has SPACE_NAME for each of its spaces.

The tables also say which of the grammar's tests each spelling passes. A mask here is an integer
with a bit for each test.
"""

import pickle
import zlib
from array import array
from copy import copy
from typing import NamedTuple

from sinhala_g2p._native.text import pack_meaning, unpack_meaning
from sinhala_g2p._native.words import Script, Trie, TrieBuilder
from sinhala_g2p.errors import G2PError
from sinhala_g2p.text.grammar.constants import CATEGORIES, SPACE_NAME, STRUCT_SIZES, TESTS_PER_WORD
from sinhala_g2p.text.grammar.program import GazetteerTables
from sinhala_g2p.text.grammar.string_pool import StringPool

GAZETTEERS = ("Listed", "Own", "Abbreviation", "Unit", "Currency", "Name", "Suffix")
UNTAGGED = 1  # Every meaning has this bit among its tags, so a lookup of any tag finds it.

_SPACE = " "  # Among the spellings of a phrase's atoms.
_MEANING_SIZE = STRUCT_SIZES["meaning"]


class Form(NamedTuple):
    """Something that is written in one atom or several, with one of its meanings."""

    gazetteer: str
    written: str
    spoken: str = ""
    secondary: str = ""  # A currency's hundredth, or a suffix as it attaches with a vowel sign.
    tags: tuple[str, ...] = ()
    reading: int = 0  # If it is in a user's lexicon, its offset in the pronouncer's readings.


class TraitMasks(NamedTuple):
    """The tests that an atom passes for each of its traits, other than its spelling and stem."""

    test_count: int
    categories: list[int]
    kinds: list[int]
    regex_states: list[int]  # By the state of the automata that its spelling ends in.
    form_starts: dict[str, int]  # By a gazetteer and a tag or none, as `Unit.measure` or `Unit.`.


class GazetteerBuilder:
    """Collects spellings and forms. `tag_bits` has the bit of each tag that some rule asks for."""

    def __init__(self, trait_masks: TraitMasks, tag_bits: dict[str, int]) -> None:
        self._trait_masks = trait_masks
        self._tag_bits = tag_bits
        self._names: dict[str, int] = {}  # By spelling. An unknown spelling has the name 0.
        self._name_masks = [0]
        self._stem_masks: dict[str, int] = {}
        # Forms are packed as they come, because a user's files can add a million.
        self._forms = TrieBuilder()
        self._meanings = bytearray(_MEANING_SIZE)  # Meaning 0 stands for none.
        self._strings = StringPool()
        self._first_user_meaning = 0

    def pack(self) -> bytes:
        """Return the builder as compact bytes, from which `unpack` makes a copy of it."""
        return zlib.compress(pickle.dumps(self), 1)

    @staticmethod
    def unpack(packed: bytes) -> "GazetteerBuilder":
        """Return a builder for a user's forms, whose meanings replace those that it has."""
        builder: GazetteerBuilder = pickle.loads(zlib.decompress(packed))
        builder._first_user_meaning = len(builder._meanings) // _MEANING_SIZE
        return builder

    def add_spelling(self, spelling: str, mask: int) -> None:
        """Let the atoms with a spelling pass some tests."""
        self._name_masks[self._name(spelling)] |= mask

    def add_stem(self, stem: str, mask: int) -> None:
        """Let the words that start with a stem pass some tests."""
        self._stem_masks[stem] = self._stem_masks.get(stem, 0) | mask

    def add_form(self, script: Script, form: Form) -> None:
        meaning = self._add_meaning(form)
        start_mask = 0
        for tag in ("", *form.tags):
            start_mask |= self._trait_masks.form_starts.get(f"{form.gazetteer}.{tag}", 0)
        for spellings in _ways_to_write(script, form):
            if not spellings or not all(spellings):  # Repair has left nothing of some atom.
                continue
            names = [SPACE_NAME if each == _SPACE else self._name(each) for each in spellings]
            path = [GAZETTEERS.index(form.gazetteer), *names]
            self._forms.add("".join(map(chr, path)), meaning)
            self._name_masks[names[0]] |= start_mask

    def build(self) -> GazetteerTables:
        """Return the tables for the extension. The builder can be given more forms afterwards."""
        trait_masks = self._trait_masks
        masks = [0, *trait_masks.categories, *trait_masks.kinds]
        set_numbers = {0: 0}

        def set_number(mask: int) -> int:
            if mask not in set_numbers:
                set_numbers[mask] = len(masks)
                masks.append(mask)
            return set_numbers[mask]

        stem_sets = {stem: set_number(self._mask_of_prefixes(stem)) for stem in self._stem_masks}
        name_sets = array("H", map(set_number, self._name_masks))
        state_sets = array("H", map(set_number, trait_masks.regex_states))
        words_per_set = trait_masks.test_count // TESTS_PER_WORD + 1
        forms = copy(self._forms).build(self._join_meanings, {})  # This adds to the meanings.
        return GazetteerTables(
            test_sets=_split_into_words(masks, words_per_set),
            words_per_set=words_per_set,
            first_category_set=1,
            first_kind_set=1 + len(trait_masks.categories),
            names=Trie(self._names, stem_sets),
            name_sets=name_sets,
            state_sets=state_sets,
            forms=forms,
            meanings=bytes(self._meanings),
            strings=self._strings.to_bytes(),
        )

    def _name(self, spelling: str) -> int:
        """Return the name of a spelling, which is given one if it is new."""
        if spelling not in self._names:
            if len(self._name_masks) >= SPACE_NAME:  # A name is a character of a trie's key.
                raise G2PError("the lexicon has over a million entries that are not plain words")
            self._names[spelling] = len(self._name_masks)
            self._name_masks.append(0)
        return self._names[spelling]

    def _add_meaning(self, form: Form) -> int:
        """Store a form's meaning as if it were the only one, and return its index."""
        index = len(self._meanings) // _MEANING_SIZE
        tags = UNTAGGED
        for tag in form.tags:
            tags |= self._tag_bits.get(tag, 0)
        self._meanings += pack_meaning(
            tags=tags,
            is_last=True,
            reading=form.reading,
            spoken=self._strings.add(form.spoken),
            secondary=self._strings.add(form.secondary),
        )
        return index

    def _join_meanings(self, _key: str, indices: list[int]) -> int:
        """Copy the meanings of one form so that they follow each other, and return the first."""
        first = len(self._meanings) // _MEANING_SIZE
        indices = [index for index in indices if index >= self._first_user_meaning] or indices
        for count, index in enumerate(indices, 1):
            start = index * _MEANING_SIZE
            fields = unpack_meaning(bytes(self._meanings[start : start + _MEANING_SIZE]))
            fields["is_last"] = count == len(indices)
            self._meanings += pack_meaning(**fields)
        return first

    def _mask_of_prefixes(self, stem: str) -> int:
        """Return the tests of a stem and of the shorter stems in it, which a trie would miss."""
        mask = 0
        for end in range(1, len(stem) + 1):
            mask |= self._stem_masks.get(stem[:end], 0)
        return mask


def _ways_to_write(script: Script, form: Form) -> list[list[str]]:
    """Return the spellings of a form's atoms, for each way in which it may be written.

    Several words with dots between them may have a last dot or not. Any other form with two dots
    or more may leave out a last one.
    """
    if form.gazetteer == "Suffix" and not form.written[0].isalpha():
        return [[form.written]]  # Repair would move or drop its vowel sign.
    if form.gazetteer == "Listed" and _SPACE in form.written:
        return [_phrase_spellings(script, form.written)]
    atoms = script.atoms(form.written)
    spellings = [spelling for _category, _text, spelling in atoms]
    dot_count = form.written.count(".")
    if len(atoms) > 2 and dot_count == len(atoms) // 2:
        categories = [category for category, _text, _spelling in atoms]
        if all(category == CATEGORIES["Word"] for category in categories[::2]):
            has_last_dot = len(atoms) % 2 == 0
            without_last_dot = spellings[:-1] if has_last_dot else spellings
            return [without_last_dot, [*without_last_dot, "."]]
    if dot_count > 1 and spellings[-1] == ".":
        return [spellings, spellings[:-1]]
    return [spellings]


def _phrase_spellings(script: Script, phrase: str) -> list[str]:
    spellings = []
    for word in phrase.split():
        spellings += [_SPACE, *(spelling for _category, _text, spelling in script.atoms(word))]
    return spellings[1:]


def _split_into_words(masks: list[int], words_per_mask: int) -> "array[int]":
    """Return each mask as so many machine words, with the lowest bits first."""
    size = words_per_mask * TESTS_PER_WORD // 8
    return array("Q", b"".join(mask.to_bytes(size, "little") for mask in masks))
