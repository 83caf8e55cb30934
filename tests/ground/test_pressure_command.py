"""`fembeam pressure`."""

import csv
import json
from pathlib import Path

import pytest

import fembeam

MODEL = """kind = "wall"
wall = { top = 0.0, toe = -10.0, EI = 1e5 }
layer = [{ name = "Sand", top = 0.0, gamma = 20.0, phi = 20.0, delta = 10.0, kh = 1e4 }]
surcharge = [{ side = "left", line_load = 100.0, distance = 4.0 }]
left.method = "slices"
right = { ground = -3.0, water = -5.0 }
"""


def test_every_method_that_applies_is_tabulated_and_drawn(cli):
    Path("wall.toml").write_text(MODEL)
    ran = cli("pressure", "wall.toml")
    assert ran.code == 0
    assert "Slices: not applicable on the right (the water level is between" in ran.out
    stage = json.loads(Path("results/wall/results.json").read_text("utf-8"))["stages"][0]
    active = {curve["method"]: curve for curve in stage["left"]["curves"] if curve["limit"] == "active"}
    assert list(active) == ["annex-c", "caquot-kerisel", "coulomb", "rankine", "wedge", "slices"]
    used = [(curve["limit"], curve["method"]) for curve in stage["left"]["curves"] if curve["used"]]
    assert used == [("active", "slices"), ("at-rest", "K0"), ("passive", "annex-c"), ("surcharge", "rigid")]
    # Rankine's Ka is tan² 35°, and a rigid wall takes (2P/π) H² / (H² + d²) of the load.
    assert active["rankine"]["thrust"] == pytest.approx(490.29 + 54.88, abs=0.02)
    assert active["wedge"]["wedge"]["inclined"] == pytest.approx(506.5, abs=0.05)
    assert active["slices"]["wedge"]["Kaq"] == pytest.approx(0.0598, abs=1e-4)
    with Path("results/wall/stage_01_pressures.csv").open(encoding="utf-8-sig") as file:
        column = [float(row["left active wedge [kPa]"]) for row in csv.DictReader(file)]
    assert column == pytest.approx(active["wedge"]["pressure"])
    assert Path("results/wall/stage_01_pressures.png").stat().st_size > 20_000


@pytest.mark.parametrize("name", ["wall_beside_road.toml", "propped_basement.toml", "quay.shi"])
def test_the_curves_marked_as_used_are_those_of_the_analysis(name, root, tmp_path):
    (tmp_path / "quay.shi").write_bytes((root / "tests/dsheet/quay.shi.txt").read_bytes())
    model = fembeam.load((tmp_path if name.endswith(".shi") else root / "meshes") / name)
    # With no size, an analysis refines its mesh, and the two would have different levels.
    model = fembeam.WallModel.from_dict(model.to_dict() | {"mesh": {"size": 0.1}})
    for compared, solved in zip(fembeam.pressure(model).stages, fembeam.solve(model).stages, strict=True):
        for ours, theirs in ((compared.left, solved.left), (compared.right, solved.right)):
            used = [curve for curve in ours.curves if curve.used and curve.limit != "surcharge"]
            assert [curve.limit for curve in used] == ["active", "at-rest", "passive"]
            for curve in used:
                assert curve.pressure == pytest.approx(getattr(theirs, curve.limit.replace("-", "_")))


def test_typed_coefficients_are_shown_as_given(cli):
    Path("wall.toml").write_text(MODEL.replace("phi = 20.0, delta = 10.0", "Ka = 0.3, K0 = 0.5, Kp = 3.0"))
    assert cli("pressure", "wall.toml").code == 2
    Path("wall.toml").write_text(Path("wall.toml").read_text().replace("slices", "coefficients"))
    ran = cli("pressure", "wall.toml", "--write", "csv")
    assert "As given" in ran.out
    assert "Wedge: not applicable on the left and the right (layer 'Sand' has neither phi nor cu)" in ran.out


def test_another_kind_of_model_is_refused(cli, root):
    ran = cli("pressure", root / "meshes" / "tamka.toml")
    assert (ran.code, "need a wall model" in ran.err) == (2, True)
