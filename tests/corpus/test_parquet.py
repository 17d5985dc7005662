import datetime
import decimal
import json

import pytest

pa = pytest.importorskip("pyarrow")
pq = pytest.importorskip("pyarrow.parquet")

TEXTS = ["මම පොත් 3ක්\nගත්තා.", None, "", "කර"] * 700
SAID = ["mamə pot tunak\nɡattaː.", None, "", "kərə"] * 700
FIELD = "phonemize", "--field", "text"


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
    texts, said = ([None] * 2800,) * 2 if kind == pa.null() else (TEXTS, SAID)
    before = save("in/a.parquet", {"text": pa.array(texts[:count], kind)})
    cli(*FIELD, "in", "-o", "out")
    after = pq.read_table(tmp_path / "out/a.parquet")
    assert (after.schema, after["text"].to_pylist()) == (before.schema, said[:count])


def test_several_files_into_one(cli, save, write, tmp_path):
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
def test_a_fault_is_named(cli, save, write, tmp_path, arguments, message):
    save("in.parquet", {"id": [1, 2], "text": ["මම\nමම", "hello"]})
    write("cut.parquet", (tmp_path / "in.parquet").read_bytes()[:-20])
    write("in.jsonl", '{"text": "මම"}\n')
    assert message in cli.fails("phonemize", *arguments.split())
    assert not list(tmp_path.glob("*out*"))


def test_a_row_at_fault_passes_through(cli, save, tmp_path):
    save("in.parquet", {"text": ["මම", "hello මම", None, "කර"]})
    cli(*FIELD, "in.parquet", "-o", "out.parquet", "--foreign", "error", "--keep-going")
    after = pq.read_table(tmp_path / "out.parquet")
    assert after["text"].to_pylist() == ["mamə", "hello මම", None, "kərə"]
