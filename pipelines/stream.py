"""A frontend for a streaming synthesiser: each sentence's phonemes as soon as its line is read.

python pipelines/stream.py [--lang ta] < TEXT
"""

import sys
from argparse import ArgumentParser

import spacy

parser = ArgumentParser(description=__doc__)
parser.add_argument("--lang", choices=["si", "ta"], default="si")
nlp = spacy.blank(parser.parse_args().lang)
nlp.add_pipe("sinhala_g2p", config={"phoneset": "espeak", "english": True, "foreign": "drop"})

for stream in sys.stdin, sys.stdout:
    stream.reconfigure(encoding="utf-8", errors="replace")
for number, line in enumerate(sys.stdin, 1):
    doc = nlp(line.strip())
    for sentence in doc._.utterances:
        if any(token._.phonemes for token in sentence):
            # A Piper voice takes what is between double brackets as phonemes.
            print(f"[[ {sentence._.phonemes} ]]", flush=True)
        elif any(map(str.isalpha, sentence.text)):
            print(f"line {number}: cannot say {sentence.text!r}; check --lang", file=sys.stderr)
