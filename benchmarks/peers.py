"""Wraps each of the other phonemisers as a function from a line to its phonemes."""

import ctypes
import textwrap
from collections.abc import Callable

Convert = Callable[[str], str]

# These are the values of eSpeak NG's `speak_lib.h`.
AUDIO_OUTPUT_SYNCHRONOUS = 2
ESPEAK_MAX_LENGTH = 200  # In characters. It can crash on a longer line.
ESPEAK_CHARS_UTF8 = 1
ESPEAK_PHONEMES_IPA = 2


def icu(lang: str) -> Convert:
    """Return ICU's transliterator from a language to IPA."""
    import icu

    return icu.Transliterator.createInstance(f"{lang}-{lang}_FONIPA").transliterate


def espeak(lang: str) -> Convert:
    """Return eSpeak NG's converter for a language.

    The library has one voice at a time, so use only the converter that was made last.
    """
    import espeakng_loader

    library = ctypes.CDLL(espeakng_loader.get_library_path())
    library.espeak_Initialize(
        AUDIO_OUTPUT_SYNCHRONOUS, 0, espeakng_loader.get_data_path().encode(), 0
    )
    library.espeak_SetVoiceByName(lang.encode())
    library.espeak_TextToPhonemes.restype = ctypes.c_char_p

    def convert(line: str) -> str:
        return " ".join(map(convert_part, textwrap.wrap(line, ESPEAK_MAX_LENGTH)))

    def convert_part(text: str) -> str:
        rest = ctypes.c_char_p(text.encode())
        clauses = []
        while rest.value:
            # Each call converts one clause, and moves `rest` past it.
            phonemes = library.espeak_TextToPhonemes(
                ctypes.byref(rest), ESPEAK_CHARS_UTF8, ESPEAK_PHONEMES_IPA
            )
            clauses.append(phonemes.decode())
        return " ".join(clauses)

    return convert


def piper_espeak(lang: str) -> Convert:
    """Return Piper's phonemiser, which has its own eSpeak NG and keeps some punctuation."""
    from piper.phonemize_espeak import EspeakPhonemizer

    phonemizer = EspeakPhonemizer()

    def convert(line: str) -> str:
        return " ".join("".join(sentence) for sentence in phonemizer.phonemize(lang, line))

    return convert


def epitran(lang: str) -> Convert:
    """Return Epitran's converter for a language."""
    import epitran

    return epitran.Epitran({"si": "sin-Sinh", "ta": "tam-Taml"}[lang]).transliterate


PEERS = {"ICU": icu, "eSpeak NG": espeak, "Epitran": epitran}
