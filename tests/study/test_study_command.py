"""`fembeam study`, as a user runs it."""

import json

import pytest

import fembeam

STUDY = """
[study]
samples = 300
seed = 1
[[study.vary]]
parameter = "layer.Sand.kh"
distribution = "lognormal"
mean = 20000.0
cov = 0.3
"""


@pytest.fixture
def pit(root, tmp_path):
    file = tmp_path / "pit.toml"
    file.write_text((root / "meshes/anchored_wall.toml").read_text("utf-8") + STUDY, "utf-8")
    return file


def test_it_writes_samples_statistics_plots_and_a_report(cli, pit, read_samples, tmp_path):
    ran, folder = cli("study", pit), tmp_path / "results/pit"
    assert ran.code == 0 and "300/300" in ran.err
    assert all(words in ran.out for words in ("300 Monte Carlo samples", "95% to", "force.A1", "Sensitivity"))
    rows = read_samples(folder)
    assert [int(row["sample"]) for row in rows] == list(range(1, 301))
    near = min(rows, key=lambda row: abs(float(row["layer.Sand.kh [kN/m³]"]) - 2e4))
    assert float(near["displacement [m]"]) == pytest.approx(0.011635, rel=0.01)
    assert float(near["moment [kNm/m]"]) == pytest.approx(141.60, rel=0.01)
    assert json.loads((folder / "results.json").read_text())["counts"]["ok"] == 300
    names = {"distributions.png", "sensitivity.png", "scatter.png", "report.html", "quantiles.csv"}
    assert names <= {file.name for file in folder.iterdir()}
    fembeam.write(fembeam.load_results(folder / "results.json"), "again", "json")
    assert (tmp_path / "again/results.json").read_bytes() == (folder / "results.json").read_bytes()


def test_a_failed_rerun_leaves_no_stale_samples(cli, pit, tmp_path):
    assert cli("study", pit, "--write", "json").code == 0
    pit.write_text(pit.read_text("utf-8").replace("Sand.kh", "Sand.hk"), "utf-8")
    ran = cli("study", pit)
    assert ran.code == 2 and "pit.toml" in ran.err and "layer.Sand.hk" in ran.err
    assert not list((tmp_path / "results/pit").iterdir())


def test_a_percentage_for_cov_is_doubted(cli, pit):
    pit.write_text(pit.read_text("utf-8").replace("cov = 0.3", "cov = 30"), "utf-8")
    assert "30% is written 0.3" in cli("study", pit, "--write", "json").err


@pytest.mark.parametrize(
    ("values", "code", "words"),
    [
        ([30], 0, "ok"),
        ([10, 12], 0, "2 in 'Dig'"),
        ([70, 80], 2, "layer.Sand.phi"),
        ([10, 30, 35, 70], 0, "invalid"),
    ],
)
def test_a_grid_is_shown_whatever_comes_of_it(cli, wall, read_samples, tmp_path, values, code, words):
    fembeam.save(wall(vary=[{"parameter": "layer.Sand.phi", "values": values}]), "grid.toml")
    ran = cli("study", "grid.toml")
    assert ran.code == code and words in ran.out and "nan" not in ran.out.split()
    assert len(read_samples(tmp_path / "results/grid")) == len(values)


def test_a_name_stays_text(cli, pit, read_samples, tmp_path):
    name = '=1,"$\\x$<b>'
    text = (
        pit.read_text("utf-8").replace('"Sand"', f"'{name}'").replace('"layer.Sand.kh"', f"'layer.{name}.kh'")
    )
    pit.write_text(text, "utf-8")
    assert cli("study", pit).code == 0
    assert list(read_samples(tmp_path / "results/pit")[0])[1] == f"layer.{name}.kh [kN/m³]"
    assert "<b>.kh" not in (tmp_path / "results/pit/report.html").read_text("utf-8")
