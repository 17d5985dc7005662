"""Holds the fixture that the tests of JSON Lines and of tables share."""

import pytest

from sinhala_g2p.corpus.inputs import InputFile, read_blocks
from sinhala_g2p.corpus.job import Job
from sinhala_g2p.corpus.selector import TextSelector
from sinhala_g2p.formats.lines import Phonemes
from sinhala_g2p.phonemizer import reader_of


@pytest.fixture
def convert(g2p, write):
    """Return a function that phonemizes the records in a text, in this process."""

    def convert(text, name="in.txt", **options):
        selector = TextSelector(**options)
        job = Job(reader_of(g2p), Phonemes(), selector, keep_going=False)
        blocks = read_blocks(InputFile(str(write(name, text))), job, 1 << 17, lambda size: None)
        results = [job.run(block) for block in blocks if block]
        assert not [error for result in results for error in result.errors]
        return b"".join(result.output for result in results).decode()

    return convert
