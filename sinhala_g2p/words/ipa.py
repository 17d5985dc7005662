"""Facts about the International Phonetic Alphabet that hold in every language."""

import re
import unicodedata
from collections.abc import Collection, Mapping

from sinhala_g2p.errors import G2PError

_VOWELS = "aeiouyæøœɐɑɒɔɘəɚɛɜɝɞɤɨɪɯɵɶʉʊʌʏ"
_NON_SYLLABIC = "\u032f"  # As in the glide ɪ̯.
_SYLLABIC = "\u0329"  # As in the n̩ of "button".
_TIE_BAR = "\u0361"  # As in t͡ʃ.
_TIE_BAR_BELOW = "\u035c"
# Marks of stress, syllables and linking. They are no phonemes, and no phoneme runs across one.
_MARKS = "ˈˌ'.‿"
# A diacritic or a sign such as ː, which belongs to the letter before it.
_MODIFIER = "[\u0300-\u036fːˑʰʲʷ]"
_MAX_QUOTED_MODIFIERS = 4


def is_vowel(phoneme: str) -> bool:
    """Return whether an IPA phoneme is the nucleus of a syllable."""
    decomposed = unicodedata.normalize("NFD", phoneme)
    base, diacritics = decomposed[0], decomposed[1:]
    if diacritics.startswith(_NON_SYLLABIC):
        return False
    return base.lower() in _VOWELS or _SYLLABIC in decomposed


def as_ipa(typed: str) -> str:
    """Return a typed phoneme with IPA's own ɡ and ː for the keyboard's, and without a tie bar."""
    return typed.replace("g", "ɡ").replace(":", "ː").replace(_TIE_BAR, "")


class PhonemeSplitter:
    """Cuts typed IPA into the phonemes of an inventory, by longest match.

    `aliases` are other ways to type some of them. A match must take all the modifiers of its last
    letter, so where `iu` and `uː` are both phonemes, `iuː` is `i` and `uː`.
    """

    def __init__(self, inventory: Collection[str], aliases: Mapping[str, str]) -> None:
        spellings = {alias: meant for alias, meant in aliases.items() if meant in inventory}
        spellings |= {phoneme: phoneme for phoneme in inventory}
        self._phonemes = {
            unicodedata.normalize(form, as_ipa(spelling)): phoneme
            for spelling, phoneme in spellings.items()
            for form in ("NFC", "NFD")
        }
        longest_first = sorted(filter(None, self._phonemes), key=len, reverse=True)
        self._pattern = re.compile(
            f"(?P<known>{'|'.join(map(re.escape, longest_first))})(?!{_MODIFIER})"
            rf"|[\s{_MARKS}]"
            f"|(?P<unknown>.{_MODIFIER}{{,{_MAX_QUOTED_MODIFIERS}}})"
        )

    def split(self, typed: str) -> list[str]:
        """Return the phonemes of some IPA, which may have spaces between them."""
        phonemes = []
        for found in self._pattern.finditer(as_ipa(typed).replace(_TIE_BAR_BELOW, "")):
            if found["unknown"]:
                raise G2PError(f"unknown phoneme {found['unknown']!r}")
            if found["known"]:
                phonemes.append(self._phonemes[found["known"]])
        return phonemes
