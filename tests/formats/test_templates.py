"""Tests templates and their fields, and builds the format of docs/adding-a-format.md."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

import sinhala_g2p
from sinhala_g2p._native.formats import Escaper, TemplateSection
from sinhala_g2p.formats import fields
from sinhala_g2p.formats.fields import NO_ESCAPES, standard_fields
from sinhala_g2p.formats.templates import Templates
from sinhala_g2p.phonemizer import reader_of

GUIDE = Path(__file__).parents[2] / "docs/adding-a-format.md"
FIELDS = standard_fields(NO_ESCAPES)
LINE = "  අද 25.  中文 ආවා "


@pytest.fixture
def fill(g2p):
    """Return a function that fills some templates for a text."""
    reader = reader_of(g2p)

    def fill(text, **templates):
        return reader.read(Templates(**templates).compile(reader, FIELDS), text)

    return fill


def for_every_item(template):
    return {"said_item": template, "punctuation": template, "foreign_item": template}


def test_python_and_the_extension_have_the_same_templates():
    names = {f"{name.upper()}_TEMPLATE" for name in Templates._fields}
    assert names == set(TemplateSection.__members__)


def test_templates_are_written_in_order(fill):
    written = fill(
        LINE,
        line_start="[",
        sentence_start="(",
        said_item="s",
        punctuation="p",
        foreign_item="f",
        between_items=",",
        sentence_end=")",
        between_sentences=";",
        line_end="]",
    )
    assert written == "[(s,s,p);(f,s)]"


def test_the_examples_of_the_fields_are_complete_and_true(fill):
    documented = {}
    for row in re.findall(r"^    \$.*", fields.__doc__, re.M):
        names = re.findall(r"\w+", row[:20])
        example, _, _ = row[20:].partition("  ")
        documented.update(zip(names, example.split(", "), strict=True))
    assert documented.keys() == FIELDS.keys()
    for name, example in documented.items():
        first, second = fill("අද 25.", said_item=f"${name}\n").splitlines()
        value = first if name == "sentence_text" else second
        assert value.strip() == example, name


@pytest.mark.parametrize("template", ["line_start", "sentence_start", "between_items"])
def test_white_space_is_written_once_whichever_template_asks(fill, template):
    templates = {template: "$space", "sentence_end": "$space", "line_end": "$space"}
    assert fill(LINE, **templates, **for_every_item("$space$text")) == LINE


def test_white_space_in_a_template_moves_no_offset(fill):
    written = fill(LINE, line_start="$space", **for_every_item("$start-$end "))
    assert written.split() == ["2-4", "5-7", "7-8", "10-12", "13-16"]


def test_an_unknown_field_is_named(fill):
    with pytest.raises(ValueError, match=r"unknown field \$txet; use line, "):
        fill(LINE, said_item="$txet")


def test_only_single_characters_can_be_escaped():
    with pytest.raises(ValueError, match="only single characters"):
        Escaper({"]]>": ""})


def test_the_guide_adds_a_working_format(tmp_path):
    blocks = re.findall(r"^```\w+\n(.*?)^```", GUIDE.read_text("utf-8"), re.M | re.S)
    module, registration, command, expected = blocks
    package = shutil.copytree(Path(sinhala_g2p.__file__).parent, tmp_path / "sinhala_g2p")
    (package / "formats/plain_xml.py").write_text(module, "utf-8")
    registry = package / "formats/__init__.py"
    registered = registry.read_text("utf-8").replace("FORMATS = {", "FORMATS = {" + registration)
    registry.write_text(registered, "utf-8")
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    assert subprocess.check_output(command, shell=True, env=environment).decode() == expected
