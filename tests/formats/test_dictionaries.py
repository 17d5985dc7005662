"""Tests the formats of `dictionary`, and the recipe for aligners."""

import shutil
import subprocess
from xml.etree import ElementTree

import pytest


def test_mfa_takes_no_phone_for_a_probability(cli, write):
    command = "dictionary", "--phoneset", "ascii-mixed", "--lexicon", write("l.tsv", "ඊව්\tiːu\n")
    assert cli(*command, "--format", "mfa", text="ඊව්") == "ඊව්\t1.0\t0.5\t1.0\t1.0\t1\n"


def test_kaldi_is_left_no_lexicon_from_an_earlier_export(cli, write, tmp_path):
    stale = write("dict/lexiconp.txt", "old 1.0 o\n")
    cli("dictionary", "--format", "kaldi", "-o", "dict", text="මම")
    assert not stale.exists()
    assert (tmp_path / "dict/lexicon.txt").read_text("utf-8") == "<unk> spn\nමම m a m ə\n"


def test_the_aligner_recipe_knows_all_that_can_be_said(corpus, metadata, write, tmp_path, examples):
    texts, _, (_, *lang) = corpus
    table = write("m.csv", metadata)
    subprocess.run([examples.parent / "aligner.sh", table, tmp_path, *lang], check=True)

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


def test_pls_has_a_lexeme_for_each_word(cli, corpus):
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


@pytest.mark.parametrize("name", ["words.csv", "words.XLSX"])
def test_a_name_that_promises_another_format_draws_a_warning(cli, name):
    status, _, warning = cli.run("dictionary", "-o", name, text="මම\n")
    assert status == 0
    assert f"{name}: this is written as text with tabs" in warning
    assert cli.run("dictionary", "-o", "words.tsv", text="මම\n") == (0, "", "")
