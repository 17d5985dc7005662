"""Counts the words of a language's public text, and the pairs of them that stand side by side."""

import os
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from wordfreq import available_languages, get_frequency_dict

from sinhala_g2p._native.transliteration import NO_WORD, NUMBER
from sinhala_g2p.conversion.typing_model import typing_folder
from sinhala_g2p.files.language_data import read_text
from sinhala_g2p.words.characters import INVISIBLE, ZERO_WIDTH_JOINER
from sinhala_g2p.words.language import Language
from tools.public_data import read_news, read_public

# The weight of each text beside the news. People type of more than news, so the others get more.
TEXT_WEIGHTS = {"press-releases": 1, "ntrex": 2, "wikipedia": 3, "tts-prompts": 3}
WORDFREQ_WEIGHT = 2  # That of wordfreq's list beside all those, if it has the language.
SPOKEN_WEIGHT = 4  # A sentence with an everyday word that news seldom has counts so many times.
MAX_SHARE_OF_MARKER = 2e-4  # Such a word is at most this share of the text.
MARKER_GROUPS = 2  # It is also in one of the first so many groups of `spoken-words.txt`.
# The share of all words that is added to each word of that file, by its group.
SPOKEN_SHARES = (1.5e-3, 1.5e-4, 1.5e-5)

_REMOVE_INVISIBLE = str.maketrans("", "", INVISIBLE.replace(ZERO_WIDTH_JOINER, ""))


class Corpus:
    """The counts of words, and of pairs. A pair can have `NO_WORD`, or start with `NUMBER`."""

    def __init__(self, data: Path, language: Language) -> None:
        self._word = language.script.word
        self._token = re.compile(f"({self._word.pattern})|([0-9])[ -]?|([.,?!])|[^ ]")
        sentences = dict(self._read_sentences(data, language.code))
        plain_counts = Counter(word for text in sentences for word in self._word.findall(text))
        groups = _read_spoken_words(language.code)
        limit = MAX_SHARE_OF_MARKER * plain_counts.total()
        commonest = [word for group in groups[:MARKER_GROUPS] for word in group]
        markers = {word for word in commonest if plain_counts[word] < limit}

        self.words: Counter[str] = Counter()
        self.pairs: Counter[tuple[str, str]] = Counter()
        for text, weight in sentences.items():
            is_spoken = not markers.isdisjoint(self._word.findall(text))
            self._count(text, weight * SPOKEN_WEIGHT if is_spoken else weight)
        total = self.words.total()
        if language.code in available_languages():
            for word, frequency in get_frequency_dict(language.code).items():
                if language.script.is_word(word) and language.script.is_in(word):
                    visible = word.translate(_REMOVE_INVISIBLE)
                    self.words[visible] += round(WORDFREQ_WEIGHT * frequency * total)
        total = self.words.total()
        self.spoken_shares: dict[str, float] = {}
        for group, share in zip(groups, SPOKEN_SHARES, strict=False):
            for word in group:
                self.spoken_shares.setdefault(word, share)
        for word, share in self.spoken_shares.items():
            self.words[word] += round(share * total)

    def _read_sentences(self, data: Path, lang: str) -> Iterator[tuple[str, int]]:
        texts = [(read_news(data, lang), 1)]
        for name, weight in TEXT_WEIGHTS.items():
            path = data / lang / f"text-{name}.txt"
            if path.exists():
                texts.append((read_public(path), weight))
        for text, weight in texts:
            for sentence in re.split(r"\n|(?<=[.?!]) ", unicodedata.normalize("NFC", text)):
                yield sentence.translate(_REMOVE_INVISIBLE), weight

    def _count(self, sentence: str, weight: int) -> None:
        previous = NO_WORD
        for word, digit, stop in self._token.findall(sentence + "."):
            if word:
                self.words[word] += weight
                self.pairs[previous, word] += weight
            elif stop and previous not in (NO_WORD, NUMBER):
                self.pairs[previous, NO_WORD] += weight
            previous = word or (NUMBER if digit else NO_WORD)


def _read_spoken_words(lang: str) -> list[list[str]]:
    text = read_text(os.path.join(typing_folder(lang), "spoken-words.txt"))
    groups = re.sub("#.*\n", "", text).replace("\n ", " ").split("\n\n")
    return [[word for row in group.splitlines() for word in _words_of(row)] for group in groups]


def _words_of(row: str) -> list[str]:
    stems, _, endings = row.partition("|")
    return [stem + ending for stem in stems.split() for ending in endings.split() or [""]]
