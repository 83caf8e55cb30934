"""An interrupted study loses nothing, and never mixes two models."""

import subprocess
import sys
import time

import pytest

import fembeam
from fembeam.io.journal import NAME
from fembeam.model.paths import replace


@pytest.fixture(scope="module")
def model(wall, uncertain):
    return wall(method="latin-hypercube", samples=600, seed=7, vary=uncertain)


@pytest.fixture(scope="module")
def whole(model, tmp_path_factory):
    return resume(model, tmp_path_factory.mktemp("whole"))[1]


def interrupt(model, folder):
    seen = []

    def progress(done, total):
        seen.append(done)
        if done >= 50:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        fembeam.study(model, folder, progress=progress)
    return seen[-1]


def resume(model, folder, **options):
    seen = []
    result = fembeam.study(model, folder, progress=lambda done, _: seen.append(done), **options)
    fembeam.write(result, folder, "json")
    return seen[0], [(folder / name).read_bytes() for name in ("results.json", "samples.csv")]


@pytest.mark.parametrize(("tail", "redone"), [(b"", 0), (b"half a record", 0), (bytes(4000), 1)])
def test_it_resumes_where_it_stopped(model, whole, read_samples, tmp_path, tail, redone):
    done = interrupt(model, tmp_path)
    assert len(read_samples(tmp_path)) == done < 600
    for name in (NAME, "samples.csv"):
        with (tmp_path / name).open("ab") as file:
            file.write(tail)
    assert resume(model, tmp_path) == (done - redone, whole)
    assert {file.name for file in tmp_path.iterdir()} == {"samples.csv", "results.json", ".fembeam.json"}


def test_a_changed_model_is_refused_and_nothing_is_lost(model, wall, uncertain, whole, tmp_path):
    done = interrupt(model, tmp_path)
    for other in (
        replace(model, {"wall.EI": 2e5}),
        wall(method="latin-hypercube", samples=600, vary=uncertain),
    ):
        with pytest.raises(fembeam.InputError, match=r"changed.*--restart"):
            fembeam.study(other, tmp_path)
    assert resume(model, tmp_path) == (done, whole)


def test_restart_discards_and_a_finished_study_is_replaced(model, whole, tmp_path):
    other = replace(model, {"wall.EI": 2e5})
    interrupt(other, tmp_path)
    assert resume(model, tmp_path, restart=True) == (0, whole)
    assert resume(other, tmp_path)[1] != whole
    assert not list(tmp_path.glob("*.bak"))


def test_a_new_limit_needs_no_new_samples(model, tmp_path):
    done = interrupt(model, tmp_path)
    keys = model.to_dict()
    keys["study"]["limit"] = [{"quantity": "moment", "value": 200.0}]
    assert resume(type(model).from_dict(keys), tmp_path)[0] == done


def test_a_file_of_the_users_is_kept(model, tmp_path):
    (tmp_path / "samples.csv").write_text("mine")
    fembeam.study(model, tmp_path)
    assert (tmp_path / "samples.csv.bak").read_text() == "mine"


def test_two_studies_cannot_share_a_folder(model, whole, tmp_path):
    def second(done, total):
        if done == total:
            with pytest.raises(fembeam.InputError, match="another study is running"):
                fembeam.study(model, tmp_path, restart=True)

    fembeam.study(model, tmp_path, progress=second)
    assert (tmp_path / "samples.csv").read_bytes() == whole[1]


def test_the_command_resumes_after_it_is_killed(wall, uncertain, cli, tmp_path):
    fembeam.save(wall(samples=8000, vary=uncertain), tmp_path / "pit.toml")
    arguments = ("study", "pit.toml", "--write", "json")
    assert cli(*arguments, "--out", "whole").code == 0
    table = tmp_path / "results/pit/samples.csv"
    program = "from fembeam.cli.main import main; main()"
    with subprocess.Popen([sys.executable, "-c", program, *arguments, "--workers", "1"]) as process:
        while process.poll() is None and not (table.exists() and table.stat().st_size > 2000):
            time.sleep(0.002)
        process.kill()
    assert not (table.parent / "results.json").exists()
    ran = cli(*arguments)
    assert ran.code == 0 and "resuming after" in ran.err
    for name in ("samples.csv", "results.json"):
        assert (table.parent / name).read_bytes() == (tmp_path / "whole/pit" / name).read_bytes()
