import json
import math
import pickle
import zlib

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st

from sinhala_g2p import G2PError, Phonemizer
from sinhala_g2p.learning.complexity import fit_power_law, perplexity
from sinhala_g2p.learning.evaluation import find_edits
from sinhala_g2p.learning.examples import prepare
from sinhala_g2p.learning.refining import Learner
from sinhala_g2p.learning.weighting import learn_weighted
from sinhala_g2p.phonemizer import reader_of
from sinhala_g2p.rules.syntax import Alphabet, LexiconEntry
from sinhala_g2p.words.models.chains import ChainModel, ContextRule, fitting_rules, rank_readings

METHODS = ["default-refine", "weighted"]


def read(path):
    return [
        LexiconEntry(w, tuple(s)) for w, *s in map(str.split, path.read_text("utf-8").splitlines())
    ]


@pytest.mark.parametrize("method", METHODS)
def test_a_learned_model_works_wherever_a_model_does(cli, examples, tmp_path, method):
    for name in "model", "again":
        cli("learn", examples / "italian.tsv", "--method", method, "-o", name)
    path = tmp_path / "model"
    assert path.read_bytes() == (tmp_path / "again").read_bytes()
    assert cli("phonemize", "--model", path, text="Cera, 5 cosa") == "tʃera, 5 koza\n"
    g2p = pickle.loads(pickle.dumps(Phonemizer(model=path)))
    assert list(map(str, g2p.alternatives("cola")))[:2] == ["kola", "tʃola"]
    assert g2p.pronounce("cera").syllables == ("tʃe", "ra")
    assert "[c]er is tʃ" in g2p.explain("cera")[0].reasons[0]
    nlp = spacy.blank("it")
    nlp.add_pipe("sinhala_g2p", config={"model": str(path)})
    assert nlp("cera cosa")._.phonemes == "tʃera koza"
    assert "Word accuracy  100.0%" in cli("evaluate", examples / "italian.tsv", "--model", path)


@pytest.mark.parametrize("method", METHODS)
def test_a_word_with_a_letter_that_was_never_learned_is_reported(cli, write, method):
    cli("learn", write("own.tsv", "பல\tp a l a\nபல்\tp a l"), "--method", method, "-o", "model")
    _, out, err = cli.run("phonemize", "--model", "model", text="பல பகல்")
    assert out == "pala பகல்\n"
    assert "could not say 1 piece" in err


def test_running_text_is_not_taken_for_a_lexicon(cli, examples):
    assert "looks like text" in cli.fails("learn", examples / "news.txt", "-o", "model")


ENTRIES = st.dictionaries(
    st.text("abc", min_size=1, max_size=6),
    st.lists(st.sampled_from("xyz"), min_size=1, max_size=6).map(tuple),
    min_size=1,
    max_size=12,
).map(lambda rows: [LexiconEntry(*row) for row in rows.items()])


@given(ENTRIES, st.booleans())
def test_chains_give_back_every_word_as_they_grow(entries, is_large):
    with pytest.MonkeyPatch.context() as patch:
        if is_large:
            patch.setattr("sinhala_g2p.learning.refining.REALIGNED_WORDS", 1)
            patch.setattr("sinhala_g2p.learning.refining.RELEARNED_CASES", 1)
        learner = Learner()
        for entry in entries:
            learner.add(entry)
    alphabet = Alphabet("abcxyz")
    stage = ChainModel("", learner.chains).bind(alphabet).stage
    for word, phonemes in entries:
        assert rank_readings(learner.chains, word, 3)[0][0] == phonemes
        assert alphabet.decode(stage.run(alphabet.encode(word), len(alphabet))) == phonemes


@given(st.text("කගතනමයරලවසාිේෘ", min_size=1, max_size=12))
def test_the_automaton_finds_the_votes_that_a_slow_search_does(g2p, word):
    pronouncer = reader_of(g2p).pronouncer
    converter, choices = pronouncer.converter, pronouncer.model.choices
    units = converter._before.run(pronouncer.fold(word))
    names = pronouncer.alphabet.decode(units)
    slow = [[0] * len(choices.options.get(name, [0])) for name in names]
    for view in pronouncer.model.views:
        for at, label, weight, _ in view.matches(names):
            slow[at][label - choices.first[names[at]]] += weight
    assert converter.classifier.scores(units) == slow


