"""The normaliser as a whole: each kind of reading, its accuracy, and what holds for any text."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sinhala_g2p import Phonemizer

# Each row is `written | spoken`.
READINGS = """
21 | විසි එක
1,25,000 | එක් ලක්ෂ විසි පන් දහස
-7 | ඍණ හත
3.14 | තුනයි දශම එකයි හතර
෧෨ | දොළහ
0770000001 | බින්දුවයි හතයි හතයි බින්දුවයි බින්දුවයි බින්දුවයි බින්දුවයි බින්දුවයි බින්දුවයි එක
අඹ 30 ක් | අඹ තිහක්
අඹ 13ක්වේ | අඹ දහතුනක්වේ
29න් | විසි නවයෙන්
15 වැනි | පහළොස් වැනි
1 වන | පළමු වන
35 හැවිරිදි | තිස් පස් හැවිරිදි
රු.700/= | රුපියල් හත් සියය
රුපියල් 40/-ක් | රුපියල් හතලිහක්
Rs. 8.50 | රුපියල් අටයි ශත පනහ
සියයට 6%ක් | සියයට හයක්
6%කින් | සියයට හයකින්
12 km | කිලෝමීටර් දොළහ
6-8 අතර | හයත් අටත් අතර
6 - 8 අතර | හයත් අටත් අතර
3-1 ලෙස | තුනට එක ලෙස
8/2=4 | අට බෙදීම දෙක සමානයි හතර
2001.03.04 | දෙ දහස් එකේ මාර්තු හතර
2001.02.31 | දෙ දහස් එක දෙක තිස් එක
හෙට (12) | හෙට (දොළොස් වනදා)
සවස 6.15 | සවස හයයි පහළොව
මිලියන 6.15 | මිලියන හයයි දශම එකයි පහ
සවස 6.15 සිට 7.15 දක්වා | සවස හයයි පහළොව සිට හතයි පහළොව දක්වා
GMT +5:30 | ජී එම් ටී ධන පහයි තිහ
10:30: 2.50: | දහයයි තිහ: දෙකයි පනහ:
10:30 - 2.50 | දහයයි තිහ දෙකයි පනහ
22:00 සිට 04:00 | පස්වරු දහය සිට පෙරවරු හතර
5%-10% | සියයට පහ දහය
ඇමරිකන් $5m | ඇමරිකන් ඩොලර් මිලියන පහ
එ.ජා.පයට | එක්සත් ජාතික පක්ෂයට
HbA1c | HbA එක සී
පෙව 6.15 | පෙරවරු හයයි පහළොව
III වන | තුන් වන
ජ. වි. පෙ | ජනතා විමුක්ති පෙරමුණ
CIDයට | සී අයි ඩීයට
ab@cd.lk | ඒ බී ඇට් සී ඩී ඩොට් එල් කේ
"""


@pytest.mark.parametrize("row", READINGS.strip().split("\n"))
def test_each_kind_of_expression_is_read(g2p, row):
    written, spoken = row.split(" | ")
    assert g2p.normalize(written) == spoken


@pytest.mark.parametrize(("name", "min_accuracy"), [("google", 99), ("in-context", 95)])
def test_accuracy_on_the_public_spoken_forms(score, g2p, name, min_accuracy):
    assert score("spoken", f"si/spoken-forms-{name}.tsv", g2p.normalize) >= min_accuracy


@pytest.mark.parametrize("lang", ["si", "ta"])
def test_normalised_text_has_no_digits(lines, lang):
    g2p = Phonemizer(lang)
    for line in lines(f"{lang}/text-*"):
        assert not any(map(str.isdigit, g2p.normalize(line))), line


@pytest.mark.parametrize("lang", ["si", "ta"])
def test_normalising_twice_changes_nothing_more(lines, lang):
    g2p = Phonemizer(lang)
    for line in lines(f"{lang}/text-*"):
        spoken = g2p.normalize(line)
        assert g2p.normalize(spoken) == spoken


def is_read_as_written(item):
    return item.words in ((), (item.text,))


@pytest.mark.parametrize("lang", ["si", "ta"])
def test_text_with_no_expression_stays_as_it_is(lines, lang):
    g2p = Phonemizer(lang)
    plain_lines = [
        line for line in lines(f"{lang}/text-*") if all(map(is_read_as_written, g2p.analyze(line)))
    ]
    assert len(plain_lines) > 100
    for line in plain_lines:
        # The sign of a hashtag or a mention is written as a dash.
        assert g2p.normalize(line) == line.replace("#", "-").replace("@", "-")


@pytest.mark.parametrize("lang", ["si", "ta"])
@given(st.sets(st.integers(-(10**13), 10**13) | st.integers(0, 3000), max_size=60))
def test_different_integers_get_different_words(g2p, tamil, lang, numbers):
    numbers |= {number * 10 for number in numbers} | {number + 1 for number in numbers}
    normalize = (g2p if lang == "si" else tamil).normalize
    assert len({normalize(f"{number:,}") for number in numbers}) == len(numbers)


@pytest.mark.parametrize(
    "piece", ["1", "1,", "1.", "1-", "1+", "a.", "A.", "a@", "a-", "ඒ.", "(", "\u200b"]
)
def test_no_pattern_backtracks_over_a_long_run(g2p, piece):
    """A pattern that took quadratic time would need hours for these."""
    assert not any(map(str.isdigit, g2p.normalize(piece * 100_000 + "=x.com")))
