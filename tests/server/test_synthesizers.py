"""Recordings of single phonemes are found by their names."""

import wave

import pytest

from sinhala_g2p.server.synthesizers import RecordedSynthesizer

SPELLINGS = ["\xe3", "a\u0303"]


@pytest.mark.parametrize("name", SPELLINGS)
@pytest.mark.parametrize("phoneme", SPELLINGS)
def test_a_recording_is_found_however_unicode_spells_its_phoneme(tmp_path, name, phoneme):
    with wave.open(str(tmp_path / f"{name}.wav"), "wb") as file:
        file.setparams((1, 1, 8000, 0, "NONE", ""))
        file.writeframes(b"\1\2")
    assert RecordedSynthesizer(str(tmp_path)).speak([phoneme]).endswith(b"\1\2")
