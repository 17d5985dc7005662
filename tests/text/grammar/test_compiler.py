import os
import subprocess
import sys

import pytest

from sinhala_g2p import G2PError

PRINT_CHECKSUM = """
import pickle, sys, zlib
from sinhala_g2p.text.grammar.compiler import compile_language
from sinhala_g2p.words.language import load_language
print(zlib.crc32(pickle.dumps(compile_language(load_language(sys.argv[1])))))
"""


@pytest.mark.parametrize("lang", ["si", "ta"])
def test_the_compiled_grammar_does_not_depend_on_the_order_of_sets(lang):
    def checksum(hash_seed):
        environment = {**os.environ, "PYTHONHASHSEED": hash_seed}
        command = [sys.executable, "-c", PRINT_CHECKSUM, lang]
        return int(subprocess.check_output(command, env=environment))

    assert checksum("1") == checksum("2")


def test_a_phrase_that_starts_a_new_group_of_rules_is_matched(with_grammar):
    rules = "".join(f'symbol "{number}" -> අ\n' for number in range(40))
    g2p = with_grammar(f'phrase Items\n{rules}"%" Other\nphrase Other\n{rules.replace("අ", "ආ")}')
    assert g2p.normalize("39 % 39") == "අ ආ"


def test_a_phrase_with_too_many_rules_is_an_error(with_grammar):
    with pytest.raises(G2PError, match=r"^si/text\.grammar:66: a phrase has over 64 rules"):
        with_grammar("phrase Items\n" + "number Digits\n" * 65)


def test_a_grammar_with_too_many_rules_is_an_error(with_grammar):
    phrases = [f"phrase P{number}\n" + "number Digits\n" * 64 for number in range(15)]
    with pytest.raises(G2PError, match=r"^si/text\.grammar:\d+: the grammar has too many rules"):
        with_grammar("".join(phrases))


def test_a_grammar_with_too_many_tests_is_an_error(with_grammar):
    spellings = [f'"{number}"' for number in range(2100)]
    rules = [" ".join(spellings[start : start + 100]) for start in range(0, 2100, 100)]
    with pytest.raises(G2PError, match=r"^si/text\.grammar:\d+: .* different tests"):
        with_grammar("phrase Items\n" + "\n".join(rules))
