"""JSON Lines."""

import json
import re

_LINE_BREAKS = str.maketrans({c: f"\\u{ord(c):04x}" for c in "\x85\u2028\u2029"})
_SURROGATE = re.compile("[\ud800-\udfff]")


def dump_json(value: object) -> str:
    """On one line for every reader, and always valid as UTF-8."""
    text = json.dumps(value, ensure_ascii=False).translate(_LINE_BREAKS)
    return _SURROGATE.sub(lambda match: f"\\u{ord(match[0]):04x}", text)
