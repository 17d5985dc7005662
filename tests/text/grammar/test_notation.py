"""What each part of the grammar notation matches and says."""

import pytest


@pytest.mark.parametrize(
    ("rules", "written", "spoken"),
    [
        ("number Digits:x -> {x:stem}", "3 5", "තුන් පස්"),
        ('number Digits:x ~ "ට" -> {x}+ට', "3ට 3 ට", "තුනට 3 ට"),
        ('number Digits:x ␣ "ට" -> {x}', "3ට 3 ට", "3ට තුන"),
        ('number "අද" _ Digits _', "අද 3 හෙට 3", "අද තුන හෙට 3"),
        ('number !"අද" _ Digits _ !"."', "අද 3 හෙට 4. 5", "අද 3 හෙට 4. පහ"),
        ("number /[12]\\d?/", "1 25 3 100", "එක විසි පහ 3 100"),
        ('number Digits:x {"-" Digits:x}+2 -> {x}', "1-2-3-4", "එක දෙක තුන-4"),
        ('number Digits:a ("-" Digits:b) -> {b} {a}', "1-2, 3", "දෙක එක, තුන"),
        ("number Digits:a Digits:b if !below(a, b) -> {a}", "1 2, 4 3", "1 2, හතර"),
        ("measure Digits:x Unit.measure:unit -> {unit} {x}", "2km/h", "පැයට කිලෝමීටර් දෙක"),
        ("number Digits:x Suffix:suffix -> {x}+{suffix}", "29න්", "විසි නවයෙන්"),
        ("number before.day _ Digits:number _ -> day", "ඊයේ 2", "ඊයේ දෙ වනදා"),
        ("symbol <number> _ Latin:x _ -> {letters(x)}\nnumber Digits", "a 1 a", "a එක ඒ"),
        ('number Digits:x !{~ "."} -> {x}', "1. 2 . 3", "1. දෙක . තුන"),
        ('number Digits:x &{␣ "."} -> {x}', "1. 2 . 3", "1. දෙක . 3"),
        ('number Digits:x {"." "ට", "-" "ට", "-"} -> {x}', "1.ට 2-ට 3- 4.", "එක දෙක තුන 4."),
        ('number {"(" Digits:x} "." _ Word _ -> {x}', "(1. ට 2. ට", "(1. එක 2. ට"),
        # A rule backtracks, but not into a phrase that has matched.
        ("number Digits:x+ Digits -> {x}", "1 2 3", "එක දෙක"),
        ("number Run:x Digits -> {x}\nphrase Run\nDigits:x+ -> {x}", "1 2 3", "1 2 3"),
        ("Twice[Digits]\nphrase Twice[Atom]\nnumber Atom:x -> {x} {x}", "2", "දෙක දෙක"),
        ('number Digits Break "ට"', "1\nට", "1\nට"),
    ],
)
def test_the_notation(with_grammar, rules, written, spoken):
    assert with_grammar(f"phrase Items\n{rules}").normalize(written) == spoken


def test_classes_can_combine_in_many_more_ways_than_news_shows(with_grammar):
    starts = [f"/{'.' * n}1.*/" for n in range(1, 7)]
    ends = [f"/.*1{'.' * n}/" for n in range(6)]
    g2p = with_grammar(f'phrase Items\nsymbol {" ".join(starts + ends)} "x" -> අ')
    text = " ".join(f"2{n:012b}" for n in range(4096))
    assert g2p.normalize(text) == text


HOMOGRAPH = """
class Wildlife = "අලි" /සත.*/
phrase Words
  _ "කුඹ" _ Wildlife  -> /k a m a/
"""


def test_a_word_can_be_read_by_its_neighbours(with_grammar):
    g2p = with_grammar(HOMOGRAPH)
    assert g2p.phonemize("කුඹ අලි, කුඹ සතා, කුඹ") == "kama ali, kama sataː, kuᵐbə"
    assert g2p.analyze("කුඹ අලි")[0].pronunciations[0].syllables == ("ka", "ma")


def test_a_lexicon_wins_over_the_neighbours(with_grammar):
    assert with_grammar(HOMOGRAPH, lexicon={"කුඹ": "k o"}).phonemize("කුඹ අලි") == "ko ali"


def test_a_grammar_says_where_sentences_end(with_grammar):
    items = with_grammar('phrase Breaks\nnone _ "." _ Digits\nsentence "."').analyze("අ. 1 අ. අ")
    assert [item.start for item in items if item.boundary] == [6]


def test_a_grammar_that_would_take_for_ever_gives_up(with_grammar):
    g2p = with_grammar('phrase Items\nnumber {Digits*, Digits+}* "ට"\nnumber {~}* "ට"')
    assert g2p.normalize("1 " * 100 + "1a") == "1 " * 100 + "1a"


@pytest.mark.parametrize(
    ("template", "written", "spoken"),
    [
        ("{numeral(x)}", "XIV", "දහහතර"),
        ("{numeral(x)}", "②", "දෙක"),
        ("{numerator(x)} {denominator(x)}", "⅔", "දෙක තුන"),
        ("{hour(x)} {minute(x)}", "1405", "දෙක පහ"),
        ("{hour(x)}", "0", "දොළහ"),
        ("{month(x)}", "2", "පෙබරවාරි"),
        ("{month(x)}", "13", "13"),
        ("{year(x)}", "05", "දෙ දහස් පහ"),
        ("{digits(x)}", "12", "එකයි දෙක"),
        ("{letters(x)}", "aB", "ඒ බී"),
    ],
)
def test_a_primitive_says_its_capture(with_grammar, template, written, spoken):
    g2p = with_grammar(f"phrase Items\nnumber {{Digits, Latin, Sign}}:x -> {template}")
    assert g2p.normalize(written) == spoken


def test_every_digit_is_said_if_a_language_has_no_template_for_one(with_grammar):
    g2p = with_grammar("phrase Items\ndigits Digits:x -> {digits(x)}", {"si/wording.tsv": ""})
    assert g2p.normalize("123") == "එක දෙක තුන"
