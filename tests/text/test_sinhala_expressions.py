import pytest

from sinhala_g2p import Phonemizer

SHARED = """
ප්‍රදර්ශනය -2012 | ප්‍රදර්ශනය -දෙ දහස් දොළහ
ටී -56 | ටී -පනස් හය
උෂ්ණත්වය -5 | උෂ්ණත්වය ඍණ පහ
වෙනස -1.5 | වෙනස ඍණ එකයි දශම පහ
වෙනස -2% | වෙනස සියයට ඍණ දෙක
වෙනස -3ක් | වෙනස ඍණ තුනක්
ඊයේ ( 05 ) | ඊයේ ( පස් වනදා )
පොත් 35 000ක් | පොත් තිස් පන් දහසක්
පොත් 12, 200ක් | පොත් දොළොස් දහස් දෙ සියයක්
පොත් 200, 300ක් | පොත් දෙ සියය, තුන් සියයක්
මැයි 15 200ක් | මැයි පහළොව දෙ සියයක්
101, 102 සහ 103 | එක සිය එක, එක සිය දෙක සහ එක සිය තුන
3,00000ක් | තුන් ලක්ෂයක්
4,5% | සියයට හතරයි දශම පහ
€4,50 | යූරෝ හතරයි ශත පනහ
¥350.00 | යෙන් තුන් සිය පනහ
බිලියන 3. 5 ක් | බිලියන තුනයි දශම පහක්
1. 5ක් | එක. පහක්
සවස 4. 30 ට | සවස හතරයි තිහට
2012‑03‑14 | දෙ දහස් දොළහේ මාර්තු දහහතර
2012. 03. 14 | දෙ දහස් දොළහේ මාර්තු දහහතර
011 – 2 222222 | බින්දුවයි එකයි එකයි දෙකයි දෙකයි දෙකයි දෙකයි දෙකයි දෙකයි දෙක
මිල \u200dරු.4 | මිල රුපියල් හතර
S&P | එස් ඇන්ඩ් පී
අඹ & දෙල් | අඹ සහ දෙල්
GSP+ | ජී එස් පී ප්ලස්
C++ | සී ප්ලස් ප්ලස්
3X3 | තුන වරක් තුන
පුවත් ===== අද | පුවත් - අද
පුවත් $$$ | පුවත් -
මෝ#$@යා | මෝ-යා
#ක්‍රිකට් @නිමල් #SL | ක්‍රිකට් නිමල් එස් එල්
#5 | අංක පහ
police.gov.lk | පොලිස් ඩොට් ගව් ඩොට් එල් කේ
abcd.lk | ඒ බී සී ඩී, ඩොට් එල් කේ
"""


def rows(table):
    return [row.split(" | ") for row in table.strip().split("\n")]


@pytest.mark.parametrize(("written", "spoken"), rows(SHARED))
def test_the_shared_lines(g2p, written, spoken):
    assert g2p.normalize(written) == spoken


@pytest.mark.parametrize("lang", ["si", "ta"])
@pytest.mark.parametrize("text", ["=====", "# #", "#$%&*!", "=>"])
def test_decoration_lies_in_items_that_are_not_said(lang, text):
    items = Phonemizer(lang, foreign="error").analyze(text)
    assert " ".join(item.text for item in items) == text
    assert {(item.kind, item.words) for item in items} == {("punctuation", ())}


def test_the_sign_of_a_hashtag_lies_in_its_word(g2p):
    [item] = g2p.analyze("#අද")
    assert (item.text, item.kind, item.words) == ("#අද", "word", ("අද",))
