"""Runs the main job from the installed package, and fails if any result is wrong.

python .ci/check_install.py [--spacy]
"""

import shutil
import subprocess
import sys
import sysconfig
from importlib.metadata import version

from sinhala_g2p import __version__
from sinhala_g2p.words.prebuilt import has_fresh_tables

# The arguments, the input and the output. Together they use each extension and kind of data file.
EXAMPLES = [
    ("--version", "", f"sinhala-g2p {version('sinhala-g2p')}"),
    ("phonemize", "මම පොත් 3ක් ගත්තා.", "mamə pot tunak ɡattaː."),
    ("phonemize --lang ta", "நான் 3", "naːn muːndrɯ"),
    ("phonemize --english --markup markdown", "**මම** book", "mamə buk"),
    ("dictionary --format mfa", "මම", "මම\tm a m ə"),
    ("convert --from singlish", "mama gedara yanawa", "මම ගෙදර යනවා"),
    ("convert --from fm-abhaya", "uu fmd; .;a;d", "මම පොත ගත්තා"),
]


def check(name: str, found: object, expected: object) -> None:
    if found != expected:
        sys.exit(f"{name} gave {found!a}, not {expected!a}")


command = shutil.which("sinhala-g2p", path=sysconfig.get_path("scripts"))
for arguments, text, expected in EXAMPLES:
    output = subprocess.check_output([command, *arguments.split()], input=f"{text}\n".encode())
    check(arguments, output.decode(), f"{expected}\n")
# Without its tables a wheel still works, but takes a second to start.
check("has_fresh_tables", [has_fresh_tables(lang) for lang in ("si", "ta")], [True, True])

if "--spacy" in sys.argv:
    import spacy

    nlp = spacy.blank("si")
    nlp.add_pipe("sinhala_g2p")
    check("the component", nlp("මම")._.phonemes, "mamə")
print(f"sinhala-g2p {__version__} works")
