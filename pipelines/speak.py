"""Speaks text through a Piper voice, a sentence at a time, into a WAV file.

    python pipelines/speak.py VOICE.onnx OUT.wav [--lang ta] < TEXT

It is `sinhala-g2p speak --voice VOICE.onnx -o OUT.wav`, which has more options.
"""

import sys
from argparse import ArgumentParser

from sinhala_g2p.cli import main

if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("voice", help="the .onnx file of a Piper voice")
    parser.add_argument("output", help="the WAV file to write")
    parser.add_argument("--lang", help="si or ta")
    parser.add_argument("--model", help="as for sinhala-g2p phonemize")
    parser.add_argument("--lexicon", help="as for sinhala-g2p phonemize")
    parser.add_argument("--phoneset", help="if the voice was trained on one other than IPA")
    parser.add_argument("--speaker", help="in a voice that has several")
    given = {name: value for name, value in vars(parser.parse_args()).items() if value is not None}
    sys.exit(main(["speak", *(f"--{name}={value}" for name, value in given.items())]))
