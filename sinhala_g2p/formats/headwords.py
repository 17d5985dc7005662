"""Chooses the words and the readings that a dictionary has.

A corpus can have millions of distinct words, so the extension sorts, pronounces and holds them.
"""

import math
import sys
from functools import partial

from sinhala_g2p._native.formats import Headwords
from sinhala_g2p._native.words import AlternativesFinder
from sinhala_g2p.text.reader import Reader
from sinhala_g2p.words.models.readings import paths_to_search
from sinhala_g2p.words.models.weighted import WeightedConverter
from sinhala_g2p.words.pronouncer import ALTERNATIVE_WEIGHT, MAX_READINGS

MIN_VARIANT_CONFIDENCE = 0.05  # A less likely reading is left out, unless it is the word's best.


def find_headwords(
    reader: Reader,
    counts: bytes,
    max_readings: int,
    confidence_limit: float | None,
    *,
    has_confidences: bool,
) -> Headwords:
    """Return the headwords for the result of `WordCounter.counts`.

    If there is a limit, take only the words whose best reading has a lower confidence.
    `has_confidences` says whether the dictionary's format writes them.
    """
    needs_ranking = has_confidences or max_readings > 1 or confidence_limit is not None
    return Headwords(
        counts,
        make_finder(reader, max_readings, needs_ranking=needs_ranking),
        reader.transcriber.spaced,
        max_readings=min(max_readings, sys.maxsize),
        confidence_limit=math.inf if confidence_limit is None else confidence_limit,
        min_variant_confidence=MIN_VARIANT_CONFIDENCE,
    )


def make_finder(reader: Reader, max_readings: int, *, needs_ranking: bool) -> AlternativesFinder:
    """Return the fast path of `find_readings`.

    Without `needs_ranking` it may give only a word's best reading, with any confidence. The
    extension cannot rank the readings of a Default&Refine model, so those are all found in Python.
    """
    pronouncer = reader.pronouncer
    limit = min(max_readings, MAX_READINGS)
    find_in_python = partial(find_readings, reader, limit)
    finder = AlternativesFinder(pronouncer.native, limit, ALTERNATIVE_WEIGHT, find_in_python)
    if not needs_ranking:
        finder.use_rules([])
    elif isinstance(pronouncer.converter, WeightedConverter):
        finder.use_ranker(pronouncer.converter.ranker, paths_to_search(limit))
    elif pronouncer.model.source == "rules":
        finder.use_rules([rule.stage for rule in pronouncer.alternative_rules])
    return finder


def find_readings(reader: Reader, limit: int, written: str) -> list[tuple[str, float]]:
    """Return the symbols and the confidence of each of a word's likeliest readings, best first."""
    pronouncer = reader.pronouncer
    word = written
    if pronouncer.non_words and not reader.language.script.is_word(written):
        # A lexicon can list a word in other letters, which the scanner has to turn into its key.
        word = reader.rows(written)[0].key
    return [
        (pronouncer.native.distinguished(word, reading.symbols), reading.confidence or 0.0)
        for reading in pronouncer.alternatives(word, limit)
    ]
