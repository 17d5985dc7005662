"""The pipeline that the tests of the component share."""

import pytest
import spacy


@pytest.fixture(scope="module")
def nlp():
    nlp = spacy.blank("si")
    nlp.add_pipe("sinhala_g2p")
    return nlp
