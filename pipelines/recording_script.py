"""Choose from a corpus a few sentences that cover its diphones, for a speaker to record.

    python pipelines/recording_script.py CORPUS SCRIPT [--lang ta] [--max-sentences N]

A diphone is two neighbouring phonemes, within a word or across two. Silence counts as a phoneme.
"""

import heapq
import random
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator
from itertools import islice, pairwise
from pathlib import Path
from typing import NamedTuple

from sinhala_g2p import G2PError, Phonemizer, Sentence

SILENCE = "_"
Diphone = tuple[str, str]


class Prompt(NamedTuple):
    """A sentence that the script may have."""

    text: str  # With its numbers and abbreviations as words, so that the speaker says those.
    syllables: int
    diphones: tuple[Diphone, ...]  # Each only once. A set would take several times the memory.


def read_sentences(corpus: Path, g2p: Phonemizer) -> Iterator[Sentence]:
    """Yield the sentences of a UTF-8 file. A line break ends a sentence."""
    with corpus.open("rb") as file:
        for number, line in enumerate(file, 1):
            try:
                yield from g2p.sentences(line.decode("utf-8-sig"))
            except UnicodeDecodeError:
                sys.exit(f"{corpus}, line {number}: the text is not UTF-8")


def phonemes_with_silences(sentence: Sentence) -> list[str]:
    """Return a sentence's phonemes, with silence at both ends and at each pause."""
    phonemes = [SILENCE]
    for item in sentence.items:
        for word in item.pronunciations:
            phonemes += word.phonemes
        is_pause = item.boundary is not None or item is sentence.items[-1]
        if is_pause and phonemes[-1] != SILENCE:
            phonemes.append(SILENCE)
    return phonemes


def find_prompts(sentences: Iterable[Sentence], lengths: range) -> list[Prompt]:
    """Return the sentences that have so many syllables and nothing unsaid, without duplicates."""
    prompts: dict[str, Prompt] = {}  # By their phonemes, so that another spelling is a duplicate.
    shared: dict[Diphone, Diphone] = {}  # All prompts share one copy of a diphone, to save memory.
    for sentence in sentences:
        words = [word for item in sentence.items for word in item.pronunciations]
        syllables = sum(len(word.syllables) for word in words)
        if syllables not in lengths or any(item.kind == "foreign" for item in sentence.items):
            continue
        phonemes = phonemes_with_silences(sentence)
        diphones = tuple(shared.setdefault(pair, pair) for pair in set(pairwise(phonemes)))
        text = " ".join(sentence.spoken.split())
        prompts.setdefault(" ".join(phonemes), Prompt(text, syllables, diphones))
    return list(prompts.values())


def diphones_of(prompts: Iterable[Prompt]) -> set[Diphone]:
    """Return the diphones that any of these prompts has."""
    return set().union(*(prompt.diphones for prompt in prompts))


def greedy_cover(prompts: list[Prompt]) -> Iterator[Prompt]:
    """Yield the prompt that adds the most diphones, again and again until none is missing.

    A tie goes to the shorter prompt, and then to the earlier. The search is lazy: a prompt's gain
    can only fall, so only the one at the top of the heap has to be counted again.
    """
    missing = diphones_of(prompts)
    heap = [(-len(each.diphones), each.syllables, index) for index, each in enumerate(prompts)]
    heapq.heapify(heap)
    while missing:
        negated_gain, syllables, index = heapq.heappop(heap)
        added = missing.intersection(prompts[index].diphones)
        if len(added) == -negated_gain:
            missing -= added
            yield prompts[index]
        elif added:
            heapq.heappush(heap, (-len(added), syllables, index))


def take_syllables(prompts: Iterable[Prompt], syllables: int) -> Iterator[Prompt]:
    """Yield prompts until they have at least so many syllables."""
    for prompt in prompts:
        if syllables <= 0:
            return
        syllables -= prompt.syllables
        yield prompt


def report(script: list[Prompt], prompts: list[Prompt], seed: int) -> None:
    """Print the coverage of the script, and of two random choices that are as long."""
    shuffled = random.Random(seed).sample(prompts, len(prompts))
    script_syllables = sum(prompt.syllables for prompt in script)
    choices = {
        "all usable sentences": prompts,
        "script": script,
        "random, as many sentences": shuffled[: len(script)],
        "random, as many syllables": list(take_syllables(shuffled, script_syllables)),
    }
    total = len(diphones_of(prompts))
    print(f"{'':25}  sentences  syllables  diphones  coverage")
    for name, chosen in choices.items():
        syllables = sum(prompt.syllables for prompt in chosen)
        covered = len(diphones_of(chosen))
        print(f"{name:25}  {len(chosen):9}  {syllables:9}  {covered:8}  {covered / total:8.1%}")


def parse_arguments() -> Namespace:
    """Return the command line's arguments, or exit if they cannot be used."""
    parser = ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("corpus", type=Path, help="plain text in UTF-8")
    parser.add_argument("script", type=Path, help="the file to write, with a sentence on each line")
    parser.add_argument("--lang", default="si", help="the corpus's language (si)")
    parser.add_argument("--min-syllables", type=int, default=10, help="of a sentence (10)")
    parser.add_argument("--max-syllables", type=int, default=50, help="of a sentence (50)")
    parser.add_argument("--max-sentences", type=int, help="stop here, even if diphones are missing")
    parser.add_argument("--seed", type=int, default=0, help="for the random choices (0)")
    arguments = parser.parse_args()
    if not 1 <= arguments.min_syllables <= arguments.max_syllables:
        parser.error("--min-syllables must be from 1 to --max-syllables")
    if arguments.max_sentences is not None and arguments.max_sentences < 1:
        parser.error("--max-sentences must be at least 1")
    if arguments.script.exists() and arguments.script.samefile(arguments.corpus):
        parser.error("the script would overwrite the corpus")
    return arguments


def main() -> None:
    """Write the script, and report its coverage."""
    arguments = parse_arguments()
    shortest, longest = arguments.min_syllables, arguments.max_syllables
    g2p = Phonemizer(arguments.lang, spelling="standard")
    prompts = find_prompts(read_sentences(arguments.corpus, g2p), range(shortest, longest + 1))
    if not prompts:
        sys.exit(
            f"{arguments.corpus}: no sentence has {shortest} to {longest} syllables"
            " and nothing unsaid; check --lang"
        )
    script = list(islice(greedy_cover(prompts), arguments.max_sentences))
    arguments.script.write_text("".join(f"{prompt.text}\n" for prompt in script), "utf-8")
    report(script, prompts, arguments.seed)


if __name__ == "__main__":
    try:
        main()
    except (G2PError, OSError) as error:
        sys.exit(str(error))
