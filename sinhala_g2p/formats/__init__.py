"""What the commands write. To add a format for `phonemize`, add its class to `FORMATS`."""

# By name: the module and the class, which is imported only if it is asked for.
FORMATS = {
    "text": ("lines", "Phonemes"),
    "jsonl": ("jsonl", "JsonLines"),
    "tsv": ("tsv", "Tsv"),
    "conllu": ("conllu", "Conllu"),
    "ssml": ("ssml", "Ssml"),
    "piper": ("piper", "Piper"),
}
