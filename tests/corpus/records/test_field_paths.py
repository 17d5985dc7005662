"""Tests `--field` with a path into a record of JSON Lines, and with a list of strings."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

CHAT = (
    '{"id":1.50,"m":[{"role":"user","c":"මම 3"} , {"c":null},{"tool":"\\u00e9"},{"c" : "ඔහු"}]} \n'
)


@pytest.mark.parametrize(
    ("field", "line", "expected"),
    [
        ("m.c", CHAT, CHAT.replace("මම 3", "mamə tunə").replace("ඔහු", "ohu")),
        ("m.0.c", CHAT, CHAT.replace("මම 3", "mamə tunə")),
        ("m.-1.c", CHAT, CHAT.replace("ඔහු", "ohu")),
        ("c", '{"c": ["මම",null, ["ඔහු"]]}', '{"c": ["mamə",null, ["ohu"]]}'),
        ("c.1", '{"c": ["මම", "මම"]}', '{"c": ["මම", "mamə"]}'),
        ("a.t", '{"a": {"t": ["මම"], "at": [0]}}', '{"a": {"t": ["mamə"], "at": [0]}}'),
        ("a.0", '{"a": {"0": "මම"}}', '{"a": {"0": "mamə"}}'),
        (
            "a.b.t",
            '{"a":[{"b":[{"t":"මම"}]},{"b":"මම"}]}',
            '{"a":[{"b":[{"t":"mamə"}]},{"b":"මම"}]}',
        ),
        ("a.t", '{"a": {"t": "මම"}, "a.t": "මම"}', '{"a": {"t": "මම"}, "a.t": "mamə"}'),
        ("a.b.t", '{"a.b": {"t": "මම"}}', '{"a.b": {"t": "mamə"}}'),
        ("a.b.t", '{"a": {"b.t": "මම"}}', '{"a": {"b.t": "mamə"}}'),
        ("a.t", '{"a": {"t": "මම", "t": "මම"}}', '{"a": {"t": "මම", "t": "mamə"}}'),
    ],
)
def test_only_the_strings_of_the_path_change(cli, field, line, expected):
    assert cli("phonemize", "--field", field, text=line).strip("\n") == expected.strip("\n")


@pytest.mark.parametrize("line", ['{"a": null}\n', '{"a": []}\n', '{"a": {"t": []}}\n'])
@pytest.mark.parametrize("field", ["a.t", "a.t.0"])
def test_a_null_or_an_empty_list_is_no_error(cli, field, line):
    assert cli("phonemize", "--field", field, text=line) == line


@pytest.mark.parametrize(
    ("field", "into", "line", "expected"),
    [
        ("m.c", "p", '{"m":[{"c":"මම"},{}]}', '{"m":[{"c":"මම", "p": "mamə"},{}]}'),
        ("m.c", "m.p", '{"m":{"c":"මම"}}', '{"m":{"c":"මම", "p": "mamə"}}'),
        ("m.c", "p", '{"m":[{"p":[1],"c":"මම"}]}', '{"m":[{"p":"mamə","c":"මම"}]}'),
        ("m.c", "p", '{"m":[{"c":null}]}', '{"m":[{"c":null, "p": null}]}'),
        ("c", "p", '{"c":["මම",null],"n":1}', '{"c":["මම",null],"n":1, "p": ["mamə",null]}'),
        ("c.1", "p", '{"c":["ඔහු","මම"]}', '{"c":["ඔහු","මම"], "p": "mamə"}'),
        ("c.1", "c.1", '{"c":["ඔහු","මම"]}', '{"c":["ඔහු","mamə"]}'),
        ("c", "p", '{"c":"මම" }\t', '{"c":"මම" , "p": "mamə"}\t'),
    ],
)
def test_the_result_goes_beside_the_text(cli, field, into, line, expected):
    assert cli("phonemize", "--field", field, "--into", into, text=line) == f"{expected}\n"


TREES = st.recursive(
    st.sampled_from([None, "3", '"]},\\']),
    lambda inner: st.lists(inner, max_size=3),
    max_leaves=4,
)


@given(st.lists(st.fixed_dictionaries({"t": TREES, "u": TREES})), st.sampled_from(["", " \t"]))
def test_a_path_agrees_with_a_walk_over_the_parsed_record(convert, g2p, members, space):
    def say(tree):
        return list(map(say, tree)) if isinstance(tree, list) else tree and g2p.phonemize(tree)

    line = json.dumps({"m": members}, separators=(f"{space},{space}", f"{space}:{space}"))
    expected = [member | {"p": say(member["t"])} for member in members]
    assert json.loads(convert(f"{line}\n", field="m.t", into="p")) == {"m": expected}


@pytest.mark.parametrize(
    ("field", "message"),
    [
        ("m.text", "input:1: no field 'm.text'; there are id, m.role, m.c, m.tool"),
        ("m.4.c", "no field 'm.4.c'"),
        ("c", "no field 'c'"),
        ("id.x", "no field 'id.x'"),
        ("m", "the field 'm' is not a string or a list of strings; there are m.role, m.c"),
    ],
)
def test_a_path_that_fits_nothing_names_what_there_is(cli, field, message):
    assert message in cli.fails("phonemize", "--field", field, text=CHAT)


def test_other_formats_see_each_string_as_a_text(cli):
    command = "phonemize", "--field", "m.c", "--format"
    texts = map(json.loads, cli(*command, "jsonl", text=CHAT).splitlines())
    assert [text["text"] for text in texts] == ["මම 3", "ඔහු"]
    sentences = [line for line in cli(*command, "conllu", text=CHAT).split("\n") if "#" in line]
    assert sentences == ["# sent_id = 1-1", "# text = මම 3", "# sent_id = 1-2", "# text = ඔහු"]
    assert cli("dictionary", "--field", "m.c", text=CHAT) == cli("dictionary", text="මම 3\nඔහු\n")


@pytest.mark.parametrize(
    ("record", "path"),
    [
        ({"url": "x" * 99, "messages": [{"role": "user", "content": "මම"}]}, "messages.content"),
        ({"a": {"n": [1], "text": ["මම ආවා"]}, "q": "මම"}, "a.text"),
        ({"q": "මම", "choices": ["මම", "ඔහු"]}, "choices"),
        ({"m": [{"c": "මම " * 9000}]}, "m.c"),
    ],
)
@pytest.mark.parametrize("ensure_ascii", [False, True])
def test_the_warning_suggests_the_path(cli, record, path, ensure_ascii):
    _, _, warnings = cli.run("phonemize", text=json.dumps(record, ensure_ascii=ensure_ascii))
    assert f"--field {path}\n" in warnings


@pytest.mark.parametrize("field", ["m", "m.c"])
def test_a_nested_column_of_parquet_is_refused_by_name(cli, tmp_path, field):
    pq = pytest.importorskip("pyarrow.parquet")
    pq.write_table(pytest.importorskip("pyarrow").table({"m": [[{"c": "මම"}]]}), tmp_path / "a")
    assert "the column 'm' is nested" in cli.fails("dictionary", "a", "--field", field)
