"""Writes each sentence's phonemes as soon as its line is read, for a streaming synthesiser.

python pipelines/stream.py [--lang ta] < TEXT

The phonemes are between double brackets. Only Piper's Python program (piper-tts) reads those as
phonemes, and only for a voice that was trained on eSpeak. Its C++ program takes them for text.
"""

import logging
import sys
from argparse import ArgumentParser

import spacy

log = logging.getLogger(__name__)
parser = ArgumentParser(description=__doc__)
parser.add_argument("--lang", choices=["si", "ta"], default="si")
nlp = spacy.blank(parser.parse_args().lang)
nlp.add_pipe("sinhala_g2p", config={"phoneset": "espeak", "english": True, "foreign": "drop"})

sys.stdin.reconfigure(encoding="utf-8", errors="replace")
# With PYTHONUNBUFFERED, sys.stdout would lose the rest of a short write. A buffered file does not.
with open(sys.stdout.fileno(), "w", encoding="utf-8", errors="replace", closefd=False) as output:
    for number, line in enumerate(sys.stdin, 1):
        doc = nlp(line.strip())
        for sentence in doc._.utterances:
            if any(token._.phonemes for token in sentence):
                print(f"[[ {sentence._.phonemes} ]]", file=output, flush=True)
            elif any(map(str.isalpha, sentence.text)):
                log.warning("line %d: cannot say %r; check --lang", number, sentence.text)
