#!/bin/sh
# Makes an aligner's dictionary and transcripts from a speech corpus.
#
#     pipelines/aligner.sh METADATA FOLDER [OPTION...]
#
# METADATA has an audio file's name, a bar and the text on each line. It takes options such as
# --lang, --lexicon and --phoneset. The folder gets:
#
#     dictionary.txt and corpus/STEM.lab, for the Montreal Forced Aligner
#     dict/ and text, for Kaldi
#
# Put each audio file beside its transcript. If some have the same stem, as in anura/1.wav and
# mala/1.wav, the transcripts keep those folders, which the aligner takes for speakers.
set -eu
metadata=${1:?usage: aligner.sh METADATA FOLDER [OPTION...]} folder=${2:?name a folder to write}
shift 2
set -- "$metadata" --column -1 --delimiter bar --english "$@"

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

python - "$folder" <<'SCRIPT'
import re, sys
from collections import Counter
from pathlib import Path, PureWindowsPath

from sinhala_g2p.formats.audio_columns import AUDIO_SUFFIX

folder = Path(sys.argv[1])
rows = []
for number, line in enumerate((folder / "spoken.csv").read_text("utf-8").split("\n"), 1):
    name, *cells = (cell.strip(' "') for cell in line.rstrip("| ").split("|"))
    if name and cells:
        rows.append((name, cells[-1]))
    elif name or cells:
        print(f"warning: line {number} lacks a name, a bar or any words", file=sys.stderr)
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
