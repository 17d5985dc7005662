"""A file of rule chains may be edited, and an error in it is reported with its line."""

import pytest

from sinhala_g2p import G2PError
from sinhala_g2p.words.models.chains import MAGIC, read_chains


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"\n\n{MAGIC} 1\nlanguage\tother\n\nbad\nend\n", "own.model:6: expected left"),
        (f"\n\n{MAGIC}\nend\n", "own.model:3: the model's version is missing"),
    ],
)
def test_blank_lines_at_the_start_count_in_an_errors_location(text, message):
    with pytest.raises(G2PError, match=message):
        read_chains(text, "own.model")
