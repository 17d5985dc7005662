"""The last step of the build: compile each language's grammar and rules, and store the results.

Run it as `python -m sinhala_g2p.text.prebuild` after editing a language's files.
"""

import os
import sys
from functools import partial

from sinhala_g2p.conversion.sources import ENCODINGS, load_transcoder
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.language_data import language_codes
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.text.reader import Reader
from sinhala_g2p.words.language import load_language
from sinhala_g2p.words.orthography import spelling_names
from sinhala_g2p.words.phoneset import phoneset_names
from sinhala_g2p.words.prebuilt import record
from sinhala_g2p.words.settings import Settings


def open_every_reader(code: str) -> None:
    """Load all that a language ships with, so that each of its tables is compiled once."""
    language = load_language(code)
    for name, source in ENCODINGS.items():
        if source.lang == code:
            load_transcoder(name)
    for spelling in spelling_names(language):
        Reader(Settings(code, spelling=spelling), FileLoader())
    for model in language.mapping("models"):
        for phoneset in phoneset_names(language):
            reader = Reader(Settings(code, model, phoneset=phoneset), FileLoader())
            _ = reader.syllabifier  # Its rules are compiled only when it is first used.
            if model == "default" and os.path.exists(language.path("latin.rules")):
                Reader(Settings(code, model, phoneset=phoneset, english=True), FileLoader())


def main() -> None:
    try:
        for code in language_codes():
            record(code, partial(open_every_reader, code))
    except G2PError as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main()
