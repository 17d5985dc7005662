"""Tests Parquet input and output, with files from Arrow and from DuckDB."""

import datetime
import decimal
import json
import random
from io import BytesIO

import pytest

pa = pytest.importorskip("pyarrow")
pq = pytest.importorskip("pyarrow.parquet")
duckdb = pytest.importorskip("duckdb")

from sinhala_g2p.corpus.records import parquet  # noqa: E402
from sinhala_g2p.corpus.records.parquet import structs, texts, thrift  # noqa: E402
from sinhala_g2p.corpus.records.parquet.footer import Footer, encode_footer  # noqa: E402
from sinhala_g2p.errors import G2PError  # noqa: E402
from sinhala_g2p.files.compression import DamagedFileError  # noqa: E402

TEXTS = ["මම පොත් 3ක්\nගත්තා.", None, "", "කර"] * 700
SAID = ["mamə pot tunak\nɡattaː.", None, "", "kərə"] * 700
FIELD = "phonemize", "--field", "text"
INTO = *FIELD, "--into", "ipa", "in.parquet", "-o", "out.parquet"
MEBIBYTE = 1 << 20
SPARK = "org.apache.spark.sql.parquet.row.metadata"
LAST_DAY = datetime.datetime(9999, 12, 31, 23, 59, 59, 999999)


@pytest.fixture
def save(tmp_path):
    def save(name, table, **options):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        pq.write_table(pa.table(table), tmp_path / name, **options)
        return pq.read_table(tmp_path / name)

    return save


@pytest.mark.parametrize("jobs", [1, 2])
def test_other_columns_keep_their_types_and_nulls(cli, save, tmp_path, jobs):
    others = {
        "id": pa.array([1, None, 2**63, 4] * 700, pa.uint64()),
        "at": pa.array([datetime.datetime(2020, 1, 2)] * 2800, pa.timestamp("ns", "UTC")),
        "price": [decimal.Decimal("1.50"), None] * 1400,
        "tags": [[{"a": b"\xff"}], None, [], [None]] * 700,
        "kind": pa.array(["a", "b"] * 1400).dictionary_encode(),
    }
    table = pa.table(others | {"text": TEXTS}, metadata={"source": "news"})
    before = save("in.parquet", table, row_group_size=1500, compression="zstd")
    cli(*FIELD, "--into", "ipa", "in.parquet", "-o", "out.parquet", "--jobs", jobs)
    after = pq.read_table(tmp_path / "out.parquet")
    assert after.schema.remove(6).equals(before.schema, check_metadata=True)
    assert after.drop_columns("ipa").to_pydict() == before.to_pydict()
    assert after["ipa"].to_pylist() == SAID
    assert pq.read_metadata(tmp_path / "out.parquet").row_group(0).column(0).compression == "ZSTD"


@pytest.mark.parametrize(
    "kind", [pa.string(), pa.large_string(), pa.dictionary(pa.int8(), pa.string()), pa.null()]
)
@pytest.mark.parametrize("count", [0, 2800])
def test_a_replaced_column_keeps_its_type(cli, save, tmp_path, kind, count):
    given, said = ([None] * 2800,) * 2 if kind == pa.null() else (TEXTS, SAID)
    before = save("in/a.parquet", {"text": pa.array(given[:count], kind)})
    cli(*FIELD, "in", "-o", "out")
    after = pq.read_table(tmp_path / "out/a.parquet")
    assert (after.schema, after["text"].to_pylist()) == (before.schema, said[:count])


