import pytest

from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.phonemizer import wrap_reader
from sinhala_g2p.text.grammar.compiler import compile_language
from sinhala_g2p.text.reader import Reader
from sinhala_g2p.words.language import load_language
from sinhala_g2p.words.settings import Settings


@pytest.fixture(scope="session")
def with_grammar():
    """Return a function that makes a Sinhala phonemizer from a grammar's text and any tables."""

    def make(grammar, tables=None, use_prefilter=True, **options):
        overrides = {"si/text.grammar": grammar, **(tables or {})}
        program = compile_language(load_language("si"), overrides, use_prefilter=use_prefilter)
        return wrap_reader(Reader(Settings("si", **options), FileLoader(), program=program))

    return make
