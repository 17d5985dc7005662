"""The formats in which the commands write their results.

To add a format to `phonemize --format`:

1. Copy the example of `docs/adding-a-format.md`, or for a table `tsv.py`, to a new module here.
2. Change its templates, and the escapes that its syntax needs. `templates.py` lists the templates,
   `fields.py` the `$fields` that they can hold, and `base.py` all else that a format can set.
3. Add a line to `FORMATS` below. The format then works with every kind of input and of worker.
4. Describe it in `docs/speech-tools.md`, run `python tests/references.py` to update the list of
   flags, and add a test to `tests/formats/`.

No Cython has to be changed or rebuilt.
"""

# Maps each value of `--format` to its module in this package and its class. These are strings so
# that a command imports only the format that it writes.
FORMATS = {
    "text": ("lines", "Phonemes"),
    "jsonl": ("jsonl", "JsonLines"),
    "tsv": ("tsv", "Tsv"),
    "conllu": ("conllu", "Conllu"),
    "ssml": ("ssml", "Ssml"),
    "piper": ("piper", "Piper"),
}
