#!/bin/sh
# Makes Piper's training input from a speech corpus, and prints the command that trains on it.
#
#     pipelines/piper.sh METADATA FOLDER [OPTION...]
#
# METADATA is a table of audio files and their text, such as `id|text` or `id|roman|text|speaker`.
# Options go to `phonemize`. For a voice with several speakers, give --speaker-column.
set -eu
metadata=${1:?usage: piper.sh METADATA FOLDER [OPTION...]} folder=${2:?name a folder to write}
shift 2

mkdir -p "$folder"
sinhala-g2p phonemize "$metadata" --format piper --stress --english \
    -o "$folder/metadata.csv" --id-map "$folder/phonemes.json" "$@"

python - "$metadata" "$folder" >&2 <<'SCRIPT'
import csv, shlex, sys
from pathlib import Path

metadata, folder = map(Path, sys.argv[1:])
csv.field_size_limit(2**31 - 1)
with open(folder / "metadata.csv", encoding="utf-8", newline="") as file:
    rows = list(csv.reader(file, delimiter="|"))
speakers = {row[1] for row in rows if len(row) == 3}

# LJSpeech and others keep their audio in this folder, and leave it out of the rows.
audio_folder = metadata.parent / "wavs"
if not audio_folder.is_dir() or any(row[0].startswith("wavs/") for row in rows):
    audio_folder = metadata.parent
flags = {
    "data.voice_name": "voice",
    "data.csv_path": folder / "metadata.csv",
    "data.audio_dir": audio_folder,
    "data.cache_dir": folder / "cache",
    "data.config_path": folder / "voice.onnx.json",
    "data.phoneme_type": "text",
    "data.phonemes_path": folder / "phonemes.json",
    "data.espeak_voice": "unused",  # Piper requires one, even where it does not run eSpeak.
}
if speakers:
    flags["model.num_speakers"] = len(speakers)
print("Check the folder of audio, and train with piper-tts 1.5 or later:")
arguments = (f"--{flag} {shlex.quote(str(value))}" for flag, value in flags.items())
print("python -m piper.train fit", *arguments, sep=" \\\n    ")
SCRIPT
