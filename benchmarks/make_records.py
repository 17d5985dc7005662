"""Puts each line of a text into a record, as a web corpus has it.

python benchmarks/make_records.py TEXT KIND
"""

import argparse
import csv
import json
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path

RECORD_KINDS = ["jsonl", "escaped.jsonl", "parquet", "csv"]
FIELD_OPTIONS = "--field text --into phonemes"
COLUMN_OPTIONS = "--column text --into phonemes"
ROW_GROUP_SIZE = 100_000
LINES_PER_URL = 9

Record = dict[str, object]


def write_records(lines: Iterable[str], kind: str, folder: Path) -> Path:
    """Write a file of one of the `RECORD_KINDS` in a folder, and return its path."""
    path = folder / f"records.{kind}"
    records = (
        {"id": number, "url": f"news/{number // LINES_PER_URL}", "text": line}
        for number, line in enumerate(lines)
    )
    if kind == "parquet":
        _write_parquet(records, path)
    elif kind == "csv":
        _write_csv(records, path)
    else:
        _write_json_lines(records, path, ensure_ascii="escaped" in kind)
    return path


def _write_json_lines(records: Iterator[Record], path: Path, *, ensure_ascii: bool) -> None:
    with path.open("w", encoding="utf-8") as file:
        for record in records:
            print(json.dumps(record, ensure_ascii=ensure_ascii), file=file)


def _write_csv(records: Iterator[Record], path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, ["id", "url", "text"])
        writer.writeheader()
        writer.writerows(records)


def _write_parquet(records: Iterator[Record], path: Path) -> None:
    import pyarrow as pa
    import pyarrow.parquet as pq

    schema = pa.schema({"id": pa.int64(), "url": pa.string(), "text": pa.string()})
    with pq.ParquetWriter(path, schema) as writer:
        while rows := list(islice(records, ROW_GROUP_SIZE)):
            writer.write_table(pa.Table.from_pylist(rows, schema))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("text", type=Path)
    parser.add_argument("kind", choices=RECORD_KINDS)
    options = parser.parse_args()
    with options.text.open(encoding="utf-8") as file:
        lines = (line.removesuffix("\n") for line in file)
        write_records(lines, options.kind, options.text.parent)


if __name__ == "__main__":
    main()