SIDE = st.text("abz#", max_size=3)


@given(
    st.lists(st.tuples(SIDE, st.sampled_from("ab"), SIDE, st.sampled_from("xy")), max_size=30),
    st.text("ab", min_size=1, max_size=10),
)
def test_edited_chains_may_have_contexts_that_no_word_has(rules, word):
    chains = {letter: [ContextRule("", "", (letter,), 1)] for letter in "ab"}
    for left, letter, right, phoneme in rules:
        chains[letter].append(ContextRule(left, right, (phoneme,), 1))
    alphabet = Alphabet("abxy")
    said = ChainModel("", chains).bind(alphabet).stage.run(alphabet.encode(word), len(alphabet))
    deciding = (fitting_rules(chains[letter], word, at)[0] for at, letter in enumerate(word))
    assert alphabet.decode(said) == tuple(rule.output[0] for rule in deciding)


@pytest.fixture(scope="module")
def weighted(examples):
    return learn_weighted(prepare(read(examples / "italian.tsv")), {}).to_bytes()


def test_a_damaged_or_newer_model_is_refused(write, weighted):
    chains = "# sinhala-g2p default-refine model 1\n\ta\t\ta\t1\nend\n"
    assert Phonemizer(model=write("m", chains)).phonemize("aa") == "aa"
    for content, message in [
        (weighted[:-20], "damaged"),
        (weighted[:200] + b"?" + weighted[201:], "damaged"),
        (weighted.replace(b"model 1", b"model 2"), "newer"),
        (chains.replace("model 1", "model 2"), "newer"),
        (chains.removesuffix("end\n"), "cut short"),
        (chains.replace("\ta\t\t", "ab\t"), "m:2: expected"),
    ]:
        with pytest.raises(G2PError, match=message):
            Phonemizer(model=write("m", content))


@given(st.lists(st.tuples(st.integers(0, 10**6), st.integers(0, 255)), min_size=1, max_size=3))
def test_wrong_tables_behind_a_right_checksum_cannot_crash_it(write, weighted, changes):
    first, _, packed = weighted.partition(b"\n")
    body = bytearray(zlib.decompress(packed))
    for at, value in changes:
        body[at % len(body)] = value
    try:
        g2p = Phonemizer(model=write("m", first + b"\n" + zlib.compress(body)))
    except G2PError as error:
        assert "m: " in str(error)
    else:
        assert g2p.phonemize("casa cena dolce muro").count(" ") >= 3


def test_sinhala_is_learned_with_a_word_list(cli, write, tmp_path):
    rows = ["මල\tm a l ə", "ගල\tg a l ə", "මලක්\tm a l a k", "ගම\tg a m ə", "යටි\ty a ʈ i", "මා\tm a"]
    write("words.tsv", "ගමක්\t9\nමලට\t3\n")
    cli("learn", write("own.tsv", "\n".join(rows)), "--words", "words.tsv", "-o", "model")
    assert Phonemizer(model=tmp_path / "model").phonemize("ගලක් යම මා") == "ɡalak jamə maː"
    header = zlib.decompress((tmp_path / "model").read_bytes().partition(b"\n")[2]).split(b"\n")[0]
    assert len(json.loads(header)["views"]) == 1


def test_sinhala_accuracy_from_the_lexicon_alone(cli, data, score, tmp_path):
    cli("learn", data / "si/lexicon-train.tsv", "-o", "model")
    say = Phonemizer(model=tmp_path / "model").phonemize
    assert score("si", "si/lexicon-dev.tsv", say) >= 94.8
    assert score("si", "si/lexicon-dev-stems.tsv", say) >= 93.5


@pytest.mark.parametrize(
    ("code", "method", "least"),
    [
        ("ita", METHODS[0], 85),
        ("nld", METHODS[0], 75),
        ("spa", METHODS[0], 98),
        ("ita", METHODS[1], 89),
    ],
)
def test_accuracy_on_other_languages(cli, data, score, tmp_path, code, method, least):
    lexicon = data / f"learn/{code}-train.tsv", "--first", "10000"
    cli("learn", *lexicon, "--method", method, "-o", "model")
    assert (
        score("exact", f"learn/{code}-dev.tsv", Phonemizer(model=tmp_path / "model").phonemize)
        >= least
    )
    if method == "default-refine":
        assert "(0 words)" in cli("evaluate", *lexicon, "--model", "model")


