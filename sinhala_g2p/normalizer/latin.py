"""Recognises the Latin script that can be said: acronyms, Roman numerals and addresses."""

import re

from sinhala_g2p.normalizer.cursor import Cursor
from sinhala_g2p.normalizer.expressions import Digits, Number, Reading
from sinhala_g2p.normalizer.grammar import GAP
from sinhala_g2p.normalizer.numbers import read_value

LONGEST_ACRONYM = 5  # Unless it has no vowel.

_DOMAIN = r"(?:[a-z0-9][a-z0-9-]{0,62}\.){1,6}"
_PATH = r"(?::\d{2,5})?(?:/(?:[\w./?=&%#+~:@-]{0,2000}[\w/])?)?"
_ADDRESS = re.compile(
    rf"[\w.+-]{{1,64}}@{_DOMAIN}[a-z]{{2,24}}\b"
    rf"|(?:https?://|ftp://|(?=www\.)){_DOMAIN}[a-z0-9]{{1,24}}\b{_PATH}"
    rf"|{_DOMAIN}(?:com|org|net|gov|edu|info|io|lk|uk|in|tv)\b{_PATH}",
    re.ASCII | re.IGNORECASE,
)
_ADDRESS_PART = re.compile(r"[A-Za-z]+|[0-9]+|.")
_DOTTED = re.compile(r"(?:[A-Z]\.)+(?:[A-Z](?![A-Za-z]))?")
_ACRONYM = re.compile("([A-Z]+)(['’]?s)?")
_ROMAN = re.compile("(L?X{0,3}|XL)(IX|IV|V?I{0,3})")
_LATIN_WORD_AHEAD = re.compile(f"{GAP}([A-Za-z]?[a-z'’]{{2,}})")
# Roman numerals that are also common acronyms or initials.
_AMBIGUOUS = frozenset(("I", "V", "X", "IV", "VI", "XI", "XX", "XXX"))


def read_address(cursor: Cursor, start: int) -> Reading | None:
    text, grammar = cursor.text, cursor.grammar
    address = _ADDRESS.match(text, start)
    if not address:
        return None
    names = grammar.names["symbol"] | grammar.names["address"]
    words = []
    for part in _ADDRESS_PART.findall(address[0].split("://", 1)[-1].rstrip("/")):
        own = grammar.own_abbreviations.find(part, 0)
        if own and own[1] == len(part):
            words.append(own[0])
        elif part.lower() in names:
            words.append(names[part.lower()])
        elif part.isdecimal():
            is_short = len(part) < 5 and part[0] != "0"
            words.append(grammar.wording.say(Number(int(part)) if is_short else Digits(part)))
        elif part.isalpha():
            words.append(_spell(cursor, part))
    return Reading(start, address.end(), "address", " ".join(words))


def read_latin(cursor: Cursor, word: re.Match[str]) -> Reading | None:
    text, written = cursor.text, word[0]
    start, end = word.span()
    if len(written) > 1 and not (written[1].isupper() and written[0].isupper()):
        return None
    if roman := _read_roman(cursor, word):
        return roman
    if len(written) == 1:
        if not written.isascii():
            return None
        if dotted := _DOTTED.match(text, start):
            written, end = dotted[0].replace(".", ""), dotted.end()
        elif not _is_lone_letter(cursor, start, end):
            return None
        elif text.startswith(".", end):  # Its name and a dot would be taken for an initial.
            end += 1
    else:
        acronym = _ACRONYM.fullmatch(written)
        if not acronym or (len(acronym[1]) > LONGEST_ACRONYM and re.search("[AEIOU]", written)):
            return None
        written = acronym[1] + ("s" if acronym[2] else "")
    spoken = _spell(cursor, written)
    following = cursor.following(end)
    suffix = cursor.grammar.suffixes.get(following.key)
    if suffix and following.is_glued and not following.bracket:
        spoken, end = cursor.grammar.wording.inflect(spoken, following.word, suffix), following.end
    return Reading(start, end, "letters", spoken)


def _is_lone_letter(cursor: Cursor, start: int, end: int) -> bool:
    """Whether a single letter is a label, and not a word of English or a slip of the keys."""
    text, letters = cursor.text, cursor.grammar.script.letters
    if text[start].islower() and (
        text[start - 1 : start] in letters or text[end : end + 1] in letters
    ):
        return False
    if text[start] not in "AIa" or text[end : end + 1].isdecimal():
        return True
    ahead = _LATIN_WORD_AHEAD.match(text, end)
    if ahead and not cursor.grammar.abbreviations.find(text, ahead.start(1)):
        return False
    return not (cursor.last and cursor.last.kind == "foreign")


def _read_roman(cursor: Cursor, word: re.Match[str]) -> Reading | None:
    numeral = _ROMAN.fullmatch(word[0])
    if not numeral:
        return None
    if word[0] in _AMBIGUOUS or "L" in word[0]:
        roles = cursor.following(word.end()).roles | cursor.before()[0]
        if "roman" not in roles and ("ordinal" not in roles or "plain" in roles):
            return None
    digits = [{"I": 1, "V": 5, "X": 10, "L": 50}[letter] for letter in word[0]]
    value = sum(-a if a < b else a for a, b in zip(digits, [*digits[1:], 0], strict=True))
    return read_value(cursor, word.start(), word.end(), value)


def _spell(cursor: Cursor, letters: str) -> str:
    names = cursor.grammar.names["letter"]
    return " ".join([names[letter] for letter in letters.upper()])