def test_several_files_go_into_one_output(cli, save, write, tmp_path):
    save("in/a.parquet", {"text": ["මම"]})
    save("in/b.parquet", {"text": ["කර"]})
    write("in/_SUCCESS", "")
    cli(*FIELD, "in", "-o", "out.parquet")
    assert pq.read_table(tmp_path / "out.parquet").to_pydict() == {"text": ["mamə", "kərə"]}
    lines = cli(*FIELD, "in", "--format", "jsonl").splitlines()
    assert [json.loads(line)["line"] for line in lines] == [1, 2]
    assert cli("dictionary", "--field", "text", "in").count("m a m ə") == 1
    save("in/c.parquet", {"text": ["කර"], "id": [1]})
    assert "c.parquet: its columns differ" in cli.fails(*FIELD, "in", "-o", "more.parquet")
    assert not (tmp_path / "more.parquet").exists()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("in.parquet", "only --field reads"),
        ("--field body in.parquet -o out.parquet", "there are id, text"),
        ("--field id in.parquet -o out.parquet", "not a string, but int64"),
        ("--field text in.parquet -o out.txt", "a name that ends in .parquet"),
        ("--field text in.parquet -o out.parquet --format tsv", "needs another name"),
        ("--field text in.jsonl -o out.parquet", "only Parquet"),
        ("--field text in.parquet in.jsonl -o out.parquet", "in.jsonl: this is not Parquet"),
        ("--field text cut.parquet -o out.parquet", "cut.parquet: the Parquet file is damaged"),
        ("--field text in.parquet -o out.parquet --foreign error", "in.parquet:2: cannot say"),
    ],
)
def test_an_error_is_named_and_leaves_no_output(cli, save, write, tmp_path, arguments, message):
    save("in.parquet", {"id": [1, 2], "text": ["මම\nමම", "hello"]})
    write("cut.parquet", (tmp_path / "in.parquet").read_bytes()[:-20])
    write("in.jsonl", '{"text": "මම"}\n')
    assert message in cli.fails("phonemize", *arguments.split())
    assert not list(tmp_path.glob("*out*"))


def test_a_row_with_an_error_passes_through(cli, save, tmp_path):
    save("in.parquet", {"text": ["මම", "hello මම", None, "කර"]})
    cli(*FIELD, "in.parquet", "-o", "out.parquet", "--foreign", "error", "--keep-going")
    after = pq.read_table(tmp_path / "out.parquet")
    assert after["text"].to_pylist() == ["mamə", "hello මම", None, "kərə"]


@pytest.fixture
def sql(tmp_path, monkeypatch):
    """Run a query in DuckDB, whose reader and writer of Parquet share no code with Arrow's."""
    monkeypatch.chdir(tmp_path)
    with duckdb.connect(config={"autoinstall_known_extensions": False}) as connection:
        yield lambda query: connection.execute(query).fetchall()


def save_with_keys(path, table, keys, **options):
    """Write a file as programs other than Arrow do, with no Arrow schema in its footer."""
    table = pa.table(table)
    with pq.ParquetWriter(path, table.schema, store_schema=False, **options) as writer:
        writer.write_table(table)
        writer.add_key_value_metadata(keys)


def stored_chunks(path):
    """Return the codec and the bytes of each leaf's chunks."""
    data, metadata, chunks = path.read_bytes(), pq.read_metadata(path), {}
    for group in map(metadata.row_group, range(metadata.num_row_groups)):
        for chunk in map(group.column, range(group.num_columns)):
            start = chunk.dictionary_page_offset or chunk.data_page_offset
            stored = data[start : start + chunk.total_compressed_size]
            chunks.setdefault(chunk.path_in_schema, []).append((chunk.compression, stored))
    return chunks


def read_footer(path):
    with path.open("rb") as file:
        return Footer(file, str(path))


def read_batches(path):
    return list(parquet.read_batches(str(path), "text", lambda size: None))


