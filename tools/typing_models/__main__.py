"""Builds the models that read each language from Latin letters, which takes a few minutes.

python -m tools.typing_models DATA
"""

import re
import unicodedata
from argparse import ArgumentParser
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path

from sinhala_g2p import Phonemizer
from sinhala_g2p._native.transliteration import FEATURE_COUNT, SPOKEN, TypingModel, pack_costs
from sinhala_g2p.conversion.typing_model import (
    ENGLISH_PATH,
    NO_KEYINGS,
    NOTHING,
    VOWEL_SIGN,
    read_costs,
    read_typing_model,
    typing_folder,
)
from sinhala_g2p.files.language_data import language_codes, read_rows
from sinhala_g2p.words.language import Language, load_language
from tools.public_data import read_public
from tools.typing_models.channel import ChannelModel, Example, Habit
from tools.typing_models.corpus import Corpus
from tools.typing_models.english import english_costs
from tools.typing_models.ngrams import make_ngrams
from tools.typing_models.pairs import choose_pairs
from tools.typing_models.reranker import (
    Candidate,
    TypedSentence,
    find_choices,
    train_reranker,
)
from tools.typing_models.units import INHERENT_VOWEL, Units

# With these, a language's files and the English costs take just under 3 MB.
NODE_COUNT = 298_000
PAIR_COUNT = 50_000
SLOTS_PER_KEY = 1.4
MIN_SLOTS = 1024
# Typed text is not the text that was counted, so its common words are taken to be less common.
COUNT_EXPONENT = 0.8
FOLD_COUNT = 4
# A spoken word is a sign of chat if it is so many times as common there as in the typed sentences.
MIN_CHAT_RATIO = 3

_UNITS_HEADER = "# tools/typing_models writes this file.\n# spelling\trole\tthe ways to type it\n"


def read_words(data: Path, lang: str) -> Iterator[tuple[str, str, int]]:
    """Yield each romanised word of the training list, its own spelling and its count."""
    for row in read_public(data / lang / "latin-words-train.tsv.xz").splitlines():
        typed, word, count = row.split("\t")
        yield typed, word, int(count)


def pairs_of_sentences(rows: Iterable[str]) -> Iterator[tuple[str, str, int]]:
    """Yield the words of the sentences that have as many on both sides."""
    for row in rows:
        typed, written = (re.sub(r"[!-@\[-`{-~]", "", side).split() for side in row.split("\t"))
        if len(typed) == len(written):
            for typed_word, word in zip(typed, written, strict=True):
                yield typed_word, word, 1


def make_examples(pairs: Iterable[tuple[str, str, int]], units: Units) -> Counter[Example]:
    examples: Counter[Example] = Counter()
    for typed, word, count in pairs:
        encoded = units.encode(unicodedata.normalize("NFC", word))
        is_typed = typed.isascii() and typed.isalpha()
        if encoded and is_typed and len(encoded) / 2 <= len(typed) <= 2 * len(encoded):
            examples[Example(typed.lower(), encoded)] += count
    return examples


def learn_channel(examples: Mapping[Example, int], units: Units, lang: str) -> ChannelModel:
    habits = [
        Habit(units.number(unit.replace(NOTHING, "")), typed.replace(NOTHING, ""), float(share))
        for unit, typed, share in read_rows(f"{typing_folder(lang)}/habits.tsv", columns=3)
    ]
    return ChannelModel(examples, read_seeds(units, lang), habits)


def read_seeds(units: Units, lang: str) -> dict[str, str]:
    """Return each unit's letters in ISO 15919, without their accents."""
    rows = load_language(lang).rows("spellings/iso15919.tsv")
    roman = {row[0].removeprefix("◌"): row[1] for row in rows} | {INHERENT_VOWEL: "a"}
    seeds = {}
    for number, spelling in enumerate(units.spellings):
        letters = unicodedata.normalize("NFD", roman.get(spelling[-1:], "")).replace("æ", "e")
        seeds[chr(number)] = letters.encode("ascii", "ignore").decode()
    return seeds


