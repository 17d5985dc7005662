import pickle

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from sinhala_g2p import G2PError, Phonemizer
from sinhala_g2p.files.loading import FileLoader
from sinhala_g2p.phonemizer import wrap_reader
from sinhala_g2p.text.grammar.compiler import compile_language
from sinhala_g2p.text.reader import Reader
from sinhala_g2p.words.language import load_language
from sinhala_g2p.words.settings import Settings

PARTS = [
    *"0135 .,-/:%$()=+x*AVIකදகப",
    *("12", "30", "000", "2024", "රු.", "පෙ.ව.", "ක්", "ට", " වන ", "අද ", " සිට ", "සවස ", "ඒ."),
    *(" km", "m", "½", "www.", ".lk", "@", "ரூ.", "ஆம்", " மணி", "மிகப் ", " முதல் ", "\n", '"'),
]


def with_grammar(text, lang="si", has_filters=True, **options):
    sources = {f"{lang}/text.grammar": text}
    program = compile_language(load_language(lang), sources, has_filters=has_filters)
    return wrap_reader(Reader(Settings(lang, **options), FileLoader(), program=program))


@pytest.fixture(scope="module", params=["si", "ta"])
def quick_and_slow(request):
    """The shipped tables, and the grammar compiled now to try every line at every atom."""
    program = compile_language(load_language(request.param), has_filters=False)
    slow = wrap_reader(Reader(Settings(request.param), FileLoader(), program=program))
    return request.param, Phonemizer(request.param), slow


@given(st.lists(st.sampled_from(PARTS), max_size=25).map("".join))
def test_skipping_lines_changes_nothing(quick_and_slow, text):
    _, quick, slow = quick_and_slow
    assert quick.analyze(text) == slow.analyze(text)


def test_skipping_lines_changes_nothing_in_real_text(quick_and_slow, lines):
    lang, quick, slow = quick_and_slow
    for line in lines(f"{lang}/text-press*"):
        assert quick.analyze(line) == slow.analyze(line)


BLANKS = [" ", "  ", "\xa0", "\xa0 ", "\t", "\r", "\xad", "\u200d", " " * 61]
RUNS = ["5", "12", "௫", "෯", ":", "a", "é", "'s", "“", "?", "මම", "நான்", "මම" * 9, "wïkd ,sms fmd;"]


@given(st.lists(st.sampled_from(BLANKS + RUNS), max_size=40).map("".join))
def test_guessing_rows_changes_nothing(quick_and_slow, text):
    """The scanner guesses that a run of bytes is one atom only if the cache has it."""
    lang, warm, _ = quick_and_slow
    cold = Phonemizer(lang)
    first = cold.analyze(text)
    assert first == cold.analyze(text) == warm.analyze(text)
    assert Phonemizer(lang).phonemize(text) == warm.phonemize(text)


@pytest.mark.parametrize("blank", ["\xa0", "\xa0 ", " \xa0", "\xa0\xa0", "\xa0 \xa0"])
def test_a_no_break_space_after_a_known_atom_is_kept(g2p, blank):
    text = blank.join(["මම", "මම", "5", "5", "මම", "!", "මම", ""])
    said = blank.join(["mamə", "mamə", "paha", "paha", "mamə", "!", "mamə", ""])
    assert [g2p.phonemize(text), g2p.phonemize(text)] == [said, said]


ATOMS = ["Digits", "Word", "Break", '"."', '"-"', '"ට"', r"/\d/", "Unit", "Suffix", "Inner"]


def patterns(atoms):
    steps = st.tuples(st.sampled_from(["", "", "~ ", "␣ "]), st.sampled_from(atoms)).map("".join)
    shapes = ["{} {}", "{} {}", "{{{}, {}}}", "({}) {}", "{{{}}}*3 {}", "!{{{}}} {}", "&{{{}}} {}"]
    return st.recursive(
        steps,
        lambda inner: st.builds(str.format, st.sampled_from(shapes), inner, inner),
        max_leaves=5,
    )


def grammar_lines(atoms):
    left, right = (st.just("") | patterns(each) for each in (ATOMS[:-1], atoms))
    line = st.builds("symbol {} _ {} _ {} -> අ\n".format, left, patterns(atoms), right)
    return st.lists(line, min_size=1, max_size=4).map("".join)


@settings(max_examples=25, phases=[Phase.generate])  # Shrinking would take minutes.
@given(grammar_lines(ATOMS), grammar_lines(ATOMS[:-1]), st.randoms(use_true_random=True))
def test_skipping_lines_changes_nothing_in_any_grammar(outer, inner, random):
    grammar = f"phrase Items\n{outer}phrase Inner\n{inner}"
    text = "".join(random.choices(["1", "23", "ට", "ක", "km/h", *".-  \n"], k=3000))
    quick, slow = (with_grammar(grammar, has_filters=each) for each in (True, False))
    assert quick.normalize(text) == slow.normalize(text)


