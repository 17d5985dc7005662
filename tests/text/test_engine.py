"""The engine's sections, its shared cache, and the counts that it returns."""

from concurrent.futures import ThreadPoolExecutor
from itertools import islice, product

import pytest

from sinhala_g2p import Phonemizer
from sinhala_g2p._native.text import count_lines
from sinhala_g2p.phonemizer import reader_of


# A section is scanned in place if 320 bytes follow it, which is 32 of these words.
@pytest.mark.parametrize("words_after", [0, 1, 30, 31, 32, 33, 1000])
@pytest.mark.parametrize("ending", ["\n", " \r\n", "\n\n"])
def test_a_section_reads_the_same_however_much_follows_it(g2p, ending, words_after):
    section = "ගම " * 20_000 + "රු. 5" + ending
    rest = "කරන " * words_after
    assert g2p.phonemize(section + rest) == g2p.phonemize(section) + g2p.phonemize(rest)


def test_threads_share_one_phonemizer_as_its_cache_fills():
    letters = "කගතදනමයරලවසහපබජ"
    stems = ["".join(stem) for stem in islice(product(letters, repeat=4), 9000)]
    texts = [
        " ".join(f"{stem}{ending} {number}ක්" for number, stem in enumerate(stems))
        for ending in letters
    ]
    with ThreadPoolExecutor(4) as pool:
        from_threads = list(pool.map(Phonemizer().phonemize, texts))
    assert from_threads == list(map(Phonemizer().phonemize, texts))


def test_the_counts_are_of_spoken_words_and_foreign_items(g2p):
    reader = reader_of(g2p)
    result = reader.engine.read_counting(reader.phonemes, "මම 25, hello", 1)
    assert result.output == "mamə wisi paha, hello"
    assert (result.words, result.unsaid, result.legacy_font) == (3, 1, 0)


def test_an_atom_that_is_too_large_for_the_cache_is_still_written(g2p):
    reader, line = reader_of(g2p), b"x" * 20_000 + b"\n"
    assert reader.engine.read_lines(reader.phonemes, line, 1).output == line


def test_lines_that_are_not_utf8_are_refused_at_the_bad_byte(g2p):
    reader = reader_of(g2p)
    with pytest.raises(UnicodeDecodeError, match="position 7"):
        reader.engine.read_lines(reader.phonemes, "මම ".encode() + b"\xff\n", 1)


@pytest.mark.parametrize("size", [0, 1, 239, 240, 241, 1000])
@pytest.mark.parametrize("pattern", [b"\n", b"ab\n", b"a"])
def test_count_lines_counts_the_line_feeds(pattern, size):
    data = (pattern * size)[:size]
    assert count_lines(data) == data.count(b"\n")
