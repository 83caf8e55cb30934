import json
import shutil
from dataclasses import replace

import numpy as np
import pytest

import fembeam
from fembeam.io.results import input_hash


@pytest.fixture(scope="module")
def wall(root):
    return fembeam.load(root / "meshes/anchored_wall.toml")


@pytest.fixture
def stored(wall, tmp_path):
    (path,) = fembeam.write(fembeam.solve(wall), tmp_path, "json")
    return path


def test_a_result_comes_back_as_the_same_objects_to_the_last_bit(wall, stored):
    solved, loaded = fembeam.solve(wall), fembeam.load_results(stored)
    assert (type(loaded), loaded.model, loaded.peaks) == (type(solved), wall, solved.peaks)
    assert loaded.stages[-1].moment.dtype == np.float64
    assert np.array_equal(loaded.stages[-1].moment, solved.stages[-1].moment)
    assert loaded.stages[-1].supports[0].name == "A1"


def test_a_collapse_comes_back_and_can_be_reported(wall, tmp_path):
    keys = wall.to_dict()
    keys["stage"][0]["right"]["ground"] = -19.0
    fembeam.write(fembeam.solve(type(wall).from_dict(keys)), tmp_path, ["json"])
    loaded = fembeam.load_results(tmp_path)
    assert (loaded.ok, type(loaded.stages[0])) == (False, fembeam.FailedStage)
    fembeam.write(loaded, tmp_path)
    assert "fails by collapse in stage 1" in (tmp_path / "report.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda keys: keys.update(format=2), "format 2 is newer"),
        (lambda keys: keys.update(kind="dam"), "'dam' is not a kind"),
        (lambda keys: keys.pop("format"), "not a results.json"),
        (lambda keys: keys["stages"][1].pop("moment"), r"stages\.2\.moment: is missing"),
        (lambda keys: keys["stages"][1].update(moment=["x"]), r"stages\.2\.moment"),
    ],
)
def test_a_newer_or_damaged_file_is_refused_by_name(stored, change, words):
    keys = json.loads(stored.read_bytes())
    change(keys)
    stored.write_text(json.dumps(keys))
    with pytest.raises(fembeam.InputError, match=rf"results\.json: .*{words}"):
        fembeam.load_results(stored)


def test_a_file_cut_short_is_refused(stored):
    stored.write_bytes(stored.read_bytes()[:1000])
    with pytest.raises(fembeam.InputError, match="cut short"):
        fembeam.load_results(stored)


def test_a_number_with_no_finite_value_is_null(wall, tmp_path):
    fembeam.write(
        replace(fembeam.solve(wall), derived={"x": np.array([np.inf, np.nan, 1.0])}), tmp_path, "json"
    )
    assert json.loads((tmp_path / "results.json").read_bytes())["derived"] == {"x": [None, None, 1.0]}


def test_the_hash_follows_the_values_and_not_their_spelling(wall):
    result, keys = fembeam.solve(wall), wall.to_dict()

    def hashed(gamma):
        keys["layer"][0]["gamma"] = gamma
        return input_hash(replace(result, model=type(wall).from_dict(dict(reversed(keys.items())))))

    assert hashed(18) == input_hash(result) != hashed(18.000001)


def test_the_hash_follows_a_mesh_files_content_and_not_its_place(root, tmp_path):
    example = next(
        file for file in sorted(root.glob("meshes/*.toml")) if "\nfile =" in file.read_text("utf-8")
    )
    result = fembeam.solve(fembeam.load(example))
    shutil.copytree(root / "meshes", tmp_path / "copy")
    moved = replace(result, model=fembeam.load(tmp_path / "copy" / example.name))
    assert input_hash(moved) == input_hash(result)
    with open(moved.model.mesh.file, "ab") as mesh:  # noqa: PTH123
        mesh.write(b"\n")
    assert input_hash(moved) != input_hash(result)


def test_write_and_save_refuse_what_is_not_theirs(wall, tmp_path):
    with pytest.raises(fembeam.InputError, match=r"use fembeam\.save"):
        fembeam.write(wall, tmp_path)
    with pytest.raises(fembeam.InputError, match=r"use fembeam\.write"):
        fembeam.save(fembeam.solve(wall), tmp_path / "a.toml")
    with pytest.raises(fembeam.InputError, match="'pdf' is not a format"):
        fembeam.write(fembeam.solve(wall), tmp_path, ["pdf"])
