import csv
import io
import json
import re
import shutil
import subprocess
import unicodedata
from pathlib import Path
from xml.etree import ElementTree

import pytest

from sinhala_g2p import Phonemizer

AWKWARD = 'මම "කඳ | <b>&amp; \\p [[x]] ]]> \x01\tරු.\t5 # _ = \u2028 කද.'


@pytest.fixture(params=["awkward", "sinhala", "tamil"])
def corpus(request, write):
    """The lines, a phonemizer for them, and the arguments that name them."""
    lang, texts = "si", [AWKWARD, "", "මම"]
    if request.param != "awkward":
        path = Path(__file__).with_name(f"{request.param}.txt")
        lang, texts = request.param[:2], path.read_text("utf-8").splitlines()
    return texts, Phonemizer(lang), (write("in.txt", "\n".join(texts)), "--lang", lang)


def test_jsonl(cli, corpus):
    texts, g2p, arguments = corpus
    records = list(map(json.loads, cli("phonemize", *arguments, "--format", "jsonl").splitlines()))
    assert [(r["text"], r["phonemes"]) for r in records] == [(t, g2p.phonemize(t)) for t in texts]
    for record in records:
        for item in record["items"]:
            assert record["text"][item["start"] : item["end"]] == item["text"]
            assert len(item["words"]) == len(item["phonemes"]) == len(item["stress"])


@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_NONE])
def test_tsv(cli, corpus, quoting):
    texts, g2p, arguments = corpus
    out = cli("phonemize", *arguments, "--format", "tsv")
    rows = csv.DictReader(out.splitlines(), delimiter="\t", quoting=quoting)
    assert [row["words"] for row in rows] == [
        " ".join(i.words) for t in texts for i in g2p.analyze(t)
    ]


def test_conllu(cli, corpus):
    conllu = pytest.importorskip("conllu")
    texts, _, arguments = corpus
    sentences = conllu.parse(cli("phonemize", *arguments, "--format", "conllu"))
    forms = "".join(token["form"] for sentence in sentences for token in sentence)
    assert "".join(forms.split()) == unicodedata.normalize("NFC", "".join("".join(texts).split()))
    assert len({sentence.metadata["sent_id"] for sentence in sentences}) == len(sentences)
    words = [
        token for sentence in sentences for token in sentence if token["misc"]["Kind"] == "word"
    ]
    assert all(token["misc"]["Phonemes"] for token in words)


def test_ssml(cli, corpus):
    texts, _, arguments = corpus
    root = ElementTree.fromstring(cli("phonemize", *arguments, "--format", "ssml"))
    texts = [re.sub("</?[bi]>", "", text).replace("=====", "-") for text in texts]
    expected = [text.replace("\x01", "\ufffd").replace("#", "-").split() for text in texts]
    assert ["".join(paragraph.itertext()).split() for paragraph in root] == expected
    assert {node.tag.partition("}")[2] for node in root.iter()} == {"speak", "p", "s", "phoneme"}


def test_ssml_gives_an_engine_no_decoration_to_read(cli):
    root = ElementTree.fromstring(cli("phonemize", "--format", "ssml", text="අද ===== හෙට!"))
    assert "".join(root.itertext()).strip() == "අද - හෙට!"


def as_metadata(texts, g2p):
    texts = [text for text in texts if g2p.pronounce(text).phonemes]
    return "".join(f"take{number}.wav|{text}\n" for number, text in enumerate(texts))


def test_the_piper_recipe(corpus, write, tmp_path, examples):
    ids = pytest.importorskip("piper.phoneme_ids")
    texts, g2p, (_, *lang) = corpus
    metadata = as_metadata(texts, g2p)
    subprocess.run(
        [examples.parent / "piper.sh", write("m.csv", metadata), tmp_path, *lang], check=True
    )
    id_map = json.loads((tmp_path / "phonemes.json").read_bytes())
    rows = list(
        csv.reader(io.StringIO((tmp_path / "metadata.csv").read_text("utf-8")), delimiter="|")
    )
    assert [name for name, _ in rows] == [f"take{n}.wav" for n in range(metadata.count("\n"))]
    for _, phonemes in rows:
        symbols = list(unicodedata.normalize("NFD", phonemes))
        assert len(ids.phonemes_to_ids(symbols, id_map)) == 2 * len(symbols) + 3