def test_a_file_like_sparks_keeps_its_timestamps_and_keys(cli, sql, tmp_path):
    table = {
        "far": [LAST_DAY, datetime.datetime(1, 1, 1)],
        "text": ["මම", None],
        "nested": [[{"at": LAST_DAY}], None],
        "nanoseconds": pa.array([1_600_000_000_123_456_789, 1], pa.timestamp("ns")),
    }
    fields = [{"name": "text", "type": "string", "nullable": True, "metadata": {"a": 1}}]
    keys = {
        SPARK: json.dumps({"type": "struct", "fields": fields}),
        "org.apache.spark.legacyINT96": "",
        "org.apache.spark.version": "3.5.1",
        "binary": b"\xff",
    }
    save_with_keys(tmp_path / "in.parquet", table, keys, use_deprecated_int96_timestamps=True)
    assert cli.run(*INTO) == (0, "", "")
    assert sql("select far, nested[1].at, ipa from 'out.parquet'") == [
        (LAST_DAY, LAST_DAY, "mamə"),
        (datetime.datetime(1, 1, 1), None, None),
    ]
    after = pq.read_table(tmp_path / "out.parquet")
    assert after["nanoseconds"] == pa.chunked_array([table["nanoseconds"]])
    old, new = (
        dict(sql(f"select key, value from parquet_kv_metadata('{name}.parquet')"))
        for name in ("in", "out")
    )
    added = {"name": "ipa", "type": "string", "nullable": True, "metadata": {}}
    assert json.loads(new.pop(SPARK.encode()))["fields"] == [*fields, added]
    del old[SPARK.encode()]
    assert new == old


@pytest.mark.parametrize("writer", ["arrow", "duckdb"])
@pytest.mark.parametrize("into", ["text", "ipa"])
def test_other_columns_are_stored_as_they_were(cli, sql, tmp_path, writer, into):
    if writer == "arrow":
        table = pa.table({"tags": [["a"], []] * 1400, "text": TEXTS, "at": [LAST_DAY] * 2800})
        price = pa.field("price", pa.decimal128(5, 2), metadata={"PARQUET:field_id": "7"})
        pq.write_table(
            table.append_column(price, pa.array([decimal.Decimal("1.50")] * 2800, price.type)),
            tmp_path / "in.parquet",
            row_group_size=1000,
            compression={"tags.list.item": "gzip", "text": "zstd", "at": "none", "price": "lz4"},
            use_compliant_nested_type=False,
            store_decimal_as_integer=True,
        )
    else:
        sql(
            """copy (select 1.5::decimal(4, 1) price, 'මම' as text, interval 3 month span,
            uuid() id, 'a'::enum('a') kind, '{}'::json doc, map {1: [2]} pairs,
            '01:02:03+05'::timetz clock
            from range(5000)) to 'in.parquet' (field_ids 'auto', row_group_size 2048)"""
        )
    cli(*FIELD, *(["--into", into] if into != "text" else []), "in.parquet", "-o", "out.parquet")
    before, after = (stored_chunks(tmp_path / name) for name in ("in.parquet", "out.parquet"))
    assert [codec for codec, _ in after.pop(into)] == [codec for codec, _ in before["text"]]
    before.pop(into, None)
    assert after == before
    schema = "select * exclude (file_name) from parquet_schema('{}') where name != 'ipa' offset 1"
    assert sql(schema.format("out.parquet")) == sql(schema.format("in.parquet"))
    said = [result for (result,) in sql(f"select {into} from 'out.parquet'")]
    assert said == (SAID if writer == "arrow" else ["mamə"] * 5000)


def test_bloom_filters_still_work(cli, sql):
    sql("copy (select 'මම' as text, range % 9 * 2 n from range(900)) to 'in.parquet'")
    cli(*FIELD, "in.parquet", "-o", "out.parquet")
    probe = "select bloom_filter_excludes from parquet_bloom_probe('out.parquet', 'n', {})"
    assert (sql(probe.format(4)), sql(probe.format(5))) == ([(False,)], [(True,)])


