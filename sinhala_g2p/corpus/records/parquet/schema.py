"""Works out an output's schema and footer from its first input, and checks later inputs."""

import warnings
from typing import Any

from sinhala_g2p.corpus.records.parquet import keys
from sinhala_g2p.corpus.records.parquet.arrow import pa
from sinhala_g2p.corpus.records.parquet.footer import Footer
from sinhala_g2p.corpus.records.parquet.structs import (
    ColumnOrder,
    ConvertedType,
    FieldRepetitionType,
    FileMetaData,
    KeyValue,
    LogicalType,
    SchemaElement,
    SortingColumn,
    Type,
)
from sinhala_g2p.corpus.records.parquet.thrift import STRUCT, List, Struct
from sinhala_g2p.errors import G2PError


class OutputSchema:
    """Describes the first input's columns, with the results in place of one or after them all."""

    def __init__(self, path: str, first: Footer, field: str, into: str) -> None:
        self.first = first
        self.name = into
        if first.arrow_schema.names.count(into) > 1:
            raise G2PError(f"{path}: several columns are named {into!r}; give --into another name")
        index = first.arrow_schema.get_field_index(into)
        leaves = len(first.leaf_paths)
        # The input's leaves that the one leaf of results stands in place of.
        self.replaced = first.columns[index].leaves if index >= 0 else range(leaves, leaves)
        self.text_leaf = first.column(field).leaves.start
        text_type = first.arrow_schema.field(field).type
        # A column of the null type has no room for results, and needs none.
        self.is_unchanged = into == field and pa.types.is_null(text_type)
        self.footer = first.struct.without(FileMetaData.ROW_GROUPS)  # All but the rows.
        if into == field:
            element = first.columns[index].elements[0]
            if pa.types.is_dictionary(text_type) and text_type.ordered:
                message = f"{path}: the order of the categories of {field!r} is not kept"
                warnings.warn(message, stacklevel=1)
        else:
            result_field = pa.field(into, _result_type(text_type))
            element = _make_element(result_field)
            self._put_column(index, element)
            self._put_keys(keys.add_field(path, first.keys, result_field))
        self.is_nullable = element[SchemaElement.REPETITION_TYPE] != FieldRepetitionType.REQUIRED

    def _put_column(self, index: int, element: Struct) -> None:
        """Put the results' column in the schema at an index, or at the end if that is -1."""
        columns = [column.elements for column in self.first.columns]
        if index < 0:
            columns.append([element])
        else:
            if (field_id := columns[index][0].get(SchemaElement.FIELD_ID)) is not None:
                element[SchemaElement.FIELD_ID] = field_id
            columns[index] = [element]
        self.footer[FileMetaData.SCHEMA] = self.first.schema_of(columns)
        if orders := list(self.footer.list_of(FileMetaData.COLUMN_ORDERS)):
            order = Struct({ColumnOrder.TYPE_ORDER: Struct()})
            orders[self.replaced.start : self.replaced.stop] = [order]
            self.footer[FileMetaData.COLUMN_ORDERS] = List(STRUCT, orders)

    def _put_keys(self, edited: keys.FooterKeys) -> None:
        """Give the footer's keys these values, and keep their order."""
        pairs = []
        for pair in self.footer.list_of(FileMetaData.KEY_VALUE_METADATA):
            key = pair[KeyValue.KEY]
            is_edited = edited[key] != self.first.keys[key]
            pairs.append(Struct(pair | {KeyValue.VALUE: edited[key]}) if is_edited else pair)
        if pairs:
            self.footer[FileMetaData.KEY_VALUE_METADATA] = List(STRUCT, pairs)

    def keep_sorting(self, columns: list[Struct]) -> list[Struct]:
        """Return those of a row group's sort keys that still hold, with their new indexes."""
        kept = []
        for column in columns:
            index = column[SortingColumn.COLUMN_IDX]
            if index in self.replaced:  # The later keys only ordered rows that tied on this one.
                break
            if index >= self.replaced.stop:
                index -= len(self.replaced) - 1
            kept.append(Struct(column | {SortingColumn.COLUMN_IDX: index}))
        return kept

    def check_compatible(self, path: str, other: Footer) -> None:
        """Refuse a later input whose column chunks would mean something else under this footer."""
        first = self.first
        if other.arrow_schema.names != first.arrow_schema.names:
            raise G2PError(f"{path}: its columns differ from the first file's; write to a folder")
        for index, name in enumerate(first.arrow_schema.names):
            if _describe_column(other, index) != _describe_column(first, index):
                raise G2PError(
                    f"{path}: its columns differ from the first file's in how {name!r} is stored; "
                    "write to a folder"
                )
        if first.has_dates and (key := keys.find_calendar_conflict(first.keys, other.keys)):
            raise G2PError(
                f"{path}: its dates are in another calendar or time zone than the first file's, "
                f"by the footer key {key}; write to a folder"
            )
        keys.warn_of_lost_keys(path, first.keys, other.keys)


def _describe_column(footer: Footer, index: int) -> object:
    """Return a value that is equal for two files only if they store a column alike."""
    column = footer.columns[index]
    ids = [
        element[SchemaElement.FIELD_ID]
        for element in column.elements
        if SchemaElement.FIELD_ID in element
    ]
    return footer.arrow_schema.field(index), [footer.storage[leaf] for leaf in column.leaves], ids


def _result_type(text_type: Any) -> Any:
    """Return the Arrow type for a new column of results, given that of the text."""
    if pa.types.is_dictionary(text_type):  # Its indexes may be too narrow for the results.
        return text_type.value_type
    return pa.string() if pa.types.is_null(text_type) else text_type


def _make_element(field: Any) -> Struct:
    """Return the schema element for an Arrow field of strings or bytes, which may be null."""
    element = Struct()
    element[SchemaElement.NAME] = field.name.encode()
    element[SchemaElement.TYPE] = Type.BYTE_ARRAY
    element[SchemaElement.REPETITION_TYPE] = FieldRepetitionType.OPTIONAL
    if not keys.is_binary(field):
        element[SchemaElement.CONVERTED_TYPE] = ConvertedType.UTF8
        element[SchemaElement.LOGICAL_TYPE] = Struct({LogicalType.STRING: Struct()})
    return element
