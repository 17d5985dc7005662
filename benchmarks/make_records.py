"""Puts each line of a text into a record, as a web corpus has it.

python benchmarks/make_records.py TEXT KIND
"""

import json
import sys
from collections.abc import Iterable
from itertools import islice
from pathlib import Path

RECORDS = ["jsonl", "escaped.jsonl", "parquet"]
INTO = "--field text --into phonemes"
ROW_GROUP = 100_000


def write_records(lines: Iterable[str], kind: str, folder: Path) -> Path:
    path = folder / f"records.{kind}"
    records = ({"id": n, "url": f"news/{n // 9}", "text": line} for n, line in enumerate(lines))
    if kind != "parquet":
        with path.open("w", encoding="utf-8") as file:
            for record in records:
                print(json.dumps(record, ensure_ascii="escaped" in kind), file=file)
        return path
    import pyarrow as pa
    import pyarrow.parquet as pq

    schema = pa.schema({"id": pa.int64(), "url": pa.string(), "text": pa.string()})
    with pq.ParquetWriter(path, schema) as writer:
        while rows := list(islice(records, ROW_GROUP)):
            writer.write_table(pa.Table.from_pylist(rows, schema))
    return path


if __name__ == "__main__":
    text = Path(sys.argv[1])
    with text.open(encoding="utf-8") as file:
        write_records((line.removesuffix("\n") for line in file), sys.argv[2], text.parent)
