"""Only one holder at a time has an output's hidden file, and none leaves it behind."""

import pytest

from sinhala_g2p import G2PError
from sinhala_g2p.files.locking import claim_hidden_file


def claim(path):
    return claim_hidden_file(str(path), ".lock", "it is in use")


def test_a_second_claim_is_refused_and_harms_nothing(tmp_path):
    with claim(tmp_path / "out") as file:
        file.write(b"first")
        file.flush()
        with pytest.raises(G2PError, match="out: it is in use"), claim(tmp_path / "out"):
            pass
        assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"first"]


def test_a_file_that_was_left_behind_is_emptied_and_then_removed(tmp_path):
    with claim(tmp_path / "out"):
        [hidden] = tmp_path.iterdir()
    hidden.write_bytes(b"from a run that was killed")
    with claim(tmp_path / "out"):
        assert hidden.read_bytes() == b""
    assert list(tmp_path.iterdir()) == []
