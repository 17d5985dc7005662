"""A language's settings are checked as they are read."""

import pytest

from sinhala_g2p import G2PError
from sinhala_g2p.files import language_data


def test_a_malformed_pattern_is_named(write, tmp_path, monkeypatch):
    write("zz/language.tsv", "name\tZ\nletters\t0D05\nphonemes\ta\ncount_headers\tcount(\n")
    monkeypatch.setattr(language_data, "LANGUAGES", str(tmp_path))
    with pytest.raises(G2PError, match=r"language\.tsv:4: 'count\(' is not a regular expression"):
        language_data.read_settings("zz")
