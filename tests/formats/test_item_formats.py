"""Reads the output of each format of `phonemize` back with a real parser."""

import csv
import json
import re
import unicodedata
from xml.etree import ElementTree

import pytest


def test_jsonl_agrees_with_the_library(cli, corpus):
    texts, g2p, arguments = corpus
    records = list(map(json.loads, cli("phonemize", *arguments, "--format", "jsonl").splitlines()))
    assert [(r["text"], r["phonemes"]) for r in records] == [(t, g2p.phonemize(t)) for t in texts]
    for record in records:
        expected_texts = [item.text for item in g2p.analyze(record["text"])]
        assert [item["text"] for item in record["items"]] == expected_texts
        for item in record["items"]:
            assert record["text"][item["start"] : item["end"]] == item["text"]
            assert len(item["words"]) == len(item["phonemes"]) == len(item["stress"])


@pytest.mark.parametrize("quoting", [csv.QUOTE_MINIMAL, csv.QUOTE_NONE])
def test_tsv_has_a_row_for_each_item(cli, corpus, quoting):
    texts, g2p, arguments = corpus
    out = cli("phonemize", *arguments, "--format", "tsv")
    rows = csv.DictReader(out.splitlines(), delimiter="\t", quoting=quoting)
    assert [row["words"] for row in rows] == [
        " ".join(i.words) for t in texts for i in g2p.analyze(t)
    ]


def test_conllu_keeps_all_the_text_in_nfc(cli, corpus):
    conllu = pytest.importorskip("conllu")
    texts, _, arguments = corpus
    sentences = conllu.parse(cli("phonemize", *arguments, "--format", "conllu"))
    forms = "".join(token["form"] for sentence in sentences for token in sentence)
    assert "".join(forms.split()) == unicodedata.normalize("NFC", "".join("".join(texts).split()))
    assert len({sentence.metadata["sent_id"] for sentence in sentences}) == len(sentences)
    words = [
        token for sentence in sentences for token in sentence if token["misc"]["Kind"] == "word"
    ]
    assert words
    assert all(token["misc"]["Phonemes"] for token in words)


def test_ssml_keeps_the_text_of_each_line(cli, corpus):
    texts, _, arguments = corpus
    root = ElementTree.fromstring(cli("phonemize", *arguments, "--format", "ssml"))
    texts = [re.sub("</?[bi]>", "", text).replace("=====", "-") for text in texts]
    expected = [text.replace("\x01", "\ufffd").replace("#", "-").split() for text in texts]
    assert ["".join(paragraph.itertext()).split() for paragraph in root] == expected
    assert {node.tag.partition("}")[2] for node in root.iter()} == {"speak", "p", "s", "phoneme"}


def test_ssml_gives_an_engine_no_decoration_to_read(cli):
    root = ElementTree.fromstring(cli("phonemize", "--format", "ssml", text="අද ===== හෙට!"))
    assert "".join(root.itertext()).strip() == "අද - හෙට!"
