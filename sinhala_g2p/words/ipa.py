"""Facts about the International Phonetic Alphabet that hold in every language."""

import unicodedata

_VOWELS = "aeiouyæøœɐɑɒɔɘəɚɛɜɝɞɤɨɪɯɵɶʉʊʌʏ"
_NON_SYLLABIC = "\u032f"  # As in the glide ɪ̯.
_SYLLABIC = "\u0329"  # As in the n̩ of "button".
_TIE_BAR = "\u0361"  # As in t͡ʃ.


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
