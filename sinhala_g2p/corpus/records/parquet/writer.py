"""Writes the row groups of Parquet inputs to one output, each with its column of results."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any, NamedTuple

from sinhala_g2p.corpus.packed_texts import PackedTexts
from sinhala_g2p.corpus.records.parquet.arrow import pa
from sinhala_g2p.corpus.records.parquet.chunks import (
    ChunkCopier,
    CountingFile,
    ResultEncoder,
    WrittenChunk,
)
from sinhala_g2p.corpus.records.parquet.footer import MAGIC, Footer, encode_footer, stamp_of
from sinhala_g2p.corpus.records.parquet.reader import InputRowGroup, ParquetBatch
from sinhala_g2p.corpus.records.parquet.schema import OutputSchema
from sinhala_g2p.corpus.records.parquet.structs import (
    ColumnChunk,
    ColumnMetaData,
    FileMetaData,
    RowGroup,
)
from sinhala_g2p.corpus.records.parquet.thrift import BINARY, STRUCT, List, Struct
from sinhala_g2p.corpus.selector import TextSelector
from sinhala_g2p.errors import G2PError
from sinhala_g2p.files.compression import DamagedFileError


class _WrittenGroup(NamedTuple):
    struct: Struct
    chunks: list[WrittenChunk]


class ParquetWriter:
    """Writes one Parquet file. A row group whose batches stop early is left out of the footer."""

    def __init__(self, file: IO[bytes], selector: TextSelector) -> None:
        self._output = CountingFile(file)
        self._field = selector.field or ""
        self._into = selector.into or self._field
        self._schema: OutputSchema | None = None
        self._current: _GroupWriter | None = None
        self._groups: list[_WrittenGroup] = []

    def write(self, path: str, batch: ParquetBatch, results: PackedTexts | None) -> None:
        """Take the results of the next batch. With None, its texts pass through unchanged."""
        if self._schema is None:
            self._schema = OutputSchema(path, batch.footer, self._field, self._into)
            self._output.write(MAGIC)
        elif batch.row_group is None:
            self._schema.check_compatible(path, batch.footer)
        if batch.row_group is None:
            self._drop_unfinished_group()
            return
        if self._current is None:
            self._current = _GroupWriter(
                self._output, self._schema, path, batch.footer, batch.row_group
            )
        self._current.add(_as_arrow_array(batch, results))
        if self._current.rows_left == 0:
            self._groups.append(self._current.finish())
            self._current = None

    def _drop_unfinished_group(self) -> None:
        if self._current is not None:
            rows = self._current.group.struct[RowGroup.NUM_ROWS]
            message = f"the row group with the error is left out whole ({rows:,} rows)"
            warnings.warn(f"{self._current.path}: {message}", stacklevel=1)
            self._current = None

    def finish(self) -> None:
        """Write the indexes and the footer. A run that fails before this leaves no valid file."""
        self._drop_unfinished_group()
        schema = self._schema
        if schema is None:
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


def _as_arrow_array(batch: ParquetBatch, results: PackedTexts | None) -> Any:
    """Return a batch's results as an Arrow array, with a null wherever the text is null."""
    if results is None:
        return batch.arrow_texts
    validity, _offsets, _data = batch.arrow_texts.buffers()
    buffers = [validity, pa.py_buffer(results.offsets), pa.py_buffer(results.data)]
    return pa.Array.from_buffers(pa.binary(), batch.row_count, buffers)


class _GroupWriter:
    """Writes a row group in the schema's order: copied chunks, the results, and more copies."""

    def __init__(
        self,
        output: CountingFile,
        schema: OutputSchema,
        path: str,
        footer: Footer,
        group: InputRowGroup,
    ) -> None:
        self._output = output
        self._schema = schema
        self.path = path
        self._footer = footer
        self.group = group
        self.rows_left = group.struct[RowGroup.NUM_ROWS]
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
        """Write the rest of the row group, and return its entry for the footer."""
        chunks = self._chunks
        replaced = self._schema.replaced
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
        return _WrittenGroup(self._describe(chunks, end), chunks)

    def _describe(self, chunks: list[WrittenChunk], end: int) -> Struct:
        """Return the metadata of the row group, whose chunks end at this offset."""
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
        return struct

    def _copy(self, copier: ChunkCopier, leaf: int) -> WrittenChunk:
        """Copy a leaf's chunk, and fit its metadata to the first input's footer."""
        chunk = copier.copy_chunk(self._old_chunks[leaf], self.group.extents[leaf])
        first = self._schema.first
        if self._footer is not first:
            # Writers differ in what they call the inner levels of a list or a map.
            chunk.metadata[ColumnMetaData.PATH_IN_SCHEMA] = List(BINARY, first.leaf_paths[leaf])
            if self._footer.order_of(leaf) != first.order_of(leaf):
                # A minimum and maximum by another order would make a reader skip the wrong rows.
                chunk.metadata.pop(ColumnMetaData.STATISTICS, None)
                chunk.column_index = b""
        return chunk

    @contextmanager
    def _open_input(self) -> Iterator[ChunkCopier]:
        """Open the input again, since the reader runs ahead and may have closed it."""
        with open(self._footer.path, "rb") as input_file:
            try:
                yield ChunkCopier(input_file, self._footer.file_size, self._output)
            except DamagedFileError as error:
                raise G2PError(f"{self.path}: {error}") from None
            if stamp_of(input_file) != self._footer.stamp:
                raise G2PError(f"{self.path}: the file changed while it was being read")
