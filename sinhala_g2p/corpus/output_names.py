"""Names the output of each input, for a run that writes to a folder."""

import os
from collections.abc import Sequence

from sinhala_g2p.errors import G2PError
from sinhala_g2p.files import compression
from sinhala_g2p.files.streams import STANDARD_STREAM


def name_outputs(
    arguments: Sequence[str], files: Sequence[str], folder: str, suffix: str
) -> dict[str, str]:
    """Return the input file of each output, by the output's path.

    An output keeps its input's path below the folder that the command's `arguments` share. It loses
    any suffix of compression, and takes `suffix` if that is not empty. So with the argument `news`,
    `news/2020/a.txt.gz` may become `out/2020/a.tsv`.
    """
    if STANDARD_STREAM in files:
        raise G2PError(f"{folder}: standard input has no name to use in a folder; name a file")
    containing_folders = [_containing_folder(argument) for argument in arguments]
    try:
        root = os.path.commonpath(containing_folders)
    except ValueError:
        raise G2PError(f"{folder}: the inputs are on different drives; run once for each") from None
    inputs_by_output: dict[str, str] = {}
    inputs_by_key: dict[str, str] = {}  # On Windows, names that differ only in case are one file.
    for file in files:
        name = os.path.relpath(file, root)
        if archive := compression.find_by_suffix(name):
            name = name.removesuffix(archive.suffix)
        if suffix:
            stem, _ = os.path.splitext(name)
            name = stem + suffix
        output = os.path.join(folder, name)
        key = os.path.normcase(output)
        if other := inputs_by_key.get(key):
            raise G2PError(f"{output}: both {other} and {file} would be written there")
        inputs_by_key[key] = file
        inputs_by_output[output] = file
    return inputs_by_output


def _containing_folder(path: str) -> str:
    """Return the absolute path of a folder, or of the folder that a file is in."""
    path = os.path.abspath(path)
    return path if os.path.isdir(path) else os.path.dirname(path)