def test_page_indexes_point_at_the_pages(cli, save, tmp_path):
    table = {"text": TEXTS, "id": range(2800)}
    save("in.parquet", table, write_page_index=True, data_page_size=100, row_group_size=2500)
    cli(*FIELD, "in.parquet", "-o", "out.parquet")
    data = (tmp_path / "out.parquet").read_bytes()

    def read_at(offset):
        file = BytesIO(data)
        file.seek(offset)
        return thrift.read_struct(file, len(data))

    footer = read_footer(tmp_path / "out.parquet").struct
    for group in footer.list_of(structs.FileMetaData.ROW_GROUPS):
        for chunk in group.list_of(structs.RowGroup.COLUMNS):
            index, row = read_at(chunk[structs.ColumnChunk.OFFSET_INDEX_OFFSET]), 0
            for page in index.list_of(structs.OffsetIndex.PAGE_LOCATIONS):
                assert page[structs.PageLocation.FIRST_ROW_INDEX] == row
                header = read_at(page[structs.PageLocation.OFFSET])
                details = header.get(structs.PageHeader.DATA_PAGE_HEADER)
                details = details or header[structs.PageHeader.DATA_PAGE_HEADER_V2]
                row += details[structs.DataPageHeader.NUM_VALUES]
            assert row == group[structs.RowGroup.NUM_ROWS]
    assert pq.read_metadata(tmp_path / "out.parquet").row_group(1).column(1).has_column_index


def test_a_nested_column_is_replaced_and_sorting_follows(cli, save, tmp_path):
    table = {"ipa": [{"a": 1, "b": 2}], "id": [3], "text": ["මම"]}
    save("in.parquet", table, sorting_columns=[pq.SortingColumn(leaf) for leaf in (2, 0, 3)])
    cli(*INTO)
    after = pq.ParquetFile(tmp_path / "out.parquet")
    assert after.read().to_pylist() == [{"ipa": "mamə", "id": 3, "text": "මම"}]
    assert after.metadata.row_group(0).sorting_columns == (pq.SortingColumn(1),)


def test_a_required_column_stays_required(cli, save, sql):
    schema = pa.schema([pa.field("text", pa.string(), nullable=False)])
    save("in.parquet", pa.table({"text": ["මම", ""]}, schema))
    cli(*FIELD, "in.parquet", "-o", "out.parquet")
    assert sql("from 'out.parquet'") == [("mamə",), ("",)]
    assert sql("select repetition_type from parquet_schema('out.parquet')")[1] == ("REQUIRED",)


def test_narrow_dictionary_indexes_do_not_overflow(cli, tmp_path):
    kind = pa.dictionary(pa.int8(), pa.string())
    chunks = [pa.array(map(str, range(start, start + 100)), kind) for start in (0, 100, 200)]
    pq.write_table(pa.table({"text": pa.chunked_array(chunks)}), tmp_path / "in.parquet", 100)
    cli(*INTO)
    said = cli("phonemize", text="\n".join(map(str, range(300)))).splitlines()
    assert pq.read_table(tmp_path / "out.parquet")["ipa"].to_pylist() == said


def test_a_lost_order_of_categories_is_named(cli, save):
    save("in.parquet", {"text": pa.DictionaryArray.from_arrays([1, 0], ["මම", "කර"], ordered=True)})
    status, _, warning = cli.run(*FIELD, "in.parquet", "-o", "out.parquet")
    assert status == 0
    assert "the order of the categories of 'text' is not kept" in warning


def test_pandas_sees_the_new_column(cli, tmp_path):
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame({"text": ["මම"], "ipa": pandas.array([1], "Int8")}, index=["first"])
    frame.to_parquet(tmp_path / "in.parquet")
    cli(*INTO)
    after = pandas.read_parquet(tmp_path / "out.parquet")
    assert after.to_dict("index") == {"first": {"text": "මම", "ipa": "mamə"}}


