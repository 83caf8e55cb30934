"""Loads on elastic ground, against published factors and the integrals of the point loads."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special

from fembeam import analytic

SOIL = {"E": 2.6e4, "nu": 0.3}
G = 1e4
NODES, WEIGHTS = np.polynomial.legendre.leggauss(80)


def test_boussinesq_on_the_surface_and_the_axis():
    field = analytic.boussinesq([2, 0], [0, 2], force=1, **SOIL)
    assert_allclose(field.settlement, [0.91 / (np.pi * 2.6e4 * 2), 2.4 / (8 * np.pi * G)])
    assert_allclose(field.stress, [0, 0.4775 / 4], rtol=1e-4)


def test_flamant_is_a_long_row_of_boussinesq_loads():
    long = {"size": (1e-3, 1e6), "pressure": 1e3, **SOIL}
    x, z = np.array([1.0, -2.0, 0.0]), np.array([0.0, 1.0, 3.0])
    row, datum = analytic.rectangular_load(x, 0, z, **long), analytic.rectangular_load(9, 0, **long)
    expected = [row.settlement - datum.settlement, row.stress]
    assert_allclose(analytic.flamant(x, z, force=1, reference=9, **SOIL), expected, rtol=1e-5, atol=1e-12)


@pytest.mark.parametrize(("x", "z"), [(0.3, 0.7), (-2.5, 0.0), (1.0, 2.0)])
def test_strip_and_rectangle_are_integrals_of_point_loads(x, z):
    lines = np.array([analytic.flamant(x - s, z, force=5, reference=9 - s, **SOIL) for s in NODES])
    assert_allclose(
        analytic.strip_load(x, z, width=2, pressure=5, reference=9, **SOIL), WEIGHTS @ lines, atol=1e-12
    )
    points = analytic.boussinesq(np.hypot(x - NODES[:, None], 0.4 - 2 * NODES), z, force=10, **SOIL)
    found = analytic.rectangular_load(x, 0.4, z, size=(2, 4), pressure=5, **SOIL)
    assert_allclose(found, np.array(points) @ WEIGHTS @ WEIGHTS, atol=1e-12)


def test_flexible_square():
    field = analytic.rectangular_load([0, 1], [0, 1], size=(2, 2), pressure=1, **SOIL)
    assert_allclose(field.settlement * 2.6e4 / (2 * 0.91), [1.1222, 0.5611], atol=5e-5)
    assert_allclose(field.stress, [1, 0.25])


def test_circle_on_the_surface_and_the_axis():
    field = analytic.circular_load([0, 1, 2, 4], radius=2, pressure=1, **SOIL)
    outside = 2 * (special.ellipe(0.25) - 0.75 * special.ellipk(0.25))
    assert_allclose(
        field.settlement, 0.7 * 2 / G * 2 / np.pi * np.array([np.pi / 2, special.ellipe(0.25), 1, outside])
    )
    assert_allclose(field.stress, [1, 1, 0.5, 0])
    rings = np.array(analytic.boussinesq(1 + NODES, 1.5, force=2 * np.pi, **SOIL)) * (1 + NODES)
    assert_allclose(analytic.circular_load(0, 1.5, radius=2, pressure=1, **SOIL), rings @ WEIGHTS)


def test_the_punch_pressure_carries_the_load_and_gives_the_settlement():
    angle = np.pi / 4 * (1 + NODES)
    r, dr = np.sin(angle), np.cos(angle) * WEIGHTS * np.pi / 4
    assert 2 * analytic.punch_pressure(r, shape="strip", width=2, force=7) @ dr == pytest.approx(7)
    rings = 2 * np.pi * r * dr * analytic.punch_pressure(r, shape="circle", width=2, force=7)
    assert rings.sum() == pytest.approx(7)
    settlement = analytic.boussinesq(r, force=1, **SOIL).settlement @ rings
    assert analytic.rigid_footing(shape="circle", width=2, force=7, **SOIL) == pytest.approx(settlement)


def test_the_rigid_square_is_the_limit_of_graded_flexible_cells():
    edges = np.cos(np.linspace(0, np.pi, 25)) / 2
    centres, widths = (edges[1:] + edges[:-1]) / 2, -np.diff(edges)
    x, y, a, b = (grid.ravel() for pair in (centres, widths) for grid in np.meshgrid(pair, pair))
    flexibility = [
        analytic.rectangular_load(x - x[i], y - y[i], size=(a[i], b[i]), pressure=1, **SOIL).settlement
        for i in range(len(x))
    ]
    force = np.linalg.solve(np.transpose(flexibility), np.ones(len(x))) @ (a * b)
    assert analytic.rigid_footing(shape="square", width=1, force=force, **SOIL) == pytest.approx(1, abs=2e-3)


@pytest.mark.parametrize("eccentricity", [0.0, 0.3, -0.9, 1.0, -1.7])
def test_an_eccentric_footing_balances_without_tension(eccentricity):
    x = np.linspace(-2, 2, 4001)
    pressure = analytic.eccentric_footing(x, length=4, force=9, eccentricity=eccentricity)
    assert pressure.min() >= 0
    assert_allclose(np.trapezoid([pressure, pressure * x], x), [9, 9 * eccentricity], atol=2e-5)
