"""Both directions against D-Sheet Piling, GEO5 and the exponential closed form."""

import numpy as np
import pytest

import fembeam
from benchmarks import inferred_forces as cases
from fembeam.model.paths import replace

needs_dsheet = pytest.mark.skipif(not cases.DSHEET.is_dir(), reason="the D-Sheet cases are absent")


@needs_dsheet
def test_a_cantilevers_moments_are_within_6_percent_of_dsheets():
    found = cases.trials(cases.dsheet_case("Tutorial-1"), 40)
    assert found.error.max() < 0.06
    assert 0.9 < found.covered.mean() < 0.99


@needs_dsheet
def test_an_anchored_wall_against_dsheet():
    found = cases.trials(cases.dsheet_case("Tutorial-3a"), 20)
    assert np.median(found.error) < 0.04
    assert found.peak_error.max() < 0.03
    assert min(found.covered.mean(), found.forces_covered.mean()) >= 0.9


def test_tamka_moments_are_inferred_from_geo5s_displacements():
    readings, depth, moment = cases.tamka()
    found = fembeam.infer(readings, cases.TAMKA_EI)
    assert np.abs(np.interp(depth, -found.level, found.moment) - moment).max() < 0.06 * 92.88
    found = fembeam.infer(readings, cases.tamka_implied_EI())
    assert -found.moment.min() == pytest.approx(92.88, rel=0.02)


def test_tamka_is_calibrated_to_geo5s_displacements():
    _, depth, moment = cases.tamka()
    found = cases.calibrated_tamka()
    (stage,) = found.stages
    assert np.abs(np.interp(depth, stage.x, stage.moment) - moment).max() < 0.02 * 92.88
    assert found.parameters["beam.EI"].value == pytest.approx(cases.tamka_implied_EI(), rel=0.01)
    # The paper's own moduli leave 0.2 mm at the top.
    assert np.abs(found.surveys[0].residual).max() < 5e-5


def test_the_engine_matches_the_exponential_closed_form():
    assert cases.plate_error() < 1e-6


def test_the_engine_and_the_closed_form_fit_the_same_k(root):
    model = replace(fembeam.load(root / "meshes/steel_plate.toml"), {"load.Sand.exponential.k": 0.0})
    readings = fembeam.load_readings(root / "meshes/steel_plate_readings.csv")
    found = fembeam.fit(model, readings, "load.Sand.exponential.k").parameters["load.Sand.exponential.k"]
    k = fembeam.infer(readings, 2.1875, exponential=(1, 3)).exponential.k
    assert (found.low, found.value, found.high) == pytest.approx((k.low, k.value, k.high), abs=3e-5)
    assert found.value == pytest.approx(2, abs=0.005)


@needs_dsheet
def test_dsheets_own_moduli_are_recovered_unless_the_soil_is_at_its_limit():
    case, level = cases.dsheet_case("Tutorial-1"), -np.arange(33) / 2
    read = np.interp(-level, -case.level, case.displacement) + 1e-4 * np.random.default_rng(0).normal(size=33)
    model, readings = (
        fembeam.load(cases.DSHEET / "Tutorial-1.shi"),
        fembeam.Readings(level=level, displacement=read),
    )
    clay = fembeam.fit(replace(model, {"layer.Clay.kh": 6000}), readings, "layer.Clay.kh")
    assert clay.parameters["layer.Clay.kh"].value == pytest.approx(2000, rel=0.01)
    peat = fembeam.fit(model, readings, "layer.Peat.kh")
    assert not peat.parameters["layer.Peat.kh"].determined
