"""Takes from an American dictionary the words to learn from, and the acronyms that it spells."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping

from sinhala_g2p.rules.syntax import LexiconEntry
from sinhala_g2p.words.models.contexts import Output

# An American ending, and the British one that Sri Lanka writes.
_BRITISH = [
    (r"(?<=...)or(?=(s|ed|ing|able|ite|ites|ful|hood|er|ers)?$)", "our"),
    (r"(?<=..[iy])z(?=(e|es|ed|ing|er|ers|ation|ations|ational)$)", "s"),
    (r"(?<=..[tb])er(?=s?$)", "re"),
    (r"(?<=..[ae])l(?=(ed|ing|er|ers|or|ors|ery)$)", "ll"),
    (r"(?<=..en)s(?=es?$)", "c"),
    (r"(?<=[hkpn])e(?=(m[aio]|di|sth))", "ae"),
]


def read_dictionary(lines: Iterable[str]) -> dict[str, Output]:
    """The first pronunciation of each word. A possessive is left to a rule."""
    rows = filter(None, (line.partition("#")[0].split() for line in lines))
    return {word: tuple(phones) for word, *phones in rows if _is_wanted(word)}


def _is_wanted(word: str) -> bool:
    return bool(re.fullmatch(r"[a-z]+('(t|m|d|re|ve|ll))?|[a-z]\.", word))


def find_spelt(dictionary: Mapping[str, Output]) -> set[str]:
    """The entries that are said by the names of their letters, which `a.` to `z.` give."""

    def unstressed(phones: Iterable[str]) -> list[str]:
        return [phone.rstrip("012") for phone in phones]

    return {
        word
        for word, phones in dictionary.items()
        if word.isalpha()
        and unstressed(phones) == unstressed(p for c in word for p in dictionary.get(f"{c}.", ()))
    }


def choose_words(
    dictionary: Mapping[str, Output], is_used: Callable[[str], bool]
) -> Iterator[LexiconEntry]:
    """Those that are said as words, in their British spellings too."""
    spelt = find_spelt(dictionary)
    for word, phones in dictionary.items():
        if (
            word not in spelt
            and re.search("[aeiouy](?!\\.)", word)
            and len(phones) <= len(word) + 2
        ):
            british = {re.sub(old, new, word) for old, new in _BRITISH}.difference(dictionary)
            yield from (
                LexiconEntry(form, phones) for form in [word, *sorted(british)] if is_used(form)
            )
