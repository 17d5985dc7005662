"""Adds a column to the copies of the schema that other programs keep under keys in the footer.

Spark, for one, trusts its own copy, and does not see a column that the copy lacks.
"""

import base64
import json
import re
import warnings
from collections.abc import Callable
from typing import Any

from sinhala_g2p.corpus.records.parquet.arrow import pa

FooterKeys = dict[bytes, bytes | None]

_ARROW = b"ARROW:schema"
_PANDAS = b"pandas"
_SPARK_VERSION = b"org.apache.spark.version"
# These tell Spark or Hive which calendar and time zone the stored dates and times are in.
_CALENDAR_KEYS = (
    b"org.apache.spark.legacyDateTime",
    b"org.apache.spark.legacyINT96",
    b"org.apache.spark.timeZone",
    b"writer.date.proleptic",
    b"writer.time.zone",
    b"writer.zone.conversion.legacy",
)
# The key of a schema that cannot be edited here, such as Iceberg's or Protocol Buffers'.
_SCHEMA_KEY = re.compile(rb"(?i)(schema|descriptor)$")


def add_field(path: str, keys: FooterKeys, field: Any) -> FooterKeys:
    """Return the keys with an Arrow field in each schema, in place of any that has its name."""
    edited = dict(keys)
    for key, value in keys.items():
        if not value or not (key in _EDITORS or _SCHEMA_KEY.search(key)):
            continue
        schema = _edit_arrow(value, field) if key == _ARROW else _edit_json(key, value, field)
        if schema is not None:
            edited[key] = schema
        else:
            warnings.warn(
                f"{path}: the schema under the footer key {_quote_key(key)} cannot be updated, "
                f"so a program that relies on it may not see the column {field.name!r}",
                stacklevel=1,
            )
    return edited


def find_calendar_conflict(first: FooterKeys, other: FooterKeys) -> str | None:
    """Return a key by which two files give different meanings to the same stored date."""
    for key in _CALENDAR_KEYS:
        if (key in first) != (key in other) or first.get(key) != other.get(key):
            return _quote_key(key)
    if _legacy_spark_release(first) != _legacy_spark_release(other):
        return _quote_key(_SPARK_VERSION)
    return None


def _legacy_spark_release(keys: FooterKeys) -> bytes | None:
    """Return the release of Spark that wrote a file, if it used the Julian calendar unasked."""
    match = re.match(rb"[12]\.|3\.0\.", keys.get(_SPARK_VERSION) or b"")
    return match.group() if match else None


def warn_of_lost_keys(path: str, first: FooterKeys, other: FooterKeys) -> None:
    """Name the keys of a later input that an output with the first input's keys will lack."""
    # These two describe only the columns, which are the same, and the number of rows.
    lost = [
        _quote_key(key)
        for key, value in other.items()
        if key not in (_ARROW, _PANDAS) and (key not in first or first[key] != value)
    ]
    if lost:
        warnings.warn(
            f"{path}: the output has the first file's footer, and not this file's "
            f"{', '.join(lost)}; to keep each, write to a folder",
            stacklevel=1,
        )


def _quote_key(key: bytes) -> str:
    return repr(key.decode(errors="replace"))


def _edit_arrow(value: bytes, field: Any) -> bytes | None:
    """Return Arrow's serialised schema with the field added, or None if it cannot be read."""
    try:
        schema = pa.ipc.read_schema(pa.py_buffer(base64.b64decode(value)))
    except (ValueError, OSError, pa.ArrowException):
        return None
    index = schema.get_field_index(field.name)
    schema = schema.append(field) if index < 0 else schema.set(index, field)
    if inner := schema.metadata:  # Arrow reads the other keys from this copy of them.
        edited = {key: _edit_json(key, text, field) or text for key, text in inner.items()}
        schema = schema.with_metadata(edited)
    return base64.b64encode(schema.serialize())


def _edit_json(key: bytes, value: bytes, field: Any) -> bytes | None:
    """Return a schema in JSON with the field added, or None if its form is not a known one."""
    if key not in _EDITORS:
        return None
    try:
        document = json.loads(value)
        _EDITORS[key](document, field)
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return None
    return json.dumps(document).encode()


def is_binary(field: Any) -> bool:
    """Return whether an Arrow field holds bytes, as opposed to strings."""
    return "binary" in str(field.type)


def _put_entry(entries: list[Any], entry: dict[str, Any], name_key: str = "name") -> None:
    """Put an entry in place of the one that has its name, or else at the end."""
    for index, old in enumerate(entries):
        if old.get(name_key, old["name"]) == entry[name_key]:
            entries[index] = entry
            return
    entries.append(entry)


def _edit_spark(schema: Any, field: Any) -> None:
    type_name = "binary" if is_binary(field) else "string"
    _put_entry(
        schema["fields"], {"name": field.name, "type": type_name, "nullable": True, "metadata": {}}
    )


def _edit_avro(schema: Any, field: Any) -> None:
    if not re.fullmatch(r"(?a)[A-Za-z_]\w*", field.name):
        raise ValueError("Avro does not allow this name")
    type_name = "bytes" if is_binary(field) else "string"
    _put_entry(schema["fields"], {"name": field.name, "type": ["null", type_name], "default": None})


def _edit_pandas(schema: Any, field: Any) -> None:
    entry = {
        "name": field.name,
        "field_name": field.name,
        "pandas_type": "bytes" if is_binary(field) else "unicode",
        "numpy_type": "object",
        "metadata": None,
    }
    _put_entry(schema["columns"], entry, "field_name")


def _edit_hugging_face(schema: Any, field: Any) -> None:
    if features := schema.get("info", {}).get("features"):
        features[field.name] = {"dtype": str(field.type), "_type": "Value"}


# For each key whose schema is JSON, the function that adds a field to the parsed schema.
_EDITORS: dict[bytes, Callable[[Any, Any], None]] = {
    b"org.apache.spark.sql.parquet.row.metadata": _edit_spark,
    b"parquet.avro.schema": _edit_avro,
    b"avro.schema": _edit_avro,
    _PANDAS: _edit_pandas,
    b"huggingface": _edit_hugging_face,
}
