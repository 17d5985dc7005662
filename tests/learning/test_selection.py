"""The orders in which `select` offers words."""

import pytest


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


def test_the_random_order_follows_its_seed(cli, examples):
    arguments = "select", examples / "italian.tsv", "--strategy", "random", "--seed"
    assert cli(*arguments, 1) == cli(*arguments, 1) != cli(*arguments, 2)


@pytest.mark.parametrize("strategy", ["random", "active-paper"])
def test_select_offers_every_word_but_those_that_are_checked(cli, examples, write, strategy):
    lexicon = examples / "italian.tsv"
    words = {line.split()[0] for line in lexicon.read_text("utf-8").splitlines()}
    words.remove("casa")
    checked = write("checked.tsv", "casa\tk a z a")
    order = cli(
        "select", lexicon, "--lexicon", checked, "--answers", lexicon, "--strategy", strategy
    )
    assert sorted(order.split()) == sorted(words)


def test_a_checked_word_with_a_joiner_is_not_offered_again(cli, write):
    words = write("words.txt", "ප්‍රශ්න\nමම\n")
    checked = write("checked.tsv", "ප්‍රශ්න\tp r a ʃ n ə\n")
    assert cli("select", words, "--lexicon", checked).split() == ["මම"]
