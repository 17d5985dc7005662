"""Recognises a file's type from its start, whatever its name.

A workbook or a PDF that was read as plain text would give nonsense, so each type that users are
likely to try gets an error that says what to do. The subtitles that we can read are found here too.
"""

import re

PARQUET = b"PAR1\x15"  # The magic number, and the first byte of a page header.
SIGNATURE_SIZE = 512  # This many bytes from the start of a file are enough to recognise it.

_EXPORT = "save or export it as plain text"
_UNPACK = "unpack it first"
_SIGNATURES = {
    b"PK\3\4": f"a zip archive, such as an Excel workbook or a Word document; {_EXPORT}",
    b"\xd0\xcf\x11\xe0": f"an old Excel workbook or Word document; {_EXPORT}",
    b"%PDF-": f"a PDF; {_EXPORT}",
    b"{\\rtf": f"an RTF document; {_EXPORT}",
    b"SQLite format 3\0": f"an SQLite database; {_EXPORT}",
    b"ARROW1\0": "an Arrow file; save it as Parquet or JSON Lines",
    PARQUET: "Parquet, which only --field reads, and only from a file of its own",
    b"7z\xbc\xaf": f"a 7-Zip archive; {_UNPACK}",
    b"Rar!\x1a\7": f"a RAR archive; {_UNPACK}",
    b"\4\x22\x4d\x18": f"an LZ4 archive; {_UNPACK}",
    # A corpus may be compressed, but is recognised only after it has been decompressed.
    b"\x1f\x8b": f"a gzip archive; {_UNPACK}",
    b"BZh91AY&SY": f"a bzip2 archive; {_UNPACK}",
    b"\xfd7zXZ\0": f"an xz archive; {_UNPACK}",
    b"\x28\xb5\x2f\xfd": f"a zstd archive; {_UNPACK}",
}
_TAR = "a tar archive; unpack it and name the folder, or pipe its text in with: tar -xOf"
_TAR_HEADER_SIZE = 512
_TAR_CHECKSUM_FIELD = slice(148, 156)

# An array of objects or of strings. Prose can start with a bracket too, as in `[1] See`.
_JSON_STRING = r'"(?:[^"\\\n]|\\.)*"'
_JSON_OBJECT_START = rf"\{{\s*{_JSON_STRING}\s*:"
_JSON_STRING_ELEMENT = rf'{_JSON_STRING}\s*(?:,\s*["\d]|[\]\s]+(?:,\s*\[|$))'
_JSON_ARRAY = rf"[\[\s]+(?:{_JSON_OBJECT_START}|{_JSON_STRING_ELEMENT})"

# The subtitle formats that we read.
WEBVTT = "WebVTT"
SUBRIP = "SubRip"
SBV = "SBV"
CUE_TIME = r"(?:\d+:)?\d\d?:\d\d?(?:[,.:]\d+)?"
# The timing line of SubRip and WebVTT: `00:00:01,000 --> 00:00:02,500`.
CUE_TIMES = rf"[^\S\n]*{CUE_TIME}[^\S\n]*-+ ?>[^\S\n]*{CUE_TIME}"
# The timing line of SBV: `0:00:01.000,0:00:02.500`.
SBV_TIMES = r"[ \t]*\d+:\d\d:\d\d\.\d+ ?, ?\d+:\d\d:\d\d\.\d+[ \t]*(?![^\r\n])"

# How each subtitle format that we do not read begins. As plain text, its times would be said.
_OTHER_SUBTITLES = {
    "ASS or SSA": r"(?i)(?:;[^\r\n]*[\r\n]+)*\[(?:Script Info|V4\+? Styles|Events)\][ \t]*[\r\n]",
    "SubViewer": r"\[INFORMATION\][ \t]*[\r\n]",
    "MicroDVD": r"\{\d+\}\{\d*\}",
    "LRC": r"(?:\[[a-z#]+:[^\]]*\]\s+)*\[\d\d:\d\d\.\d\d\d?\]",
    "SAMI": r"(?i)<SAMI>",
    "TTML": r"(?:<[?!][^>]*>\s*)*<(?:tt:)?tt\s[^>]*/ttml",
    "Scenarist": r"Scenarist_SCC V",
}
_OTHER_SUBTITLES_INITIALS = ("[", "{", "<", ";", "S")

LOST_LETTERS = (
    "its letters were saved as question marks (????), and cannot be got back; "
    "save the original again as UTF-8"
)
_NON_LATIN_LETTER = r"[^\W\x00-\u036f]"
_MIN_LOST_LETTERS = 5
_MIN_LOST_SHARE = 0.05  # Of all the characters.


def describe_unreadable_type(head: bytes, text: str) -> str | None:
    """Return a message that names a file's type and says what to do, or None if we can read it.

    `head` is the start of the file, and `text` is as much of that as could be decoded.
    """
    for signature, description in _SIGNATURES.items():
        if head.startswith(signature):
            return f"this is {description}"
    if _is_tar(head):
        return f"this is {_TAR}"
    # The tests of the first character spare an ordinary file the time to compile the patterns.
    if text.lstrip().startswith("[") and re.match(_JSON_ARRAY, text):
        return "this is a JSON array; put each element on a line of its own, as with: jq -rc '.[]'"
    start = text[:SIGNATURE_SIZE].lstrip()
    if start.startswith(_OTHER_SUBTITLES_INITIALS):
        for name, pattern in _OTHER_SUBTITLES.items():
            if re.match(pattern, start):
                return f"these are {name} subtitles; convert them to SubRip or WebVTT first"
    return None


def kind_of_subtitles(text: str) -> str:
    """Return the subtitle format of a file that starts with this text, or "" if it has none."""
    lines = iter(text[:SIGNATURE_SIZE].lstrip().splitlines())
    first_line = next(lines, "")
    if first_line.split()[:1] == ["WEBVTT"]:
        return WEBVTT
    if first_line[:1].isdecimal() and re.match(SBV_TIMES, first_line):
        return SBV
    is_cue_number = first_line.strip().isdecimal()
    times = next(lines, "") if is_cue_number else first_line
    if ">" in times and re.match(CUE_TIMES, times):
        return SUBRIP
    return ""


def _is_tar(head: bytes) -> bool:
    """Return whether a file starts with a tar header.

    The oldest tar format has no signature. But every header has a checksum in octal: the sum of
    its bytes, with the checksum's own field counted as spaces.
    """
    if len(head) < _TAR_HEADER_SIZE or b"\0" not in head[:_TAR_HEADER_SIZE]:
        return False
    header = bytearray(head[:_TAR_HEADER_SIZE])
    checksum = header[_TAR_CHECKSUM_FIELD]
    header[_TAR_CHECKSUM_FIELD] = b" " * len(checksum)
    return checksum.strip(b" \0").lstrip(b"0") == b"%o" % sum(header)


def has_lost_letters(text: str) -> bool:
    """Return whether text was saved in a Western code page, which turns other letters into ?.

    Such text has no letter outside the Latin script, and whole words of question marks.
    """
    if "??" not in text or re.search(_NON_LATIN_LETTER, text):
        return False
    lost_words = re.findall(r"(?<![\w?])\?{2,}", text)
    lost_letters = sum(map(len, lost_words))
    return (
        len(lost_words) > 1
        and lost_letters >= _MIN_LOST_LETTERS
        and lost_letters / len(text) > _MIN_LOST_SHARE
    )
