#!/bin/sh
# Makes an aligner's dictionary and transcripts from a speech corpus.
#
#     pipelines/aligner.sh METADATA FOLDER [OPTION...]
#
# METADATA is a table of audio files and their text, such as `id|text` or `id|roman|text|speaker`.
# It takes options such as --lang, --column, --lexicon and --phoneset. The folder gets:
#
#     dictionary.txt and corpus/STEM.lab, for the Montreal Forced Aligner
#     dict/ and text, for Kaldi
#
# Put each audio file beside its transcript. If some have the same stem, as in anura/1.wav and
# mala/1.wav, the transcripts keep those folders, which the aligner takes for speakers.
set -eu
metadata=${1:?usage: aligner.sh METADATA FOLDER [OPTION...]} folder=${2:?name a folder to write}
shift 2
set -- "$metadata" --column auto --english "$@"

mkdir -p "$folder/corpus"
sinhala-g2p dictionary "$@" --quiet --variants 2 --format mfa -o "$folder/dictionary.txt"
sinhala-g2p dictionary "$@" --quiet --variants 2 --format kaldi -o "$folder/dict"

# A transcript has no phones, so the options about them are left out.
previous=
for option; do
    shift
    case "$previous $option" in
        *" --phoneset" | *" --phoneset="* | "--phoneset "* | *" --aspirates") ;;
        *) set -- "$@" "$option" ;;
    esac
    previous=$option
done
# What cannot be said stays in the transcript, where an aligner takes it for an unknown word.
sinhala-g2p normalize "$@" --words-only --keep-unsaid -o "$folder/spoken.csv"

python - "$folder" "$@" <<'SCRIPT'
import re, sys
from argparse import ArgumentParser
from collections import Counter
from pathlib import Path, PureWindowsPath

from sinhala_g2p.cli.corpus_options import add_corpus_options, make_job
from sinhala_g2p.cli.options import add_language_options
from sinhala_g2p.corpus.records.columns import TableRecord, find_columns
from sinhala_g2p.errors import G2PError
from sinhala_g2p.formats.audio_columns import AUDIO_SUFFIX, find_audio_name
from sinhala_g2p.formats.lines import Words

# The table of spoken words has the layout of the metadata, so the same options find its columns.
folder = Path(sys.argv[1])
parser = ArgumentParser()
add_language_options(parser)
add_corpus_options(parser)
options, _ = parser.parse_known_args(sys.argv[2:])
data = (folder / "spoken.csv").read_bytes()
columns, header_end = find_columns(data, options.files[0], make_job(options, Words()).selector)

rows = []
number = data.count(b"\n", 0, header_end) + 1
for row in columns.rows(data[header_end:]):
    try:
        if row.strip(b" \t,;|"):
            record = TableRecord(row.decode(), columns)
            # With tabs or bars, the quotes of a cell that no longer needs them are read as text.
            words = record.text.strip('"').split()
            if not words:
                raise G2PError("the row has no words")
            rows.append((find_audio_name(record.cells), " ".join(words)))
    except G2PError as error:
        print(f"warning: line {number} is left out: {error}", file=sys.stderr)
    number += row.count(b"\n") + 1
if not rows:
    sys.exit("error: expected an audio file's name, a bar and the text on each line")
paths = [PureWindowsPath(AUDIO_SUFFIX.sub("", name)) for name, _ in rows]  # It takes either slash.
names = [path.name for path in paths]
if len(set(names)) < len(names):
    names = [f"{path.parent.name.strip('.')}/{path.name}".lstrip("/") for path in paths]
[(commonest_name, count)] = Counter(names).most_common(1)
if count > 1:
    sys.exit(f"error: {count} rows would have the transcript {commonest_name}.lab")

lines = []
for name, (_, text) in zip(names, rows):
    transcript = folder / "corpus" / f"{name}.lab"
    transcript.parent.mkdir(exist_ok=True)
    transcript.write_bytes(f"{text}\n".encode())
    lines.append(re.sub(r"[/\s]", "_", name) + f" {text}\n")
(folder / "text").write_bytes(b"".join(sorted(line.encode() for line in lines)))
SCRIPT
