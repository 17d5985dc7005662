"""Tells from its start that a file is not the plain text that it was given as, and what it is."""

import re

PARQUET = b"PAR1\x15"
SIGNATURE_SIZE = 512  # The bytes that any signature lies within.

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
    # A corpus may be in one of these, and is looked at after it has been unpacked.
    b"\x1f\x8b": f"a gzip archive; {_UNPACK}",
    b"BZh91AY&SY": f"a bzip2 archive; {_UNPACK}",
    b"\xfd7zXZ\0": f"an xz archive; {_UNPACK}",
    b"\x28\xb5\x2f\xfd": f"a zstd archive; {_UNPACK}",
}
_TAR = "a tar archive; unpack it and name the folder, or pipe its text in with: tar -xOf"
_STRING = r'"(?:[^"\\\n]|\\.)*'
_JSON_ARRAY = rf'[\[\s]+(?:\{{\s*{_STRING}"\s*:|{_STRING}"\s*(?:,\s*["\d]|[\]\s]+(?:,\s*\[|$)))'

WEBVTT, SUBRIP, SBV = "WebVTT", "SubRip", "SBV"
CUE_TIME = r"(?:\d+:)?\d\d?:\d\d?(?:[,.:]\d+)?"
CUE_TIMES = rf"[^\S\n]*{CUE_TIME}[^\S\n]*-+ ?>[^\S\n]*{CUE_TIME}"
SBV_TIMES = r"[ \t]*\d+:\d\d:\d\d\.\d+ ?, ?\d+:\d\d:\d\d\.\d+[ \t]*(?![^\r\n])"
# How each kind of subtitles that we do not read begins. As plain text, its times would be said.
_OTHER_SUBTITLES = {
    "ASS or SSA": r"(?i)(?:;[^\r\n]*[\r\n]+)*\[(?:Script Info|V4\+? Styles|Events)\][ \t]*[\r\n]",
    "SubViewer": r"\[INFORMATION\][ \t]*[\r\n]",
    "MicroDVD": r"\{\d+\}\{\d*\}",
    "LRC": r"(?:\[[a-z#]+:[^\]]*\]\s+)*\[\d\d:\d\d\.\d\d\d?\]",
    "SAMI": r"(?i)<SAMI>",
    "TTML": r"(?:<[?!][^>]*>\s*)*<(?:tt:)?tt\s[^>]*/ttml",
    "Scenarist": r"Scenarist_SCC V",
}

LOST_LETTERS = (
    "its letters were saved as question marks (????), and cannot be got back; "
    "save the original again as UTF-8"
)


def describe_other_kind(head: bytes, text: str) -> str | None:
    """`text` is as much of the head as could be decoded."""
    for signature, kind in _SIGNATURES.items():
        if head.startswith(signature):
            return f"this is {kind}"
    if _is_tar(head):
        return f"this is {_TAR}"
    if text.lstrip().startswith("[") and re.match(_JSON_ARRAY, text):
        return "this is a JSON array; put each element on a line of its own, as with: jq -rc '.[]'"
    start = text[:SIGNATURE_SIZE].lstrip()
    if start[:1] in "[{<;S":  # Compiling the patterns would slow every start.
        for name, pattern in _OTHER_SUBTITLES.items():
            if re.match(pattern, start):
                return f"these are {name} subtitles; convert them to SubRip or WebVTT first"
    return None


def kind_of_subtitles(text: str) -> str:
    """Of a file that starts so, or nothing if it has none."""
    first, second, *_ = [*text[:SIGNATURE_SIZE].lstrip().splitlines(), "", ""]
    if first.split()[:1] == ["WEBVTT"]:
        return WEBVTT
    if first[:1].isdecimal() and re.match(SBV_TIMES, first):
        return SBV
    times = second if first.strip().isdecimal() else first
    return SUBRIP if ">" in times and re.match(CUE_TIMES, times) else ""


def _is_tar(head: bytes) -> bool:
    """The oldest kind has no signature, but all have the sum of the header's bytes, in octal."""
    if len(head) < SIGNATURE_SIZE or b"\0" not in head[:SIGNATURE_SIZE]:
        return False
    total = sum(head[:148]) + sum(b" " * 8) + sum(head[156:SIGNATURE_SIZE])
    return head[148:156].strip(b" \0").lstrip(b"0") == b"%o" % total


def has_lost_letters(text: str) -> bool:
    """A program that saves in a Western code page writes ? for each letter that it lacks."""
    if "??" not in text or re.search(r"[^\W\x00-\u036f]", text):
        return False
    words = re.findall(r"(?<![\w?])\?{2,}", text)
    marks = sum(map(len, words))
    return len(words) > 1 and marks > 4 and 20 * marks > len(text)
