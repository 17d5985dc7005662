"""Makes Piper's training input from a speech corpus, and prints the command that trains on it.

    python pipelines/prepare_piper.py METADATA FOLDER [OPTION...]

METADATA is a table of audio files and their text, such as `id|text` or `id|roman|text|speaker`.
Options go to `phonemize`. For a voice with several speakers, give --speaker-column.
"""

import csv
import os
import shlex
import subprocess
import sys
from argparse import REMAINDER, ArgumentParser
from pathlib import Path

from sinhala_g2p.cli import main as run_command


def training_flags(metadata: Path, folder: Path) -> dict[str, object]:
    """Return the flags of Piper's trainer for the rows that have been written in a folder."""
    csv.field_size_limit(2**31 - 1)
    with open(folder / "metadata.csv", encoding="utf-8", newline="") as file:
        rows = list(csv.reader(file, delimiter="|"))
    speakers = {row[1] for row in rows if len(row) == 3}

    # LJSpeech and others keep their audio in this folder, and leave it out of the rows.
    audio_folder = metadata.parent / "wavs"
    if not audio_folder.is_dir() or any(row[0].startswith("wavs/") for row in rows):
        audio_folder = metadata.parent
    flags: dict[str, object] = {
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
    return flags


def format_command(flags: dict[str, object]) -> str:
    """Return the training command, as this system's shell takes it."""
    pairs = [[f"--{flag}", str(value)] for flag, value in flags.items()]
    if os.name == "nt":
        return " ".join(["python -m piper.train fit", *map(subprocess.list2cmdline, pairs)])
    return " \\\n    ".join(["python -m piper.train fit", *map(shlex.join, pairs)])


def main() -> int:
    parser = ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("metadata", type=Path, help="a table of audio files and their text")
    parser.add_argument("folder", type=Path, help="the folder to write")
    parser.add_argument("options", nargs=REMAINDER, help="flags of sinhala-g2p phonemize")
    arguments = parser.parse_args()
    metadata, folder = arguments.metadata, arguments.folder

    folder.mkdir(parents=True, exist_ok=True)
    command = ["phonemize", str(metadata), "--format", "piper", "--stress", "--english"]
    outputs = ["-o", str(folder / "metadata.csv"), "--id-map", str(folder / "phonemes.json")]
    if status := run_command([*command, *outputs, *arguments.options]):
        return status
    print("Check the folder of audio, and train with piper-tts 1.5 or later:", file=sys.stderr)
    print(format_command(training_flags(metadata, folder)), file=sys.stderr)
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except OSError as error:
        sys.exit(f"error: {error.filename}: {error.strerror}")
