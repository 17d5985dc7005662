"""Only whole words are offered for review."""

import pytest

from sinhala_g2p import Phonemizer
from sinhala_g2p.phonemizer import reader_of
from sinhala_g2p.server.fragments import hide_fragments


@pytest.mark.parametrize(
    ("lang", "text", "expected"),
    [
        ("si", "පෙ.ව. 10ට ආ ව", "xx.x. 10x ආ ව"),
        ("si", "රු. 5ක්, රුපියල් 5ක්", "xx. 5xx, රුපියල් 5xx"),
        ("si", "ඒ. බී. පෙරේරා ඒ", "x. xx. පෙරේරා ඒ"),
        ("si", "\nකි.මී.\t900\nමී\t30\n", "\nxx.xx.\t900\nමී\t30\n"),
        ("ta", "ரூ. 500க்கு பல", "xx. 500xxxx பல"),
    ],
)
def test_the_parts_of_expressions_are_hidden(lang, text, expected):
    assert hide_fragments(text, reader_of(Phonemizer(lang))) == expected


def test_a_fragment_is_neither_counted_nor_shown_as_a_use_of_a_word(serve, write):
    server = serve("--words", write("text.txt", "ඔහු පෙ.ව. 10ට ආවා.\nඔහු සමඟ ව සිටී.\nව ව ව\n"))
    state = server("review")
    while state["word"] != "ව":
        state = server("review", action="skip", word=state["word"])
    assert (state["count"], state["examples"][0]) == (4, ["ඔහු සමඟ ", "ව", " සිටී."])
