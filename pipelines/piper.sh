#!/bin/sh
# Makes Piper's training input from a speech corpus.
#
#     pipelines/piper.sh METADATA FOLDER [OPTION...]
#
# METADATA has an audio file's name, a bar and the text on each line. Options go to `phonemize`.
set -eu
metadata=${1:?usage: piper.sh METADATA FOLDER [OPTION...]} folder=${2:?name a folder to write}
shift 2

mkdir -p "$folder"
sinhala-g2p phonemize "$metadata" --format piper --stress --english \
    -o "$folder/metadata.csv" --id-map "$folder/phonemes.json" "$@"

echo "Train with: python -m piper.train fit --data.csv_path $folder/metadata.csv" \
    "--data.phoneme_type text --data.phonemes_path $folder/phonemes.json ..." >&2