def test_hugging_face_sees_the_new_column(cli, tmp_path):
    datasets = pytest.importorskip("datasets")
    features = {"text": datasets.Value("string"), "label": datasets.ClassLabel(names=["a", "b"])}
    rows = datasets.Dataset.from_dict({"text": ["මම"], "label": [1]}, datasets.Features(features))
    rows.to_parquet(tmp_path / "in.parquet")
    cli(*INTO)
    stored = json.loads(pq.read_schema(tmp_path / "out.parquet").metadata[b"huggingface"])
    after = datasets.Features.from_dict(stored["info"]["features"])
    assert after == features | {"ipa": datasets.Value("string")}


def test_a_schema_in_the_footer_is_updated_or_named(cli, tmp_path):
    avro = {"type": "record", "name": "row", "fields": [{"name": "text", "type": "string"}]}
    keys = {"parquet.avro.schema": json.dumps(avro), "iceberg.schema": "{}", SPARK: "not JSON"}
    save_with_keys(tmp_path / "in.parquet", {"text": ["මම"]}, keys)
    status, _, warnings = cli.run(*INTO)
    assert (status, warnings.count("may not see the column 'ipa'")) == (0, 2)
    assert "'iceberg.schema'" in warnings
    assert SPARK in warnings
    after = pq.read_metadata(tmp_path / "out.parquet").metadata
    added = {"name": "ipa", "type": ["null", "string"], "default": None}
    assert json.loads(after[b"parquet.avro.schema"])["fields"] == [*avro["fields"], added]
    assert (after[b"iceberg.schema"], after[SPARK.encode()]) == (b"{}", b"not JSON")


@pytest.mark.parametrize(
    ("keys", "options", "status", "message"),
    [
        ({}, {"use_deprecated_int96_timestamps": True}, 1, "in how 'at' is stored"),
        ({"org.apache.spark.legacyDateTime": ""}, {}, 1, "'org.apache.spark.legacyDateTime'"),
        ({"org.apache.spark.version": "2.4.8"}, {}, 1, "another calendar"),
        ({"source": "web"}, {}, 0, "not this file's 'source'"),
    ],
)
def test_files_that_disagree_are_not_joined_silently(cli, tmp_path, keys, options, status, message):
    table = {"text": ["මම"], "at": pa.array([1], pa.timestamp("ns"))}
    save_with_keys(tmp_path / "a.parquet", table, {})
    save_with_keys(tmp_path / "b.parquet", table, keys, **options)
    outcome, _, error = cli.run(*FIELD, "a.parquet", "b.parquet", "-o", "out.parquet")
    assert outcome == status
    assert "b.parquet" in error
    assert message in error


def test_files_from_different_writers_are_joined(cli, save, sql):
    save("a.parquet", {"text": ["මම"], "tags": [[1]]}, use_compliant_nested_type=False)
    sql("create table b (text varchar, tags bigint[])")
    sql("insert into b values ('කර', [2]), (null, [null]), (null, null)")
    sql("copy b to 'b.parquet'")
    cli(*FIELD, "a.parquet", "b.parquet", "-o", "out.parquet")
    assert sql("from 'out.parquet'") == [("mamə", [1]), ("kərə", [2]), (None, [None]), (None, None)]


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"use_dictionary": False},
        {"use_dictionary": False, "column_encoding": "DELTA_BYTE_ARRAY"},
        {"use_dictionary": False, "column_encoding": "DELTA_LENGTH_BYTE_ARRAY"},
        {"dictionary_pagesize_limit": 100, "data_page_size": 100, "data_page_version": "2.0"},
    ],
)
def test_batches_are_bounded_in_bytes(tmp_path, monkeypatch, options):
    given = [str(number) for number in range(5000)] + ["a" * 300_000] * 100 + [None, "b"] * 50
    pq.write_table(pa.table({"text": given}), tmp_path / "in.parquet", **options)
    sizes, join_small = [], texts._join_small

    def watch(arrays):
        for array in arrays:
            sizes.append(array.nbytes)
            yield array

    monkeypatch.setattr(texts, "_MAX_READ_SIZE", 2 * MEBIBYTE)
    monkeypatch.setattr(texts, "_join_small", lambda arrays: join_small(watch(arrays)))
    _, *batches = read_batches(tmp_path / "in.parquet")
    assert max(len(batch.packed_texts.data) for batch in batches) <= MEBIBYTE
    assert [
        text for batch in batches for text in batch.arrow_texts.cast("string").to_pylist()
    ] == given
    # A read may come to a whole page, but never to many copies of what the file stores once.
    stored = pq.read_metadata(tmp_path / "in.parquet").row_group(0).total_byte_size
    assert max(sizes) <= max(stored, 2 * MEBIBYTE)


