import json
import tomllib
from pathlib import Path

import jsonschema
import pytest

import fembeam

KINDS = ["wall", "beam", "plate"]


@pytest.mark.parametrize("kind", KINDS)
def test_a_starter_is_commented_and_checks_and_runs_with_no_warning(cli, kind):
    assert cli("new", kind).code == 0
    assert Path(f"{kind}.toml").read_text("utf-8").count("#") > 5
    checked = cli("check", f"{kind}.toml")
    assert (checked.code, "warning" in checked.err) == (0, False)
    assert [file.name for file in Path("results", kind).glob("[!.]*")] == ["model.png"]
    ran = cli("run", f"{kind}.toml", "--write", "json")
    assert (ran.code, "warning" in ran.err) == (0, False)


@pytest.mark.parametrize(("name", "file"), [("pit", "pit.toml"), ("v1.2", "v1.2.toml"), (".", "wall.toml")])
def test_new_always_writes_a_toml_file(cli, name, file):
    assert cli("new", "wall", name).code == 0
    assert fembeam.load(file).kind == "wall"


def test_new_overwrites_nothing(cli):
    Path("pit.toml").write_text("mine")
    ran = cli("new", "wall", "pit.toml")
    assert (ran.code, Path("pit.toml").read_text()) == (2, "mine")
    assert "pit.toml: is there already" in ran.err


def test_check_warns_of_a_wrong_unit_and_refuses_bad_input(cli, root):
    text = (root / "meshes/raft.toml").read_text("utf-8")
    Path("raft.toml").write_text(text.replace("30.0e6", "30000.0"))
    ran = cli("check", "raft.toml")
    assert (ran.code, "MPa" in ran.err) == (0, True)
    Path("raft.toml").write_text(text.replace("30.0e6", "-1"))
    assert cli("check", "raft.toml").code == 2
    assert not Path("results/raft/model.png").exists()


@pytest.fixture
def validator(cli):
    schema = json.loads(cli("schema").out)
    jsonschema.Draft202012Validator.check_schema(schema)
    return jsonschema.Draft202012Validator(schema)


def test_the_schema_accepts_every_example(validator, root):
    for file in [*root.glob("meshes/*.toml"), *root.glob("fembeam/cli/starters/*.toml")]:
        assert [
            error.message for error in validator.iter_errors(tomllib.loads(file.read_text("utf-8")))
        ] == []


@pytest.mark.parametrize(
    ("old", "new"), [("EI =", "EJ ="), ("1.0e5", "-1.0"), ('"wall"', '"beam"'), ("kind", "#")]
)
def test_the_schema_refuses_what_fembeam_refuses(validator, root, old, new):
    text = (root / "meshes/anchored_wall.toml").read_text("utf-8")
    assert not validator.is_valid(tomllib.loads(text.replace(old, new)))
