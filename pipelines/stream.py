"""A frontend for a streaming synthesiser: each sentence's phonemes as soon as its line is read.

python pipelines/stream.py < TEXT
"""

import sys

import spacy

nlp = spacy.blank("si")
nlp.add_pipe("sinhala_g2p", config={"phoneset": "espeak", "english": True, "foreign": "drop"})

for line in sys.stdin:
    for sentence in nlp(line.strip())._.utterances:
        # A Piper voice takes what is between double brackets as phonemes.
        print(f"[[ {sentence._.phonemes} ]]", flush=True)
