"""The last step of the build: compile each language's grammar and rules, and store them."""

from functools import partial

from sinhala_g2p.conversion.sources import SOURCES, load_transcoder
from sinhala_g2p.files.language_data import language_codes
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.text.reader import Reader
from sinhala_g2p.words.language import load_language
from sinhala_g2p.words.phoneset import phoneset_names
from sinhala_g2p.words.prebuilt import record
from sinhala_g2p.words.settings import Settings


def open_every_reader(code: str) -> None:
    language = load_language(code)
    for name in (name for name, source in SOURCES.items() if source.lang == code):
        load_transcoder(name)
    for model in language.mapping("models"):
        for phoneset in phoneset_names(language):
            assert Reader(Settings(code, model, phoneset=phoneset), FileLoader()).sounds
            if model == "default":
                Reader(Settings(code, model, phoneset=phoneset, english=True), FileLoader())


if __name__ == "__main__":
    for code in language_codes():
        record(code, partial(open_every_reader, code))
