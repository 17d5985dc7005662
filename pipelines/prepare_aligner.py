"""Makes an aligner's dictionary and transcripts from a speech corpus.

    python pipelines/prepare_aligner.py METADATA FOLDER [OPTION...]

METADATA is a table of audio files and their text, such as `id|text` or `id|roman|text|speaker`.
It takes options such as --lang, --column, --lexicon and --phoneset. The folder gets:

    dictionary.txt and corpus/STEM.lab, for the Montreal Forced Aligner
    dict/ and text, for Kaldi

Put each audio file beside its transcript. If some have the same stem, as in anura/1.wav and
mala/1.wav, the transcripts keep those folders, which the aligner takes for speakers.
"""

import re
import sys
from argparse import REMAINDER, ArgumentParser
from collections import Counter
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from sinhala_g2p import G2PError
from sinhala_g2p.cli import main as run_command
from sinhala_g2p.cli.corpus_options import add_corpus_options, make_job
from sinhala_g2p.cli.options import add_language_options
from sinhala_g2p.corpus.records.columns import TableRecord, find_columns
from sinhala_g2p.formats.audio_columns import AUDIO_SUFFIX, find_audio_name
from sinhala_g2p.formats.lines import Words


class Row(NamedTuple):
    audio_name: str
    words: str


def run(*arguments: object) -> None:
    """Run a subcommand of sinhala-g2p, and exit if it fails."""
    if status := run_command(list(map(str, arguments))):
        sys.exit(status)


def without_phone_options(arguments: list[str]) -> list[str]:
    """Return the arguments less those about phones, which a transcript does not have."""
    parser = ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--phoneset")
    parser.add_argument("--aspirates", action="store_true")
    _, others = parser.parse_known_args(arguments)
    return others


def read_rows(spoken: Path, arguments: list[str]) -> list[Row]:
    """Return the rows of a table of spoken words, and warn of those that cannot be used.

    The table has the layout of the metadata, so the same arguments find its columns.
    """
    parser = ArgumentParser()
    add_language_options(parser)
    add_corpus_options(parser)
    options, _ = parser.parse_known_args(arguments)
    data = spoken.read_bytes()
    columns, header_end = find_columns(data, options.files[0], make_job(options, Words()).selector)

    rows = []
    number = data.count(b"\n", 0, header_end) + 1
    for row in columns.rows(data[header_end:]):
        try:
            if row.strip(b" \t,;|"):
                record = TableRecord(row.decode(), columns)
                # With tabs or bars, quotes that a cell no longer needs are read as text.
                words = record.text.strip('"').split()
                if not words:
                    raise G2PError("the row has no words")
                rows.append(Row(find_audio_name(record.cells), " ".join(words)))
        except G2PError as error:
            print(f"warning: line {number} is left out: {error}", file=sys.stderr)
        number += row.count(b"\n") + 1
    if not rows:
        raise G2PError("expected an audio file's name, a bar and the text on each line")
    return rows


def name_transcripts(rows: list[Row]) -> list[str]:
    """Return each audio file's stem, with its folder if some stems are the same."""
    # A Windows path takes either slash.
    paths = [PureWindowsPath(AUDIO_SUFFIX.sub("", row.audio_name)) for row in rows]
    names = [path.name for path in paths]
    if len(set(names)) < len(names):
        names = [f"{path.parent.name.strip('.')}/{path.name}".lstrip("/") for path in paths]
    [(commonest_name, count)] = Counter(names).most_common(1)
    if count > 1:
        raise G2PError(f"{count} rows would have the transcript {commonest_name}.lab")
    return names


def write_transcripts(folder: Path, rows: list[Row]) -> None:
    lines = []
    for name, row in zip(name_transcripts(rows), rows, strict=True):
        transcript = folder / "corpus" / f"{name}.lab"
        transcript.parent.mkdir(exist_ok=True)
        transcript.write_bytes(f"{row.words}\n".encode())
        lines.append(re.sub(r"[/\s]", "_", name) + f" {row.words}\n")
    (folder / "text").write_bytes(b"".join(sorted(line.encode() for line in lines)))


def main() -> None:
    parser = ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("metadata", help="a table of audio files and their text")
    parser.add_argument("folder", type=Path, help="the folder to write")
    parser.add_argument("options", nargs=REMAINDER, help="flags of sinhala-g2p dictionary")
    given = parser.parse_args()
    folder = given.folder
    arguments = [given.metadata, "--column", "auto", "--english", *given.options]

    (folder / "corpus").mkdir(parents=True, exist_ok=True)
    dictionary = ["dictionary", *arguments, "--quiet", "--variants", 2]
    run(*dictionary, "--format", "mfa", "-o", folder / "dictionary.txt")
    run(*dictionary, "--format", "kaldi", "-o", folder / "dict")
    arguments = without_phone_options(arguments)
    # What cannot be said stays in the transcript, where an aligner takes it for an unknown word.
    run("normalize", *arguments, "--words-only", "--keep-unsaid", "-o", folder / "spoken.csv")
    write_transcripts(folder, read_rows(folder / "spoken.csv", arguments))


if __name__ == "__main__":
    try:
        main()
    except G2PError as error:
        sys.exit(f"error: {error}")
    except OSError as error:
        sys.exit(f"error: {error.filename}: {error.strerror}")