def write_channel(folder: Path, units: Units, channel: ChannelModel) -> None:
    rows = []
    for number, spelling in enumerate(units.spellings):
        keyings = " ".join(typed or NOTHING for typed in channel.keyings(chr(number)))
        rows.append(
            f"{spelling or NOTHING}\t{units.role_of(chr(number))}\t{keyings or NO_KEYINGS}\n"
        )
    (folder / "units.tsv").write_bytes((_UNITS_HEADER + "".join(rows)).encode())
    (folder / "channel.weights").write_bytes(channel.pack(units))


def write_ngrams(
    folder: Path, units: Units, counts: Mapping[str, int], examples: Iterable[Example]
) -> None:
    damped = {
        encoded: count**COUNT_EXPONENT
        for word, count in counts.items()
        if (encoded := units.encode(word))
    }
    listed = sorted({example.units for example in examples})
    (folder / "ngrams.weights").write_bytes(
        make_ngrams(damped, listed, len(units.spellings), NODE_COUNT)
    )


def find_signs_of_chat(corpus: Corpus, sentences: Iterable[TypedSentence]) -> list[str]:
    counts = Counter(word for sentence in sentences for word in sentence.words)
    total = counts.total()
    shares = corpus.spoken_shares
    return [word for word in shares if shares[word] > MIN_CHAT_RATIO * counts[word] / total]


def write_pairs(
    folder: Path, units: Units, channel: ChannelModel, corpus: Corpus, signs_of_chat: Sequence[str]
) -> None:
    def outline_of(word: str) -> str:
        """Return the first letters of how a word's consonants are usually typed."""
        consonants = [u for u in units.encode(word) or "" if units.role_of(u) != VOWEL_SIGN]
        return "".join(typed[:1] for unit in consonants for typed in channel.keyings(unit)[:1])

    pairs = choose_pairs(corpus.words, corpus.pairs, outline_of, PAIR_COUNT - len(signs_of_chat))
    pairs.update({(SPOKEN, word): 0 for word in signs_of_chat})
    (folder / "pairs.weights").write_bytes(pack_table(pairs))


def pack_table(costs: Mapping[tuple[str, str], int] | Mapping[str | tuple[str, str], int]) -> bytes:
    return pack_costs(dict(costs.items()), max(round(len(costs) * SLOTS_PER_KEY), MIN_SLOTS))


def read_first_pass(folder: Path) -> TypingModel:
    """Return the model in a folder, which is given a reranker that changes nothing."""
    (folder / "reranker.weights").write_bytes(bytes(FEATURE_COUNT))
    return read_typing_model(str(folder), read_costs(str(folder)))


def parse_sentence(row: str, language: Language) -> TypedSentence:
    typed, written = row.split("\t")
    return TypedSentence(typed, language.script.word.findall(unicodedata.normalize("NFC", written)))


def build(data: Path, language: Language, folder: Path) -> None:
    corpus = Corpus(data, language)
    units = Units(corpus.words)
    words = list(read_words(data, language.code))
    rows = read_public(data / language.code / "latin-sentences-train.tsv.xz").splitlines()
    sentences = [parse_sentence(row, language) for row in rows]
    examples = make_examples([*words, *pairs_of_sentences(rows)], units)
    channel = learn_channel(examples, units, language.code)
    write_channel(folder, units, channel)
    write_pairs(folder, units, channel, corpus, find_signs_of_chat(corpus, sentences))

    # The reranker must see the errors that the n-grams make on sentences that they have not seen.
    say = cache(Phonemizer(language.code, respell=False).phonemize)
    choices: list[list[Candidate]] = []
    for fold in range(FOLD_COUNT):
        other_rows = [row for index, row in enumerate(rows) if index % FOLD_COUNT != fold]
        other_examples = make_examples([*words, *pairs_of_sentences(other_rows)], units)
        write_ngrams(folder, units, corpus.words, other_examples)
        choices += find_choices(read_first_pass(folder), sentences[fold::FOLD_COUNT], say)
    write_ngrams(folder, units, corpus.words, examples)
    (folder / "reranker.weights").write_bytes(train_reranker(choices))


def main() -> None:
    parser = ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", type=Path, help="the folder of public data")
    data = parser.parse_args().data
    Path(ENGLISH_PATH).write_bytes(pack_table(english_costs()))
    for language in map(load_language, language_codes()):
        if "typing" in language.settings:
            build(data, language, Path(typing_folder(language.code)))


if __name__ == "__main__":
    main()
