"""Reads and writes Parquet a batch of rows at a time. Only the column of text is looked into."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO, Any, NamedTuple

from sinhala_g2p.corpus.archives import DamagedError
from sinhala_g2p.corpus.blocks import Block, Result
from sinhala_g2p.corpus.selection import Selection
from sinhala_g2p.errors import G2PError, needing_extra
from sinhala_g2p.words.files import MEBIBYTE


@contextmanager
def _importing_lightly() -> Iterator[None]:
    """A cluster's worker is left as it is, since it may have other users."""
    is_ours = not {"distributed", "numpy"} & sys.modules.keys()
    if is_ours:
        # Arrow's own allocator would hold on to several times the memory that is in use.
        os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
        # Arrow does without NumPy if it must, which would take as long to import as Arrow does.
        sys.modules["numpy"] = None  # type: ignore[assignment]
    try:
        yield
    finally:
        if is_ours:
            del sys.modules["numpy"]


with needing_extra("parquet", "Parquet"), _importing_lightly():
    import pyarrow as pa
    import pyarrow.parquet as pq

BATCH = MEBIBYTE // 2
MOST_ROWS = 1024  # A file does not show how large rows that repeat one another will be.
ROW_GROUP = 4 * MEBIBYTE
_CODECS = {"UNCOMPRESSED": "NONE", "LZ4_RAW": "LZ4", "UNKNOWN": "LZ4"}


class Batch(NamedTuple):
    rows: Any
    texts: Any  # The column, as plain strings.
    codec: str


def read_blocks(
    path: str, location: str, field: str, on_read: Callable[[int], object]
) -> Iterator[Block]:
    """The first has no rows, so that even a file with none gives its schema."""
    try:
        with pq.ParquetFile(
            location, pre_buffer=False, buffer_size=MEBIBYTE, page_checksum_verification=True
        ) as file:
            schema, metadata, line = file.schema_arrow, file.metadata, 1
            _check_field(schema, field)
            groups = list(map(metadata.row_group, range(metadata.num_row_groups)))
            codec = groups[0].column(0).compression if groups else "SNAPPY"
            codec, size = _CODECS.get(codec, codec), os.path.getsize(location)
            empty = [pa.nulls(0, each.type) for each in schema]
            yield _block(path, line, pa.RecordBatch.from_arrays(empty, schema=schema), field, codec)
            for number, group in enumerate(groups):
                count = BATCH * group.num_rows // max(1, group.total_byte_size)
                count = min(max(1, count), MOST_ROWS)
                for rows in file.iter_batches(count, [number], use_threads=False):
                    on_read(size * len(rows) // metadata.num_rows)
                    yield _block(path, line, rows, field, codec)
                    line += len(rows)
            if line - 1 != metadata.num_rows:
                raise DamagedError("the Parquet file is damaged (rows are missing)")
    except (pa.ArrowException, OSError, UnicodeDecodeError) as error:
        reason = str(error).strip().partition("\n")[0]
        raise DamagedError(f"the Parquet file is damaged or cut off ({reason})") from None


def _check_field(schema: Any, field: str) -> None:
    if schema.names.count(field) != 1:
        raise G2PError(f"no single field {field!r}; there are {', '.join(schema.names[:10])}")
    if not _is_text(kind := schema.field(field).type) and not pa.types.is_null(kind):
        raise G2PError(f"the field {field!r} is not a string, but {kind}")


def _is_text(kind: Any) -> bool:
    kind = kind.value_type if pa.types.is_dictionary(kind) else kind
    return str(kind) in ("string", "large_string", "string_view", "binary", "large_binary")


def _block(path: str, line: int, rows: Any, field: str, codec: str) -> Block:
    texts = rows.column(field)
    if texts.type != pa.string():  # By way of bytes, so that a job finds any that are not UTF-8.
        texts = texts.cast(pa.binary())
    texts = pa.concat_arrays([texts])  # Now its buffers start at its first row.
    _, offsets, data = texts.buffers()
    offsets = offsets.to_pybytes()[: 4 * len(texts) + 4] if len(texts) else bytes(4)
    data = data.to_pybytes()[: memoryview(offsets).cast("i")[-1]] if data else b""
    return Block(path, line, data, len(rows), offsets=offsets, batch=Batch(rows, texts, codec))


class Writer:
    """Writes rows with their results, compressed as the first that it is given were."""

    def __init__(self, file: IO[bytes], selection: Selection) -> None:
        self._file, self._field = file, selection.field
        self._into = selection.into or selection.field
        self._writer: Any = None
        self._held: list[Any] = []
        self._size = 0

    def write(self, path: str, batch: Batch, result: Result) -> None:
        rows = self._filled(batch, result)
        if self._writer is None:
            # For long texts that never repeat, a dictionary and statistics only take time.
            others = [name for name in rows.schema.names if name not in (self._field, self._into)]
            self._writer = pq.ParquetWriter(
                self._file,
                rows.schema,
                compression=batch.codec,
                use_dictionary=others,
                write_statistics=others,
                write_page_checksum=True,
            )
        if not rows.schema.equals(self._writer.schema):
            raise G2PError(f"{path}: its columns differ from the first file's; write to a folder")
        self._held.append(rows)
        self._size += rows.get_total_buffer_size()
        if self._size > ROW_GROUP:
            self.flush()

    def _filled(self, batch: Batch, result: Result) -> Any:
        rows, schema = batch.rows, batch.rows.schema
        buffers = [batch.texts.buffers()[0], *map(pa.py_buffer, (result.offsets, result.output))]
        results = pa.Array.from_buffers(pa.string(), len(rows), buffers)
        index = schema.get_field_index(self._into)
        kind = schema.field(self._field).type
        field = pa.field(self._into, kind if _is_text(kind) else pa.string())
        if index >= 0 and self._into == self._field:
            field = schema.field(index)
        if pa.types.is_null(field.type):
            return rows
        if field.type != results.type:
            is_coded = pa.types.is_dictionary(field.type)
            results = results.cast(field.type.value_type if is_coded else field.type)
            results = results.dictionary_encode().cast(field.type) if is_coded else results
        if index < 0:
            return rows.append_column(field, results)
        return rows.set_column(index, field, results)

    def flush(self) -> None:
        if any(map(len, self._held)):
            self._writer.write_table(pa.Table.from_batches(self._held))
        self._held, self._size = [], 0

    def close(self) -> None:
        if self._writer is not None:
            self._writer.close()
