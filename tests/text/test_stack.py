"""The extensions must fit the smallest stack that a thread is likely to have, on any system."""

import subprocess
import sys

import pytest

# An overflow ends the process, so the reading has a process of its own.
READ_IN_SMALL_THREAD = """
import sys, threading
from concurrent.futures import ThreadPoolExecutor
from sinhala_g2p import Phonemizer

g2p = Phonemizer(english=True, markup=sys.argv[1] or None)
text = sys.stdin.buffer.read().decode()
threading.stack_size(256 * 1024)
with ThreadPoolExecutor(1) as pool:
    assert pool.submit(g2p.analyze, text).result() == g2p.analyze(text)
"""


@pytest.mark.parametrize(
    ("markup", "text"),
    [
        pytest.param("", "මම පොත් 3ක් Colombo ගත්තා. " + "ක" * 5000, id="words"),
        pytest.param("", "(" * 300 + "1 + " * 300 + "1" + ")" * 300, id="expression"),
        pytest.param("markdown", "$" + r"\frac{1}{" * 100 + "2" + "}" * 100 + "$", id="formula"),
        pytest.param("markdown", "> " * 300 + "[" * 300 + "මම" + "](a)" * 300, id="containers"),
    ],
)
def test_long_and_nested_text_is_read_in_a_small_stack(markup, text):
    command = [sys.executable, "-c", READ_IN_SMALL_THREAD, markup]
    subprocess.run(command, input=text.encode(), check=True)
