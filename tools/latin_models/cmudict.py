"""Takes from CMUdict the words to learn from, and the acronyms that it spells out."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping

from sinhala_g2p.rules.lexicon_entry import LexiconEntry
from sinhala_g2p.words.models.contexts import Phonemes

MAX_EXTRA_PHONES = 2  # An entry with more phones beyond its letters is an abbreviation.

# A word, a contraction, or the name of a letter such as `b.`. A possessive is left to a rule.
_WANTED_ENTRY = re.compile(r"[a-z]+('(t|m|d|re|ve|ll))?|[a-z]\.")
_VOWEL_LETTER = re.compile(r"[aeiouy](?!\.)")
# A pattern for some American letters, and the British ones that Sri Lanka writes there.
_BRITISH_SPELLINGS = [
    (r"(?<=...)or(?=(s|ed|ing|able|ite|ites|ful|hood|er|ers)?$)", "our"),
    (r"(?<=..[iy])z(?=(e|es|ed|ing|er|ers|ation|ations|ational)$)", "s"),
    (r"(?<=..[tb])er(?=s?$)", "re"),
    (r"(?<=..[ae])l(?=(ed|ing|er|ers|or|ors|ery)$)", "ll"),
    (r"(?<=..en)s(?=es?$)", "c"),
    (r"(?<=[hkpn])e(?=(m[aio]|di|sth))", "ae"),
]


def read_dictionary(lines: Iterable[str]) -> dict[str, Phonemes]:
    """Return the first pronunciation of each word. The others are marked, as in `bass(2)`."""
    dictionary = {}
    for line in lines:
        row, _, _comment = line.partition("#")
        if row.strip():
            word, *phones = row.split()
            if _WANTED_ENTRY.fullmatch(word):
                dictionary[word] = tuple(phones)
    return dictionary


def find_acronyms(dictionary: Mapping[str, Phonemes]) -> set[str]:
    """Return the entries that are said by the names of their letters, which `a.` to `z.` give."""
    acronyms = set()
    for word, phones in dictionary.items():
        spelt_out = [phone for letter in word for phone in dictionary.get(f"{letter}.", ())]
        if word.isalpha() and _without_stress(phones) == _without_stress(spelt_out):
            acronyms.add(word)
    return acronyms


def _without_stress(phones: Iterable[str]) -> list[str]:
    return [phone.rstrip("012") for phone in phones]


def select_words(
    dictionary: Mapping[str, Phonemes], is_common: Callable[[str], bool]
) -> Iterator[LexiconEntry]:
    """Yield the common entries that are said as words, in their British spellings too."""
    acronyms = find_acronyms(dictionary)
    for word, phones in dictionary.items():
        is_abbreviation = len(phones) > len(word) + MAX_EXTRA_PHONES
        if word in acronyms or is_abbreviation or not _VOWEL_LETTER.search(word):
            continue
        british = {re.sub(pattern, letters, word) for pattern, letters in _BRITISH_SPELLINGS}
        for spelling in [word, *sorted(british.difference(dictionary))]:
            if is_common(spelling):
                yield LexiconEntry(spelling, phones)