def test_piper_keeps_prenasalised_stops_apart(cli):
    assert cli("phonemize", "--format", "piper", text='a|"කඳ" hello කද') == "a|kaⁿdə kadə\n"
    assert {"ᵐ", "ⁿ", "ᵑ"} < json.loads(cli("inventory", "--format", "piper")).keys()


def test_piper_names_each_row_that_lacks_a_word(cli):
    text = "".join(f"{n}.wav|මම{' 中文' * (n % 2)}\n" for n in range(50))
    _, out, err = cli.run("phonemize", "--format", "piper", text=text)
    assert (out.count("\n"), err.count("cannot say '中文', so the row lacks it")) == (50, 25)
    assert "standard input:50: " in err
    assert "--skip-unsaid" in err
    _, out, err = cli.run("phonemize", "--format", "piper", "--skip-unsaid", "-j", 2, text=text)
    assert out == "".join(f"{n}.wav|mamə\n" for n in range(0, 50, 2))
    assert err.count("so the row is left out") == 25


def test_piper_on_a_table_whose_first_column_is_the_speaker(cli, write):
    table = write("cv.tsv", f"client_id\tpath\tsentence\tup_votes\n{'c4' * 64}\ta.mp3\tමම\t2\n")
    command = "phonemize", table, "--format", "piper", "--column", "sentence"
    assert "give --audio-column path" in cli.fails(*command)
    assert cli(*command, "--audio-column", "path") == "a.mp3|mamə\n"
    assert cli(*command, "--audio-column", 2, "--speaker-column", "up_votes") == "a.mp3|2|mamə\n"
    assert "no column 'file'" in cli.fails(*command, "--audio-column", "file")


@pytest.mark.parametrize("row", ["anura|a.wav|මම", "|මම", f"{'c4' * 64}|a|මම"])
def test_piper_refuses_what_is_no_file_name(cli, row):
    assert "--audio-column" in cli.fails(
        "phonemize", "--format", "piper", "--delimiter", "bar", text=row
    )


@pytest.mark.parametrize(
    ("row", "flags"),
    [
        ("මම ආවා|take1.wav", ""),
        ("මම ආවා|take.wav", "--english"),
        ("මම ආවා|take1.wav", "--skip-unsaid"),
        ("මම ආවා|take1.wav", "--audio-column 1"),
        ("මම ආවා|my take 1.WAV", ""),
        ("මම ආවා|sin_2241_0329", "--audio-column 1"),
        ("මම|0001", ""),
        ("මම|intro", "--english"),
        ("මම ආවා|clips/a", "--english"),
        ("මම ආවා|කතාව1", ""),
        ("Good morning|take1", "--english"),
        ("Hello|LJ001-0001", "--english"),
        ("uu wdjd|take1", "--from fm-abhaya"),
    ],
)
def test_piper_refuses_swapped_columns(cli, row, flags):
    command = "phonemize", "--format", "piper", *flags.split()
    assert "swapped" in (error := cli.fails(*command, text=row))
    assert "give --column 1 --audio-column 2" in error
    out = cli(*command, "--column", 1, "--audio-column", 2, text=row)
    assert out.startswith(row.partition("|")[2] + "|")


@pytest.mark.parametrize(
    "row",
    [
        "a|2024",
        "take 1|මම",
        "කතාව|මම ආවා",
        "කතාව_1|hello",
        "intro|Hello.",
        "my take.wav|3",
        "a.wav|මම take.wav",
        "a1|COVID-19",
    ],
)
def test_piper_accepts_unusual_names_and_texts(cli, row):
    out = cli("phonemize", "--format", "piper", "--english", text=row)
    assert out.startswith(row.partition("|")[0] + "|")


