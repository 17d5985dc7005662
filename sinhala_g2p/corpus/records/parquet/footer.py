"""Reads a Parquet file's footer, and finds its top-level columns."""

import os
from collections.abc import Iterator
from typing import IO, Any, NamedTuple

from sinhala_g2p.corpus.records.parquet.arrow import pq
from sinhala_g2p.corpus.records.parquet.structs import FileMetaData, KeyValue, SchemaElement
from sinhala_g2p.corpus.records.parquet.thrift import STRUCT, List, Struct, encode, read_struct
from sinhala_g2p.errors import G2PError

MAGIC = b"PAR1"
_LENGTH_SIZE = 4
_TRAILER_SIZE = _LENGTH_SIZE + len(MAGIC)  # A file ends with its footer's length and MAGIC.


class ParquetColumn(NamedTuple):
    """A top-level column, which has several leaves if it is nested."""

    elements: list[Struct]  # Its part of the schema, depth first.
    leaves: range  # The indexes of its chunks in each row group.


class Footer:
    """Holds the metadata of an open file, both as it is stored and as Arrow understands it."""

    def __init__(self, file: IO[bytes], path: str) -> None:
        self.path = path
        self.stamp = stamp_of(file)
        # Arrow reads it first, and so has checked the trailer and the shape of the schema.
        with pq.ParquetFile(path) as parsed:
            self.arrow_schema: Any = parsed.schema_arrow
            leaves = [parsed.schema.column(index) for index in range(len(parsed.schema))]
            self.storage = [_describe_storage(leaf) for leaf in leaves]
            self.has_dates = any(
                leaf.physical_type == "INT96" or leaf.logical_type.type in ("DATE", "TIMESTAMP")
                for leaf in leaves
            )
        end = file.seek(-_TRAILER_SIZE, os.SEEK_END)
        self.file_size = end + _TRAILER_SIZE
        file.seek(end - int.from_bytes(file.read(_LENGTH_SIZE), "little"))
        self.struct = read_struct(file, end)
        if FileMetaData.ENCRYPTION_ALGORITHM in self.struct:
            raise G2PError("the Parquet file is encrypted")
        self.root, *elements = self.struct.list_of(FileMetaData.SCHEMA)
        self.columns: list[ParquetColumn] = []
        self.leaf_paths: list[list[bytes]] = []  # For each leaf, the names that lead to it.
        self._find_columns(iter(elements))
        self.keys: dict[bytes, bytes | None] = {
            pair[KeyValue.KEY]: pair.get(KeyValue.VALUE)
            for pair in self.struct.list_of(FileMetaData.KEY_VALUE_METADATA)
        }

    def column(self, name: str) -> ParquetColumn:
        """Return the one top-level column that has this name."""
        return self.columns[int(self.arrow_schema.get_field_index(name))]

    def order_of(self, leaf: int) -> Struct | None:
        """Return the sort order that a leaf's statistics follow, if the file states one."""
        orders = self.struct.list_of(FileMetaData.COLUMN_ORDERS)
        return orders[leaf] if leaf < len(orders) else None

    def _find_columns(self, elements: Iterator[Struct]) -> None:
        """Fill `columns` and `leaf_paths` from the schema, which is a tree listed depth first."""
        for _ in range(self.root[SchemaElement.NUM_CHILDREN]):
            subtree = []
            first_leaf = len(self.leaf_paths)
            parents: list[list[bytes]] = [[]]  # The parent's path for each element still to come.
            while parents:
                element = next(elements)
                subtree.append(element)
                path = [*parents.pop(), element[SchemaElement.NAME]]
                if children := element.get(SchemaElement.NUM_CHILDREN):
                    parents += [path] * children
                elif SchemaElement.TYPE in element:
                    self.leaf_paths.append(path)
            self.columns.append(ParquetColumn(subtree, range(first_leaf, len(self.leaf_paths))))

    def schema_of(self, columns: list[list[Struct]]) -> List:
        """Return a schema with this file's root, given the elements of each top-level column."""
        root = Struct(self.root | {SchemaElement.NUM_CHILDREN: len(columns)})
        return List(STRUCT, [root, *(element for column in columns for element in column)])


def _describe_storage(leaf: Any) -> object:
    """Return all that decides how the bytes of a leaf's pages are decoded."""
    length = leaf.length if leaf.physical_type == "FIXED_LEN_BYTE_ARRAY" else None
    return leaf.physical_type, length, leaf.max_definition_level, leaf.max_repetition_level


def encode_footer(struct: Struct) -> bytes:
    """Return the bytes that end a file with this metadata."""
    data = encode(struct)
    return data + len(data).to_bytes(_LENGTH_SIZE, "little") + MAGIC


def stamp_of(file: IO[bytes]) -> tuple[int, int]:
    """Return a value that differs once the file has been changed."""
    status = os.fstat(file.fileno())
    return status.st_size, status.st_mtime_ns