@pytest.mark.parametrize(("first", "other"), [("ã", "a\u0303"), ("a\u0303", "ã")])
def test_a_phoneme_is_the_same_however_unicode_spells_it(cli, write, tmp_path, first, other):
    mixed = write("mixed.tsv", f"an\t{first}\nban\tb {other}\ndan\td {other}\nbad\tb a d\n")
    cli("learn", mixed, "--method", "default-refine", "-o", "model")
    own = write("own.tsv", f"dab\td {other} b\n")
    g2p = Phonemizer(model=tmp_path / "model", lexicon=own)
    assert g2p.phonemize("an ban dab") == f"{first} b{first} d{first}b"
    assert "(0 words)" in cli("evaluate", write("dev.tsv", f"ban\tb {other}\n"), "--model", "model")


def test_evaluate_groups_the_misses(cli, write):
    lexicon = write("own.tsv", "මම\tm a m a\nපොත්\tp oː t\nගියා\tg i y a\nමල\tm a l ə\n")
    report = cli("evaluate", lexicon)
    for part in (
        "Word error     50.0%",
        "Phoneme error  13.33%",
        "a → ə",
        "vowel length",
        "is 25.0%",
    ):
        assert part in report


def test_the_papers_perplexities():
    assert perplexity([[651, 321, 28]]) == pytest.approx(2.105, abs=0.002)
    assert perplexity([[651, 236, 85, 28]]) == pytest.approx(2.534, abs=0.002)


def test_the_power_law():
    fit = fit_power_law([(x, round(3 * x**0.7 + 20)) for x in (100, 1000, 5000, 40_000)])
    assert math.isclose(fit.b, 0.7, abs_tol=0.01)
    assert math.isclose(fit.a, 3, rel_tol=0.05)


def test_complexity_draws(cli, examples, tmp_path):
    pytest.importorskip("matplotlib")
    assert "Letter perplexity     1.19" in cli(
        "complexity", examples / "italian.tsv", "--plot", "a.png"
    )
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("strategy", "first"),
    [
        ("alphabetical", "aab"),
        ("reverse", "c"),
        ("length", "b"),
        ("ngram", "b"),
        ("active", "ab"),
    ],
)
def test_select_orders_every_word(cli, write, strategy, first):
    words = ["ab", "c", "abca", "b", "aab", "ba"]
    order = cli("select", write("words.txt", "\n".join(words)), "--strategy", strategy).split()
    assert (order[0], sorted(order)) == (first, sorted(words))


def test_select_leaves_out_what_is_checked_and_is_seeded(cli, examples, write):
    arguments = "select", examples / "italian.tsv", "--lexicon", write("done.tsv", "casa\tk a z a")
    orders = [cli(*arguments, "--strategy", "random", "--seed", seed) for seed in (1, 1, 2)]
    assert orders[0] == orders[1] != orders[2]
    guided = cli(*arguments, "--strategy", "active-paper", "--answers", examples / "italian.tsv")
    assert sorted(guided.split()) == sorted(orders[0].split())
    assert "casa" not in guided


@pytest.mark.parametrize(
    ("listed", "given", "edits"),
    [
        ("abc", "axc", [("b", "x")]),
        ("ab", "", [("a", ""), ("b", "")]),
        ("b", "abc", [("", "a"), ("", "c")]),
        ("ab", "ba", [("a", "b"), ("b", "a")]),
        ("a" * 300, "b" * 300, [("a", "b")] * 300),
    ],
)
def test_the_fewest_edits_are_found(listed, given, edits):
    assert find_edits(listed, given) == edits


def test_a_sinhala_lexicon_with_nothing_to_decide(cli, write):
    cli("learn", write("lexicon.tsv", "කාකු\tk aː k u\nමාමු\tm aː m u\n"), "-o", "own.model")
    assert cli("phonemize", "--model", "own.model", text="කාමු") == "kaːmu\n"
