"""Models and results as version 1.0 wrote them. They record the format, and are no check of the mechanics."""

import json
from pathlib import Path

import pytest

import fembeam

FOLDER = Path(__file__).with_name("format_1")
each_kind = pytest.mark.parametrize("kind", ["wall", "beam", "plate"])


def shapes(value, path=""):
    """Every key's path, with the type of its value."""
    if isinstance(value, dict):
        return {shape for key, item in value.items() for shape in shapes(item, f"{path}.{key}")}
    if isinstance(value, list):
        return {shape for item in value for shape in shapes(item, f"{path}[]")}
    return {(path, "number" if type(value) in (int, float) else type(value).__name__)}


@each_kind
def test_an_old_model_still_gives_every_old_key(kind, tmp_path):
    (path,) = fembeam.write(fembeam.solve(fembeam.load(FOLDER / f"{kind}.toml")), tmp_path, "json")
    old, new = (json.loads(file.read_bytes()) for file in (FOLDER / f"{kind}.json", path))
    assert shapes(old) - shapes(new) == set()
    assert new["input_hash"] == old["input_hash"]
    assert old["units"].items() <= new["units"].items()
    assert {name: new["peaks"][name] for name in old["peaks"]} == pytest.approx(old["peaks"], rel=0.02)


@each_kind
def test_an_old_result_still_opens_and_is_written_out(kind, tmp_path):
    result = fembeam.load_results(FOLDER / f"{kind}.json")
    assert result.model == fembeam.load(FOLDER / f"{kind}.toml")
    assert tmp_path / "summary.csv" in fembeam.write(result, tmp_path, "csv")
