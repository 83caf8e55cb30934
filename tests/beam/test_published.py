"""The Tamka Street wall, and the orders of convergence."""

import pytest
from pytest import approx

import fembeam
from benchmarks import beam_convergence, tamka


def test_tamka_with_the_papers_plastic_zone():
    top, moment, depth, _ = tamka.figures(tamka.solved("fixed"))
    assert top == approx(5.4068, abs=3e-4)
    assert moment == approx(91.905, abs=2e-3)
    assert depth == approx(4.759, abs=0.01)


def test_tamka_with_the_zone_found():
    stage = tamka.solved("found")
    top, moment, _, zone = tamka.figures(stage)
    assert (round(top, 3), round(moment, 2), round(zone, 2)) == (5.424, 92.15, 3.58)
    assert tamka.gaps(stage) == approx([0.037, 0.008, 0.008], abs=1e-3)


def test_tamka_with_elastic_springs():
    top, moment, *_ = tamka.figures(tamka.solved("elastic"))
    assert (round(top, 3), round(moment, 2)) == (4.096, 69.51)


@pytest.mark.parametrize("solver", ["sparse", "banded"])
def test_the_tamka_file(root, solver):
    peaks = fembeam.solve(fembeam.load(root / "meshes" / "tamka.toml"), solver).peaks
    assert (peaks["displacement"], peaks["moment"]) == approx((5.414e-3, 91.94), rel=1e-3)


@pytest.mark.parametrize("name", beam_convergence.cases())
def test_the_order_of_convergence(name):
    case = beam_convergence.cases()[name]
    assert beam_convergence.orders(beam_convergence.errors(case)) == approx([case.order] * 2, abs=0.15)