def test_mfa_takes_no_phone_for_a_probability(cli, write):
    command = "dictionary", "--phoneset", "ascii-mixed", "--lexicon", write("l.tsv", "ඊව්\tiːu\n")
    assert cli(*command, "--format", "mfa", text="ඊව්") == "ඊව්\t1.0\t0.5\t1.0\t1.0\t1\n"


def test_kaldi_is_left_no_lexicon_from_an_earlier_export(cli, write, tmp_path):
    stale = write("dict/lexiconp.txt", "old 1.0 o\n")
    cli("dictionary", "--format", "kaldi", "-o", "dict", text="මම")
    assert not stale.exists()
    assert (tmp_path / "dict/lexicon.txt").read_text("utf-8") == "<unk> spn\nමම m a m ə\n"


def test_piper_metadata_from_a_spreadsheet(cli):
    assert cli("phonemize", "--format", "piper", text='"a.wav"|"මම"|\n') == "a.wav|mamə\n"


def test_the_aligner_recipe_knows_all_that_can_be_said(corpus, write, tmp_path, examples):
    texts, g2p, (_, *lang) = corpus
    metadata = write("m.csv", as_metadata(texts, g2p))
    subprocess.run([examples.parent / "aligner.sh", metadata, tmp_path, *lang], check=True)

    def read(name):
        return [line.split() for line in (tmp_path / name).read_text("utf-8").splitlines()]

    spoken = {word for path in tmp_path.glob("corpus/*.lab") for word in read(path)[0]}
    assert spoken == {word for _, *words in read("text") for word in words}
    unknown = spoken - {word for word, *_ in read("dictionary.txt")}
    assert unknown == {word for word in ("中文", "\x01") if word in "".join(texts)}
    lexicon = read("dict/lexicon.txt")
    phones = {p for [p] in read("dict/nonsilence_phones.txt") + read("dict/silence_phones.txt")}
    assert len(set(map(tuple, lexicon))) == len(lexicon)
    assert all(said and phones.issuperset(said) for _, *said in lexicon)


def test_pls(cli, corpus):
    _, _, arguments = corpus
    root = ElementTree.fromstring(cli("dictionary", *arguments, "--format", "pls"))
    assert {lexeme[0].text for lexeme in root} == set(
        cli("normalize", *arguments, "--words-only").split()
    )


@pytest.mark.skipif(not shutil.which("festival"), reason="Festival is not installed")
def test_festival_looks_up_every_word(cli, corpus, write, tmp_path):
    _, g2p, arguments = corpus
    cli("dictionary", *arguments, "--format", "festival", "-o", "lex.scm")
    # Its search can miss the entry that sorts last.
    write("lex.scm", (tmp_path / "lex.scm").read_text("utf-8") + '("ｚ" nil (((z) 1)))\n')
    words = sorted(set(cli("normalize", *arguments, "--words-only").split()))
    script = """(set! lex_syllabification nil) (lex.compile "lex.scm" "lex.out")
        (lex.create "own") (lex.set.compile.file "lex.out") (lex.select "own")"""
    script += "".join(f'(print (car (cdr (cdr (lex.lookup "{word}" nil)))))\n' for word in words)
    out = subprocess.check_output(["festival", "-b", write("test.scm", script)], cwd=tmp_path)
    expected = [
        "(" + "".join(f"(({s}){n})" for s, n in zip(said.syllables, said.stress, strict=True)) + ")"
        for said in map(g2p.pronounce, words)
    ]
    assert out.decode().replace(" ", "").split("\n")[1:-1] == expected


def test_a_dictionary_can_be_corrected_and_passed_back(cli, write):
    table = cli("dictionary", "--variants", "2", text="කර මම කර 3")
    assert table.splitlines()[2:4] == ["කර\tk ə r ə\t2\t0.667", "කර\tk a r ə\t2\t0.333"]
    lexicon = write("own.tsv", table.replace("m a m ə", "m a m a"))
    assert cli("phonemize", "--lexicon", lexicon, text="කර මම") == "kərə mama\n"
    assert cli("dictionary", "--below", "0.7", "--format", "mfa", text="කර පොත්") == "කර\tk ə r ə\n"
