"""The other phonemisers, each as a function from a line to its phonemes."""

import ctypes
from collections.abc import Callable

Convert = Callable[[str], str]


def icu(lang: str) -> Convert:
    import icu

    return icu.Transliterator.createInstance(f"{lang}-{lang}_FONIPA").transliterate


def espeak(lang: str) -> Convert:
    """The library has one voice at a time, so use only the function that was made last."""
    import espeakng_loader

    library = ctypes.CDLL(espeakng_loader.get_library_path())
    library.espeak_Initialize(2, 0, espeakng_loader.get_data_path().encode(), 0)
    library.espeak_SetVoiceByName(lang.encode())
    library.espeak_TextToPhonemes.restype = ctypes.c_char_p

    def convert(line: str) -> str:
        rest = ctypes.c_char_p(line.encode())
        clauses = []
        while rest.value:
            clauses.append(library.espeak_TextToPhonemes(ctypes.byref(rest), 1, 2).decode())
        return " ".join(clauses)

    return convert


def epitran(lang: str) -> Convert:
    import epitran

    return epitran.Epitran({"si": "sin-Sinh", "ta": "tam-Taml"}[lang]).transliterate


PEERS = {"ICU": icu, "eSpeak NG": espeak, "Epitran": epitran}
