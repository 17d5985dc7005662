"""Loads the model of how a language is typed in Latin letters, from its folder `typing/`.

    units.tsv          each unit's spelling, its role, and the ways to type it
    channel.weights    a byte for each unit and each of those ways: its cost after that unit
    ngrams.weights     the language model of the units within a word
    reranker.weights   the weights of the features that correct those two models
    pairs.weights      how much cheaper some words are after certain others
    suffixes.tsv       the suffixes that an English word or a name can take
    costs.tsv          if it exists, the language's own values for some of `Costs`

The costs of English words are in `languages/latin/frequencies.weights`. `tools/typing_models`
writes all but the last two, and the extension `transliteration` describes their layout.
"""

import os
from functools import cache
from typing import NamedTuple

from sinhala_g2p._native.transliteration import (
    COSTS_PER_NAT,
    Channel,
    CostTable,
    Replacements,
    Reranker,
    TypingModel,
)
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.language_data import LANGUAGES, read_numbered_rows

ENGLISH_PATH = os.path.join(LANGUAGES, "latin", "frequencies.weights")
NOTHING = "∅"  # In a table, it stands for no letters.
NO_KEYINGS = "-"  # The cell of a unit that no one has been seen to type.

# The roles in `units.tsv`.
EDGE = "edge"  # The first row, which stands for both ends of a word. It spells the virama.
CONSONANT = "consonant"
VOWEL_SIGN = "vowel sign"
OTHER = "other"


class TypedUnit(NamedTuple):
    """A consonant, a vowel or a sign of a language."""

    spelling: str
    is_consonant: bool
    is_vowel_sign: bool
    keyings: list[str]  # The letters that it may be typed as.


class Costs(NamedTuple):
    """The costs that are set by hand, in nats."""

    beam_width: float = 7.5  # How far behind the best a hypothesis can be, and still be extended.
    step_width: float = 13  # How far its next unit can take it past the best before that unit.
    stray_letter: float = 11  # For a typed letter that stands for nothing.
    candidate_width: float = 8  # How far behind the best a word can be, and still be reranked.
    # For keeping a word that is not known to be English.
    unknown_word: float = 8
    unknown_letter: float = 3.5
    english_suffix: float = 3  # For a suffix on an English word.
    own_word: float = 6  # For a word that is kept or replaced in any case.
    entering_english: float = 3.5  # For an English word after one of the language, or at the start.
    staying_english: float = 0.5
    leaving_english: float = 1
    # The least cost of an English word before one of the language, which borrows no "the" or "a".
    borrowed_word: float = 8
    suffix_gain: float = 2.5  # What an English word gains from a suffix that is typed apart.


def typing_folder(lang: str) -> str:
    return os.path.join(LANGUAGES, lang, "typing")


@cache
def load_typing_model(lang: str) -> TypingModel:
    return read_typing_model(typing_folder(lang), read_costs(typing_folder(lang)))


def read_costs(folder: str) -> Costs:
    path = os.path.join(folder, "costs.tsv")
    rows = read_numbered_rows(path, columns=2).values() if os.path.exists(path) else ()
    return Costs(**{name: float(nats) for name, nats in rows})


def read_typing_model(folder: str, costs: Costs) -> TypingModel:
    edge, *units = _read_units(os.path.join(folder, "units.tsv"))
    try:
        return TypingModel(
            Channel(
                [edge._replace(spelling=""), *units],
                virama=edge.spelling,
                costs=_read_bytes(folder, "channel.weights"),
            ),
            ngrams=_read_bytes(folder, "ngrams.weights"),
            reranker=Reranker(_read_bytes(folder, "reranker.weights")),
            pairs=CostTable(_read_bytes(folder, "pairs.weights")),
            english=CostTable(_read_bytes(ENGLISH_PATH)),
            suffixes=Replacements(_read_suffixes(os.path.join(folder, "suffixes.tsv"))),
            costs={name: round(nats * COSTS_PER_NAT) for name, nats in costs._asdict().items()},
        )
    except OSError as error:
        raise G2PError(f"{error.filename}: {error.strerror}") from None
    except ValueError as error:
        raise G2PError(f"{folder}: {error}") from None


def _read_units(path: str) -> list[TypedUnit]:
    units = []
    for spelling, role, keyings in read_numbered_rows(path, columns=3).values():
        typed = [] if keyings == NO_KEYINGS else keyings.replace(NOTHING, "").split(" ")
        spelling = spelling.replace(NOTHING, "")
        units.append(TypedUnit(spelling, role == CONSONANT, role == VOWEL_SIGN, typed))
    return units


def _read_suffixes(path: str) -> dict[str, str]:
    rows = read_numbered_rows(path, columns=2).values()
    return {typed: spelling for spelling, ways in rows for typed in ways.split()}


def _read_bytes(*path: str) -> bytes:
    with open(os.path.join(*path), "rb") as file:
        return file.read()
