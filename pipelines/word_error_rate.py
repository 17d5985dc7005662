"""Score a speech recogniser's word error rate, on the standard spelling and on the raw text.

    python pipelines/word_error_rate.py REFERENCES HYPOTHESES [--lang ta]

Each file has one utterance on a line, in the same order. It needs `pip install "jiwer>=4"`.
"""

import sys
from argparse import ArgumentParser
from pathlib import Path

from sinhala_g2p import G2PError, Phonemizer

try:
    import jiwer
except ModuleNotFoundError:
    sys.exit('this needs jiwer: pip install "jiwer>=4"')


def read_lines(path: Path) -> list[str]:
    """Return the lines of a UTF-8 file, each with single spaces between its words."""
    lines = []
    for number, line in enumerate(path.read_bytes().splitlines(), 1):
        try:
            lines.append(" ".join(line.decode("utf-8-sig").split()))
        except UnicodeDecodeError:
            sys.exit(f"{path}, line {number}: the text is not UTF-8")
    return lines


def standardize(lines: list[str], g2p: Phonemizer, path: Path) -> list[str]:
    """Return each line's spoken words. Text that cannot be said stays, so that it is scored."""
    standard_lines = []
    foreign = []
    for number, line in enumerate(lines, 1):
        words = []
        for item in g2p.analyze(line):
            if item.kind == "foreign":
                foreign.append((number, item.text))
                words.append(item.text)
            else:
                words += item.words  # Punctuation has none.
        standard_lines.append(" ".join(words))
    if foreign:
        number, text = foreign[0]
        print(
            f"{path}, line {number}: cannot say {text!r}; check --lang."
            f" Such text is scored as it is written ({len(foreign)} in all).",
            file=sys.stderr,
        )
    return standard_lines


def print_score(name: str, references: list[str], hypotheses: list[str]) -> None:
    """Print a row with the word error rate of all the lines together, and what it is made of."""
    score = jiwer.process_words(references, hypotheses)
    words = score.hits + score.substitutions + score.deletions
    errors = f"{score.substitutions:11}  {score.deletions:7}  {score.insertions:8}"
    print(f"{name:8}  {score.wer:7.2%}  {words:7}  {errors}")


def main() -> None:
    """Print both rates for the two files that the command line names."""
    parser = ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("references", type=Path, help="what was said")
    parser.add_argument("hypotheses", type=Path, help="what the recogniser wrote")
    parser.add_argument("--lang", default="si", help="the language of both (si)")
    arguments = parser.parse_args()

    references, hypotheses = read_lines(arguments.references), read_lines(arguments.hypotheses)
    if len(references) != len(hypotheses):
        sys.exit(
            f"the numbers of lines differ: {len(references)} in {arguments.references} and"
            f" {len(hypotheses)} in {arguments.hypotheses}. Leave an empty line for silence."
        )
    g2p = Phonemizer(arguments.lang, spelling="standard", english=True)
    standard_references = standardize(references, g2p, arguments.references)
    standard_hypotheses = standardize(hypotheses, g2p, arguments.hypotheses)
    if not any(standard_references):
        sys.exit(f"{arguments.references}: there are no words to score against")

    print("spelling      WER    words  substituted  deleted  inserted")
    print_score("standard", standard_references, standard_hypotheses)
    print_score("raw", references, hypotheses)


if __name__ == "__main__":
    try:
        main()
    except (G2PError, OSError) as error:
        sys.exit(str(error))
