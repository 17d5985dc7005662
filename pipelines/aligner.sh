#!/bin/sh
# A corpus to an aligner's dictionary and transcripts.
#
#     pipelines/aligner.sh METADATA FOLDER [OPTION...]
#
# METADATA has an utterance's name, a bar and the text on each line. Options such as --lang and
# --lexicon go to every step. The folder gets:
#
#     dictionary.txt and corpus/NAME.lab, for the Montreal Forced Aligner
#     dict/ and text, for Kaldi
set -eu
metadata=${1:?usage: aligner.sh METADATA FOLDER [OPTION...]} folder=${2:?name a folder to write}
shift 2
set -- "$metadata" --column -1 --delimiter bar --english "$@"

mkdir -p "$folder/corpus"
sinhala-g2p normalize "$@" --words-only -o "$folder/spoken.csv"
sinhala-g2p dictionary "$@" --quiet --variants 2 --format mfa -o "$folder/dictionary.txt"
sinhala-g2p dictionary "$@" --quiet --variants 2 --format kaldi -o "$folder/dict"

folder=$folder awk -F '|' 'NF > 1 {
    name = $1
    sub(/\.(wav|flac|mp3)$/, "", name)
    gsub(/[\/ \t]/, "_", name)
    transcript = ENVIRON["folder"] "/corpus/" name ".lab"
    print $NF > transcript
    close(transcript)
    print name, $NF
}' "$folder/spoken.csv" | LC_ALL=C sort > "$folder/text"
