"""Holds what the two XML formats, SSML and PLS, have in common."""

from sinhala_g2p.files.decoding import LINE_SEPARATORS
from sinhala_g2p.files.language_data import character_range
from sinhala_g2p.text.reader import Reader

XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
IPA_ALPHABET = "ipa"

# XML has no way to write these, even as references.
_FORBIDDEN = character_range(0x00, 0x08) + character_range(0x0E, 0x1B) + "\ufffe\uffff"
XML_REPLACEMENTS = {
    **dict.fromkeys(_FORBIDDEN, "\ufffd"),
    **dict.fromkeys("\n\r" + LINE_SEPARATORS, " "),
    "&": "&amp;",
    "<": "&lt;",
    ">": "&gt;",
    '"': "&quot;",
    "'": "&#x27;",
}


def alphabet_attribute(reader: Reader) -> str:
    """Return the name of the phone set. The standards want `x-` before any name but IPA's."""
    phoneset = reader.settings.phoneset
    if phoneset == IPA_ALPHABET:
        return IPA_ALPHABET
    is_plain_name = phoneset.replace("-", "").isalnum()  # Otherwise it is the path of a file.
    return f"x-{phoneset}" if is_plain_name else "x-own"


def language_attribute(reader: Reader) -> str:
    """Return the language's code, or the code for "undetermined" if the model has no language."""
    return reader.language.code or "und"