@pytest.mark.parametrize(
    ("line", "written", "spoken"),
    [
        ('Digits:x {"." Digits}* "ට"', "1.2.3.4ට 1.2.3.4ක", "එක 1.2.3.4ක"),
        ('Digits:x {"." Digits}* Punctuation Digits', "1.2.3.4ක", "එක ක"),
        ('Digits:x {"." Digits}* "ට" Inner', "1.2.3ට 4% 1.2.3ට 4", "එක 1.2.3ට 4"),
        ('_ Digits:x _ {"." Digits}+ Word "%"', "1.2.3ක% 1.2ක", "එක.දෙක.3ක% 1.2ක"),
        ('&{Digits "." Digits Word} Digits:x "."', "1.2ක 1.2%", "එක 2ක 1.2%"),
        ('Digits:x {"." Digits}* !"ට" Word', "1.2.3ක 1.2.3ට", "එක 1.2.3ට"),
    ],
)
def test_a_line_is_tried_wherever_what_follows_a_long_number_allows_it(line, written, spoken):
    grammar = f'phrase Items\nnumber {line} -> {{x}}\nphrase Inner\nFigures "%"'
    quick, slow = (with_grammar(grammar, has_filters=each) for each in (True, False))
    assert quick.normalize(written) == slow.normalize(written) == spoken


@pytest.mark.parametrize(
    ("lines", "written", "spoken"),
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
        # A line backtracks, but not into a phrase that has matched.
        ("number Digits:x+ Digits -> {x}", "1 2 3", "එක දෙක"),
        ("number Run:x Digits -> {x}\nphrase Run\nFigures:x+ -> {x}", "1 2 3", "1 2 3"),
        ("Twice[Digits]\nphrase Twice[Atom]\nnumber Atom:x -> {x} {x}", "2", "දෙක දෙක"),
        ('number Digits Break "ට"', "1\nට", "1\nට"),
    ],
)
def test_the_notation(lines, written, spoken):
    assert with_grammar(f"phrase Items\n{lines}").normalize(written) == spoken


def test_classes_can_combine_in_many_more_ways_than_news_shows():
    starts, ends = (f"/{'.' * n}1.*/" for n in range(1, 7)), (f"/.*1{'.' * n}/" for n in range(6))
    g2p = with_grammar(f'phrase Items\nsymbol {" ".join([*starts, *ends])} "x" -> අ')
    text = " ".join(f"2{n:012b}" for n in range(4096))
    assert g2p.normalize(text) == text


HOMOGRAPH = """
class Wildlife = "අලි" /සත.*/
phrase Words
  _ "කුඹ" _ Wildlife  -> /k a m a/
"""


def test_a_word_can_be_read_by_its_neighbours():
    g2p = with_grammar(HOMOGRAPH)
    assert g2p.phonemize("කුඹ අලි, කුඹ සතා, කුඹ") == "kama ali, kama sataː, kuᵐbə"
    assert g2p.analyze("කුඹ අලි")[0].pronunciations[0].syllables == ("ka", "ma")


def test_a_lexicon_wins_over_the_neighbours():
    assert with_grammar(HOMOGRAPH, lexicon={"කුඹ": "k o"}).phonemize("කුඹ අලි") == "ko ali"


def test_a_grammar_says_where_sentences_end():
    items = with_grammar('phrase Breaks\nnone _ "." _ Digits\nsentence "."').analyze("අ. 1 අ. අ")
    assert [item.start for item in items if item.boundary] == [6]


def test_explain_names_the_line(g2p):
    [reason] = g2p.explain("රු. 8.50")[0].reasons
    assert reason.startswith("grammar/units.grammar:")
    assert reason.endswith("-> unit and cents")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("number Figure", "nothing is called Figure"),
        ("number {Digits", "expected }, not the end"),
        ("number Word _ Digits", "_ on both sides"),
        ("number Digits<noun>", "no kind 'noun'"),
        ("number Digits:x -> nothing", "no template 'nothing'"),
        ("number Digits:x -> {y}", "no capture 'y'"),
        ("number Digits:x -> {x:dative}", "no form 'dative'"),
        ("number Digits:x if odd(x)", r"no odd\(\)"),
        ("number /(1/", "not closed"),
        ('number "1a"', "not one atom"),
        ("number Items", "defined by itself"),
        ("sentence Digits", "not a kind of item"),
        ("include nowhere", "No such file"),
    ],
)
def test_a_fault_is_named_with_its_line(line, message):
    with pytest.raises(G2PError, match=f"^si/text.grammar:3: .*{message}"):
        with_grammar(f"# A comment.\nphrase Items\n{line}")


def test_a_grammar_that_would_take_for_ever_gives_up():
    g2p = with_grammar('phrase Items\nnumber {Digits*, Digits+}* "ට"\nnumber {~}* "ට"')
    assert g2p.normalize("1 " * 100 + "1a") == "1 " * 100 + "1a"


@pytest.mark.parametrize("lang", ["si", "ta"])
def test_compiling_gives_the_same_tables_each_time(lang):
    first, second = (compile_language(load_language(lang)) for _ in range(2))
    assert pickle.dumps(first.tables) == pickle.dumps(second.tables)
    assert first.code == second.code
