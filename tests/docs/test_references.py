"""The reference pages say what the code does."""

import dataclasses
import re
from pathlib import Path

import pytest

import fembeam
from benchmarks import __main__ as benchmarks
from docs import reference
from fembeam.cli.main import COMMANDS
from fembeam.model import limits

DOCS = Path(__file__).parents[2] / "docs"


def quoted(page):
    """The first word of everything that a page sets as code."""
    return set(re.findall(r"`(?:fembeam\.)?(\w+)", (DOCS / page).read_text("utf-8")))


def test_the_key_tables_are_current():
    assert reference.PAGE.read_text("utf-8") == reference.page(), "run: make docs"


def test_the_limits_are_those_of_the_code():
    table = (DOCS / "model-file.md").read_text("utf-8").split("## Limits")[1].split("##")[0]
    stated = {
        int(n.replace(",", "")) * (10**6 if mb else 1) for n, mb in re.findall(r"([\d,]+)( MB)? \|", table)
    }
    assert len(stated) > 5
    assert stated <= {value for name, value in vars(limits).items() if name.isupper()}


def test_every_public_name_and_command_is_listed():
    assert set(fembeam.__all__) - quoted("api.md") == set()
    assert set(COMMANDS) - quoted("commands.md") == set()


def stored_keys(value):
    if isinstance(value, tuple | dict):
        for item in value.values() if isinstance(value, dict) else value:
            yield from stored_keys(item)
    elif dataclasses.is_dataclass(value):
        for field in dataclasses.fields(value):
            if field.metadata.get("json", True):
                yield field.name
                yield from stored_keys(getattr(value, field.name))


@pytest.mark.parametrize("example", ["propped_basement", "tamka", "gmsh_raft"])
def test_every_key_of_a_stage_is_explained(root, example):
    result = fembeam.solve(fembeam.load(root / "meshes" / f"{example}.toml"))
    assert {*stored_keys(result.stages)} - quoted("results.md") == set()


@pytest.mark.parametrize("page", benchmarks.PAGES)
def test_every_benchmark_has_its_section(page):
    text = (DOCS / f"{page}.md").read_text("utf-8")
    assert re.findall(r"^<!-- (\w+) -->$", text, re.MULTILINE) == benchmarks.PAGES[page]


def test_refreshing_one_section_keeps_the_others(tmp_path, monkeypatch):
    monkeypatch.setitem(benchmarks.PAGES, "verification", ["first", "second"])
    benchmarks.update("verification", {"second": "## Two\n\nold", "first": "## One, φ\n\nkept"}, tmp_path)
    benchmarks.update("verification", {"second": "## Two\n\nnew"}, tmp_path)
    text = (tmp_path / "verification.md").read_text("utf-8")
    assert "- [One, φ](#one-φ)\n- [Two](#two)" in text
    assert text.endswith("kept\n\n<!-- second -->\n## Two\n\nnew\n")
