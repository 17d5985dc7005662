"""Reads a list of words, with or without counts, or else running text."""

import re
import unicodedata
from collections import Counter

from sinhala_g2p.errors import G2PError
from sinhala_g2p.words.files import Files, split_lines
from sinhala_g2p.words.script import PUNCTUATION

_COUNTED = re.compile(r'"?([^\s",;]+)"?\s*[\s,;]\s*"?(\d{1,15})"?[\s,;]*')
_HEADER = re.compile(r'(?i)\W*words?(\W+(counts?|freq\w*))?\W*|#.*|"?sep=."?')


def read_counts(path: str, files: Files) -> Counter[str]:
    """Of a table with phonemes or other columns, the first column counts."""
    lines = [line.strip() for line in split_lines(unicodedata.normalize("NFC", files.text(path)))]
    lines = [line for line in lines if line.strip('",;')]
    counts: Counter[str] = Counter()
    rows = [_COUNTED.fullmatch(line) for line in lines]
    is_counted = 2 * sum(map(bool, rows)) > len(lines)
    for index, (line, row) in enumerate(zip(lines, rows, strict=True)):
        if row and is_counted:
            counts[row[1]] += int(row[2])
        elif not (line[0] == "#" or (index < 3 and (is_counted or _HEADER.fullmatch(line)))):
            words = (word.strip(PUNCTUATION) for word in line.split("\t")[0].split())
            counts.update(word for word in words if any(map(str.isalpha, word)))
    if not counts:
        raise G2PError(f"{path}: the file has no words")
    return counts
