"""Writes the row groups of Parquet inputs to one output, each with its column of results."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any, NamedTuple

from sinhala_g2p.corpus.blocks import Result
from sinhala_g2p.corpus.records.parquet.arrow import pa
from sinhala_g2p.corpus.records.parquet.chunks import Chunk, Copier, Output, ResultEncoder
from sinhala_g2p.corpus.records.parquet.footer import MAGIC, Footer, encode_footer, stamp_of
from sinhala_g2p.corpus.records.parquet.reader import Batch, Group
from sinhala_g2p.corpus.records.parquet.schema import OutputSchema
from sinhala_g2p.corpus.records.parquet.structs import (
    ColumnChunk,
    ColumnMetaData,
    FileMetaData,
    RowGroup,
)
from sinhala_g2p.corpus.records.parquet.thrift import BINARY, STRUCT, List, Struct
from sinhala_g2p.corpus.selection import TextSelector
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.compression import DamagedFileError


class _WrittenGroup(NamedTuple):
    struct: Struct
    chunks: list[Chunk]


class Writer:
    """Writes one Parquet file. A row group whose batches stop early is left out of the footer."""

    def __init__(self, file: IO[bytes], selection: TextSelector) -> None:
        self._output = Output(file)
        self._field = selection.field or ""
        self._into = selection.into or self._field
        self._schema: OutputSchema | None = None
        self._current: _GroupWriter | None = None
        self._groups: list[_WrittenGroup] = []
        self._is_complete = False

    def write(self, path: str, batch: Batch, result: Result) -> None:
        """Take the results of the next batch."""
        if self._schema is None:
            self._schema = OutputSchema(path, batch.footer, self._field, self._into)
            self._output.write(MAGIC)
        elif batch.group is None:
            self._schema.admit(path, batch.footer)
        if batch.group is None:
            self._drop_unfinished_group()
            return
        if self._current is None:
            self._current = _GroupWriter(
                self._output, self._schema, path, batch.footer, batch.group
            )
        self._current.add(_make_results(batch, result))
        if self._current.rows_left == 0:
            self._groups.append(self._current.finish())
            self._current = None

    def flush(self) -> None:
        """Mark the end of the input."""
        self._drop_unfinished_group()
        self._is_complete = True

    def _drop_unfinished_group(self) -> None:
        if self._current is not None:
            rows = self._current.group.struct[RowGroup.NUM_ROWS]
            message = f"the row group with the fault is left out whole ({rows:,} rows)"
            warnings.warn(f"{self._current.path}: {message}", stacklevel=1)
            self._current = None

    def close(self) -> None:
        """Write the footer, but only after `flush`, so that a failed run leaves no valid file."""
        schema, self._schema = self._schema, None
        if schema is None or not self._is_complete:
            return
        chunks = [chunk for group in self._groups for chunk in group.chunks]
        for chunk in chunks:
            chunk.write_column_index(self._output)
        for chunk in chunks:
            chunk.write_offset_index(self._output)
        groups = [group.struct for group in self._groups]
        schema.footer[FileMetaData.ROW_GROUPS] = List(STRUCT, groups)
        schema.footer[FileMetaData.NUM_ROWS] = sum(group[RowGroup.NUM_ROWS] for group in groups)
        self._output.write(encode_footer(schema.footer))


def _make_results(batch: Batch, result: Result) -> Any:
    """Return a batch's results as an Arrow array, with a null wherever the text is null."""
    if not result.offsets:  # The text was too long to be read, and passes through.
        return batch.texts
    validity = batch.texts.buffers()[0]
    buffers = [validity, pa.py_buffer(result.offsets), pa.py_buffer(result.output)]
    return pa.Array.from_buffers(pa.binary(), len(batch.texts), buffers)


class _GroupWriter:
    """Writes a row group in the schema's order: copied chunks, the results, and more copies."""

    def __init__(
        self, output: Output, schema: OutputSchema, path: str, footer: Footer, group: Group
    ) -> None:
        self._output, self._schema, self.path, self._footer = output, schema, path, footer
        self.group, self.rows_left = group, group.struct[RowGroup.NUM_ROWS]
        self._old_chunks = group.struct.list_of(RowGroup.COLUMNS)
        with self._open_input() as copier:
            self._chunks = [self._copy(copier, leaf) for leaf in range(schema.replaced.start)]
        codec = self._old_chunks[schema.text_leaf][ColumnChunk.META_DATA][ColumnMetaData.CODEC]
        self._encoder = ResultEncoder(output, schema.name, codec, is_nullable=schema.is_nullable)

    def add(self, results: Any) -> None:
        self.rows_left -= len(results)
        if not self._schema.is_unchanged:
            self._encoder.add(results)

    def finish(self) -> _WrittenGroup:
        chunks, replaced = self._chunks, self._schema.replaced
        with self._open_input() as copier:
            if self._schema.is_unchanged:
                chunks.append(self._copy(copier, replaced.start))
            else:
                # A reader can skip pages only if every column has an offset index.
                is_indexed = any(ColumnChunk.OFFSET_INDEX_OFFSET in old for old in self._old_chunks)
                chunks.append(self._encoder.finish(with_offset_index=is_indexed))
            for leaf in range(replaced.stop, len(self._old_chunks)):
                chunks.append(self._copy(copier, leaf))
            end = self._output.position
            for chunk in chunks:
                copier.copy_bloom_filter(chunk)
        struct = self.group.struct.without(RowGroup.ORDINAL, RowGroup.SORTING_COLUMNS)
        struct[RowGroup.COLUMNS] = List(STRUCT, [chunk.struct for chunk in chunks])
        struct[RowGroup.FILE_OFFSET] = chunks[0].start
        struct[RowGroup.TOTAL_COMPRESSED_SIZE] = end - chunks[0].start
        struct[RowGroup.TOTAL_BYTE_SIZE] = sum(
            chunk.metadata[ColumnMetaData.TOTAL_UNCOMPRESSED_SIZE] for chunk in chunks
        )
        sorting = self._schema.keep_sorting(self.group.struct.list_of(RowGroup.SORTING_COLUMNS))
        if sorting:
            struct[RowGroup.SORTING_COLUMNS] = List(STRUCT, sorting)
        return _WrittenGroup(struct, chunks)

    def _copy(self, copier: Copier, leaf: int) -> Chunk:
        chunk = copier.copy_chunk(self._old_chunks[leaf], self.group.extents[leaf])
        first = self._schema.first
        if self._footer is not first:
            # Writers differ in what they call the inner levels of a list or a map.
            chunk.metadata[ColumnMetaData.PATH_IN_SCHEMA] = List(BINARY, first.paths[leaf])
            if self._footer.order_of(leaf) != first.order_of(leaf):
                # A minimum and maximum by another order would make a reader skip the wrong rows.
                chunk.metadata.pop(ColumnMetaData.STATISTICS, None)
                chunk.column_index = b""
        return chunk

    @contextmanager
    def _open_input(self) -> Iterator[Copier]:
        """Open the input again, since the reader runs ahead and may have closed it."""
        with open(self._footer.location, "rb") as source:
            try:
                yield Copier(source, self._footer.file_size, self._output)
            except DamagedFileError as error:
                raise G2PError(f"{self.path}: {error}") from None
            if stamp_of(source) != self._footer.stamp:
                raise G2PError(f"{self.path}: the file changed while it was being read")
