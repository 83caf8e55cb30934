"""The kinds of fault that users of other programs report."""

import json
import pickle

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import cumulative_trapezoid

import fembeam
from fembeam import analytic
from tests.beam.beams import SOILS, WIDTH, K, at, bonded, last, model, solve

LOADS = [{"at": 1.0, "force": 500.0}, {"at": 3.0, "force": 200.0, "moment": -60.0}]
SPRING = {"at": 4.0, "kind": "spring", "stiffness": 2e4}


@pytest.mark.parametrize("tension", [True, False])
@pytest.mark.parametrize("name", SOILS)
def test_the_curves_reconcile_and_balance(name, tension):
    stage = last(
        10.0, SOILS[name] | {"tension": tension}, weight=3.0, size=0.04, load=LOADS, support=[SPRING]
    )
    x, (spring,) = stage.x, stage.supports
    beyond = x + np.where(np.append(np.diff(x) == 0, True), -1e-9, 1e-9)
    points = [(1, -500, 0), (3, -200, -60), (4, spring.force, 0)]
    points += [(each.x, each.force, each.moment) for each in stage.contact_forces]
    shear = cumulative_trapezoid(stage.pressure * WIDTH - stage.line_force, x, initial=0)
    moment = cumulative_trapezoid(stage.shear, x, initial=0)
    for place, force, couple in points:
        shear, moment = shear + force * (beyond > place), moment + couple * (beyond > place)
    # Where the pressure is steep, a station shows the mean of its two cells.
    assert stage.shear == approx(shear, abs=0.02 * WIDTH * np.abs(np.diff(stage.pressure)).max())
    assert np.median(np.abs(stage.shear - shear)) < 2e-2
    assert stage.moment == approx(moment, abs=2e-2)
    assert stage.soil_force + spring.force == approx(730, rel=1e-8)
    assert stage.residual < 1e-8
    assert tension or stage.pressure.min() >= 0


@pytest.mark.parametrize("name", ["winkler", "pasternak", "hetenyi"])
def test_a_uniform_load_settles_q_over_k(name):
    stage = last(
        10.0, SOILS[name] | ({"beyond": False} if name != "winkler" else {}), load=[{"pressure": 50.0}]
    )
    assert stage.displacement == approx(50 / K)
    assert stage.moment == approx(0, abs=1e-5)
    assert not stage.contact_forces


@pytest.mark.parametrize("name", SOILS)
def test_a_mirrored_beam(name):
    def solved(sense):
        def place(x):
            return 5 + sense * (x - 5)

        loads = [{"at": place(load["at"]), "force": load["force"], "moment": sense * 40.0} for load in LOADS]
        soil = SOILS[name] | {"span": sorted([place(0.5), place(10)])}
        return last(10.0, soil, size=0.1, load=loads, support=[SPRING | {"at": place(4)}])

    stage, mirror = solved(1), solved(-1)
    for curve, sign in (("displacement", 1), ("moment", 1), ("shear", -1), ("pressure", 1)):
        values = getattr(stage, curve)
        assert sign * getattr(mirror, curve)[::-1] == approx(values, abs=1e-4 * np.abs(values).max())


@pytest.mark.parametrize("eccentricity", [0.5, 1.0, 1.9, 1.97])
def test_a_rigid_footing_bears_on_a_triangle(eccentricity):
    stage = last(4.0, SOILS["winkler"], EI=1e12, load=[{"at": 2 + eccentricity, "force": 300.0}])
    exact = analytic.eccentric_footing(stage.x - 2, length=4, force=300 / WIDTH, eccentricity=eccentricity)
    assert stage.pressure == approx(exact, abs=1e-3 * exact.max())
    assert stage.contact_length == approx(min(4, 3 * (2 - eccentricity)), rel=2e-3)
    assert not stage.pressure[stage.displacement < 0].any()


def test_contact_returns():
    """A weightless beam bears on π/λ only. Bonded soil would lift much more, further out."""
    stage = last(40.0, SOILS["winkler"], load=[{"at": 20.0, "force": 300.0}])
    assert stage.contact_length == approx(np.pi * (4e5 / (K * WIDTH)) ** 0.25, rel=1e-3)
    heavy = last(40.0, SOILS["winkler"], weight=1.0, load=[{"at": 20.0, "force": 300.0}])
    assert [zone.state for zone in heavy.zones] == ["lifted", "lifted"]
    assert heavy.pressure[0] > 0


@pytest.mark.parametrize("name", ["winkler", "pasternak", "kerr", "half-space"])
@pytest.mark.parametrize("offset", [0.0, 1e-9, -1e-9, 2e-6, -1e-4])
def test_places_that_nearly_coincide(name, offset):
    def peaks(x):
        result = solve(6.0, bonded(name, span=[0.3, 6.0]), size=0.061, load=[{"at": x, "force": 100.0}])
        return [result.peaks[key] for key in ("displacement", "moment")]

    assert peaks(0.1 + 0.2 + offset) == approx(peaks(0.3), rel=1e-3 if abs(offset) > 1e-6 else 1e-6)


@pytest.mark.parametrize("name", ["winkler", "pasternak", "hetenyi", "kerr", "vlasov"])
def test_splitting_a_soil_changes_nothing(name):
    whole = last(10.0, SOILS[name], size=0.1, load=LOADS)
    split = last(10.0, [SOILS[name] | {"span": span} for span in ([0, 2], [2, 10])], size=0.1, load=LOADS)
    assert at(split, "moment", whole.x) == approx(at(whole, "moment", whole.x), abs=0.05)


def test_a_real_boundary_reports_both_sides():
    stage = last(10.0, [{"span": [0, 2], "k": K}, {"span": [2, 10], "k": 3 * K}], load=LOADS)
    assert stage.pressure[stage.x == 2] / at(stage, "displacement", 2) == approx([K, 3 * K])


def test_the_files(root, cli, tmp_path):
    vtk = pytest.importorskip("vtk")
    from vtk.util.numpy_support import vtk_to_numpy

    assert cli("run", root / "meshes" / "crane_beam.toml").code == 0
    folder = tmp_path / "results" / "crane_beam"
    stage = json.loads((folder / "results.json").read_text("utf-8"))["stages"][1]
    assert len({len(stage[key]) for key in ("x", "displacement", "moment", "shear", "pressure")}) == 1
    reader = vtk.vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(folder / "stage_02.vtu"))
    reader.Update()
    moved = vtk_to_numpy(reader.GetOutput().GetPointData().GetArray("displacement"))
    assert moved == approx(np.outer(stage["displacement"], [0, -1, 0]))
    assert fembeam.load_results(folder / "results.json").stages[1].moment == approx(stage["moment"])


@pytest.mark.parametrize(
    "load", [{"pressure": -1.0}, {"at": 0.0, "force": 1.0}, {"pressure": 1.0, "normal": 1e7}]
)
def test_a_failure_is_reported_and_exits_3(cli, tmp_path, load):
    fembeam.save(model(10.0, SOILS["winkler"], load=[load]), tmp_path / "beam.toml")
    assert cli("run", "beam.toml").code == 3
    assert (tmp_path / "results" / "beam" / "stage_01_mechanism.png").exists()


def test_results_pickle():
    result = solve(10.0, SOILS["vlasov"], load=LOADS)
    assert pickle.loads(pickle.dumps(result)).peaks == result.peaks
