"""Scores phonemes in any peer's notation, as `sinhala-g2p evaluate` scores our own."""

import re
from collections.abc import Callable, Mapping, Sequence

from sinhala_g2p.learning.evaluation import lenient_fold
from sinhala_g2p.words.language import load_language

# Marks of stress, syllables and fine detail, which no lexicon here has.
UNMARKED = dict.fromkeys(map(ord, " .ˈˌʰʱʲʼʳ\u200d\u032a\u032f\u0361"))
# How the peers and the lexicons write our phonemes, where the language's aliases do not say.
NOTATIONS = {
    "si": "g=ɡ ɐ=a ɹ=r ɾ=r ɳ=n ɭ=l ʋ=w ᶯ=ⁿ aɪ=ai aʊ=au",
    "ta": "g=ɡ ʌ=a ʉ=u ɹ=r ɕ=ʂ ʃ=ʂ ʈr=tːr rr=tːr tr=tːr",
}


def make_fold(lang: str | None) -> Callable[[str], object]:
    """What must be equal in a reading and in a right one. With no language, that is all of it."""
    if lang is None:
        return lambda text: "".join(text.split())
    language = load_language(lang)
    ours = {phoneme: phoneme for phoneme in language.phonemes}
    others = dict(pair.split("=") for pair in NOTATIONS[lang].split()) | language.mapping("aliases")
    doubled = {phoneme[0] * 2: phoneme for phoneme in ours if re.fullmatch("[^aeiouæə]ː", phoneme)}
    overlook = lenient_fold(language)

    def rewrite(text: str, table: Mapping[str, str]) -> list[str]:
        parts = re.findall("|".join([*sorted(table, key=len, reverse=True), "."]), text)
        return [table.get(part, part) for part in parts]

    def fold(text: str) -> object:
        text = "".join(rewrite(text.translate(UNMARKED), ours | others))
        return "".join(overlook(tuple(rewrite(text, ours | doubled))))

    return fold


def find_misses(
    lexicon: Mapping[str, Sequence[str]], convert: Callable[[str], str], lang: str | None
) -> set[str]:
    fold = make_fold(lang)
    return {word for word in lexicon if fold(convert(word)) not in map(fold, lexicon[word])}
