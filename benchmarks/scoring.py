"""Scores phonemes in any peer's notation, as `sinhala-g2p evaluate` scores our own."""

import re
from collections.abc import Callable, Mapping, Sequence

from sinhala_g2p.learning.evaluation import lenient_fold
from sinhala_g2p.words.language import load_language

# Marks of stress, syllables and fine detail, which no lexicon here has.
DELETE_MARKS = dict.fromkeys(map(ord, " .ˈˌʰʱʲʼʳ\u200d\u032a\u032f\u0361"))
# How the peers and the lexicons write our phonemes, where the language's aliases do not say.
NOTATIONS = {
    "si": "g=ɡ ɐ=a ɹ=r ɾ=r ɳ=n ɭ=l ʋ=w ᶯ=ⁿ aɪ=ai aʊ=au",
    "ta": "g=ɡ ʌ=a ʉ=u ɹ=r ɕ=ʂ ʃ=ʂ ʈr=tːr rr=tːr tr=tːr",
}


def make_fold(lang: str | None) -> Callable[[str], object]:
    """Return a function that gives equal values for two readings that count as the same.

    With no language, it overlooks only white space.
    """
    if lang is None:
        return lambda text: "".join(text.split())
    language = load_language(lang)
    ours = {phoneme: phoneme for phoneme in language.phonemes}
    others = dict(pair.split("=") for pair in NOTATIONS[lang].split())
    others |= language.mapping("aliases")
    # A peer may write a long consonant twice, as in "kk" for "kː".
    doubled = {phoneme[0] * 2: phoneme for phoneme in ours if re.fullmatch("[^aeiouæə]ː", phoneme)}
    fold_leniently = lenient_fold(language)

    def rewrite(text: str, table: Mapping[str, str]) -> list[str]:
        """Split text into the longest keys of a table, and return their values."""
        parts = re.findall("|".join([*sorted(table, key=len, reverse=True), "."]), text)
        return [table.get(part, part) for part in parts]

    def fold(text: str) -> object:
        text = "".join(rewrite(text.translate(DELETE_MARKS), ours | others))
        return "".join(fold_leniently(tuple(rewrite(text, ours | doubled))))

    return fold


def find_wrong_words(
    lexicon: Mapping[str, Sequence[str]], convert: Callable[[str], str], lang: str | None
) -> set[str]:
    """Return the words for which `convert` gives none of the lexicon's readings."""
    fold = make_fold(lang)
    return {word for word in lexicon if fold(convert(word)) not in map(fold, lexicon[word])}