def test_a_text_over_the_limit_is_an_error(cli, save, tmp_path):
    long = " " * (16 * MEBIBYTE + 1)
    save("in.parquet", {"text": ["මම", long, None, "කර"]})
    assert "in.parquet:2: the text is over the limit of 16 MiB" in cli.fails(*INTO)
    cli(*INTO, "--keep-going")
    assert pq.read_table(tmp_path / "out.parquet")["ipa"].to_pylist() == [
        "mamə",
        long,
        None,
        "kərə",
    ]


def test_only_a_page_of_the_text_has_a_limit(save, tmp_path, monkeypatch):
    monkeypatch.setattr(texts, "MAX_PAGE_SIZE", MEBIBYTE)
    save("audio.parquet", {"text": ["a"], "audio": [bytes(2 * MEBIBYTE)]})
    assert read_batches(tmp_path / "audio.parquet")[-1].packed_texts.data == b"a"
    save("long.parquet", {"text": ["a" * 2 * MEBIBYTE]})
    with pytest.raises(G2PError, match="a page of the field 'text' is over the limit of 1 MiB"):
        read_batches(tmp_path / "long.parquet")


@pytest.mark.parametrize(("column", "checksums"), [(0, False), (1, True)])
def test_row_groups_before_the_damage_are_kept(cli, save, sql, write, tmp_path, column, checksums):
    table = {"text": ["මම " * 100] * 20_000, "id": range(20_000)}
    options = {"use_dictionary": False, "compression": "none", "write_page_checksum": checksums}
    save("in.parquet", table, row_group_size=10_000, **options)
    chunk = pq.read_metadata(tmp_path / "in.parquet").row_group(1).column(column)
    end = chunk.data_page_offset + chunk.total_compressed_size
    data = (tmp_path / "in.parquet").read_bytes()
    write("in.parquet", data[: end - 2000] + b"\x7f" * 2000 + data[end:])
    assert "the Parquet file is damaged" in cli.fails(*INTO)
    status, _, warnings = cli.run(*INTO, "--keep-going")
    assert status == 0
    assert ("left out whole (10,000 rows)" if column == 0 else "in.parquet:10001:") in warnings
    assert sql("select count(ipa), max(id) from 'out.parquet'") == [(10_000, 9999)]


def test_random_damage_is_never_a_crash(save, write, tmp_path):
    save("in.parquet", {"tags": [[1], None] * 4, "text": TEXTS[:8]}, store_schema=False)
    data, generator, refused = (tmp_path / "in.parquet").read_bytes(), random.Random(0), 0
    for _ in range(1000):
        changed = bytearray(data)
        changed[generator.randrange(len(data))] = generator.randrange(256)
        try:
            batches = read_batches(write("changed.parquet", bytes(changed)))
        except (DamagedFileError, G2PError):
            refused += 1
        else:
            assert sum(batch.row_count for batch in batches) == 8
    assert refused > 100


def test_a_footer_is_written_back_as_it_was_read(save, tmp_path):
    table = {f"column {number}": [-number, None] for number in range(20)} | {"at": [LAST_DAY] * 2}
    save("in.parquet", table, sorting_columns=[pq.SortingColumn(0, descending=True)])
    encoded = encode_footer(read_footer(tmp_path / "in.parquet").struct)
    assert (tmp_path / "in.parquet").read_bytes().endswith(encoded)
