"""Reads and writes the file of a weighted model.

The first line is `sinhala-g2p weighted model` and the version. The rest is compressed with zlib. It
starts with a header, which is one line of JSON:

    lang      the language's code, or "" for a language that has no folder
    rules     the text of each of the model's rule files, by name
    choices   the phonemes of each choice, by unit
    views     for each view, the name under which it sees each unit
    lengths   the number of items in each of the arrays

The arrays follow with nothing between them: the transitions, and then the trie of each view.
"""

import json
import re
import zlib
from array import array
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.loading import MAX_FILE_SIZE
from sinhala_g2p.rules.tables import IntArray
from sinhala_g2p.words.models.contexts import TRIE_TYPECODES, Choices, ContextTrie, View

MAGIC = b"sinhala-g2p weighted model"
VERSION = 1
TRANSITIONS_TYPECODE = "h"


class WeightedFile(NamedTuple):
    """The contents of a weighted model's file."""

    lang: str
    rule_files: Mapping[str, str]
    choices: Choices
    views: Sequence[View]
    transitions: IntArray


def is_weighted_file(data: bytes) -> bool:
    """Return whether a file starts as a weighted model does, even if the rest is damaged."""
    return data.startswith(b"sinhala-g2p ")


def encode_weighted_file(contents: WeightedFile, compression: int) -> bytes:
    """Return the bytes of a model's file. `compression` is a level of zlib, from 0 to 9."""
    arrays = [contents.transitions]
    for view in contents.views:
        arrays += view.trie
    header = {
        "lang": contents.lang,
        "rules": contents.rule_files,
        "choices": contents.choices.options,
        "views": [view.name_of_unit for view in contents.views],
        "lengths": [len(items) for items in arrays],
    }
    body = b"".join([json.dumps(header).encode(), b"\n", *(items.tobytes() for items in arrays)])
    return b"%s %d\n%s" % (MAGIC, VERSION, zlib.compress(body, compression))


def decode_weighted_file(data: bytes, name: str) -> WeightedFile:
    """Return the contents of a file. Damage raises an error that `reporting_damage` catches."""
    header_line, array_bytes = _split_first_line(_decompress(data, name))
    header = json.loads(header_line)
    typecodes = TRANSITIONS_TYPECODE + TRIE_TYPECODES * len(header["views"])
    arrays = iter(_read_arrays(array_bytes, typecodes, header["lengths"]))
    transitions = next(arrays)
    views = []
    for name_of_unit in header["views"]:
        trie = ContextTrie(*[next(arrays) for _ in TRIE_TYPECODES])
        views.append(View(name_of_unit, trie))
    options = {unit: list(map(tuple, outputs)) for unit, outputs in header["choices"].items()}
    return WeightedFile(header["lang"], header["rules"], Choices(options), views, transitions)


def _decompress(data: bytes, name: str) -> bytes:
    """Check the version on a file's first line, and return the rest decompressed."""
    first_line, compressed = _split_first_line(data)
    match = re.fullmatch(MAGIC + rb" (\d{1,9})", first_line)
    if not match:
        raise ValueError("the first line has no version")
    version = int(match[1])
    if version > VERSION:
        raise G2PError(f"{name}: a model of version {version} needs a newer sinhala-g2p")
    decompressor = zlib.decompressobj()
    body = decompressor.decompress(compressed, MAX_FILE_SIZE)
    if not decompressor.eof or decompressor.unused_data:
        raise ValueError("the compressed data does not end where the file does")
    return body


def _read_arrays(data: memoryview, typecodes: str, lengths: Sequence[int]) -> list[IntArray]:
    """Return the arrays that lie one after another in some bytes."""
    arrays = []
    start = 0
    for typecode, length in zip(typecodes, lengths, strict=True):
        items = array(typecode)
        end = start + length * items.itemsize
        items.frombytes(data[start:end])
        arrays.append(items)
        start = end
    return arrays


def _split_first_line(data: bytes) -> tuple[bytes, memoryview]:
    """Return the first line, and a view of the rest, which would be slow to copy."""
    end = data.find(b"\n") if b"\n" in data else len(data)
    return data[:end], memoryview(data)[end + 1 :]
