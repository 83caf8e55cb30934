"""Navier's plate and the infinite plate, against published coefficients and Kelvin functions."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special
from scipy.integrate import simpson

from fembeam import analytic

R = np.array([0.003, 0.2, 1.0, 2.0, 7.0])


def test_navier_has_timoshenkos_coefficients():
    plate = {"thickness": 1, "E": 10.92, "nu": 0.3, "pressure": 1}
    square = analytic.navier_plate([0.5, 0], [0.5, 0], size=(1, 1), **plate)
    assert square.settlement[0] == pytest.approx(0.00406235, abs=1e-8)
    assert_allclose([square.mx[0], square.my[0], square.mxy[1]], [0.0479, 0.0479, -0.0325], atol=5e-5)
    oblong = analytic.navier_plate(0.5, 1, size=(1, 2), **plate)
    assert_allclose(oblong[:3], [0.01013, 0.1017, 0.0464], rtol=1.2e-3)


def test_a_thick_plate_adds_the_moment_sum_over_the_shear_stiffness():
    plate = {"size": (4, 6), "thickness": 0.8, "E": 3e7, "nu": 0.2, "pressure": 50}
    thin, thick = (analytic.navier_plate(1.5, 2, thick=flag, **plate) for flag in (False, True))
    extra = (thin.mx + thin.my) / 1.2 / (5 / 6 * 3e7 / 2.4 * 0.8)
    assert_allclose(thick, [thin.settlement + extra, *thin[1:]], rtol=1e-9)


def test_a_wide_plate_on_springs_settles_q_over_k():
    centre = analytic.navier_plate(20, 20, size=(40, 40), thickness=0.2, E=3e7, nu=0.2, pressure=50, k=2e4)
    assert centre.settlement == pytest.approx(50 / 2e4, rel=1e-5)


def test_winkler_is_hertzs_solution():
    field = analytic.infinite_plate(2 * R, D=48, nu=0.2, force=2 * np.pi, soil=analytic.winkler(k=3))
    kei, ker, slope = special.kei(R), special.ker(R), special.keip(R) / R
    expected = [-kei / 12, -kei / 4, ker - 0.8 * slope, 0.2 * ker + 0.8 * slope, special.kerp(R) / 2]
    assert_allclose(field, expected, rtol=1e-8)


def test_pasternak_is_a_difference_of_bessel_functions():
    # s⁴ + 5 s² + 4 = (s² + 1)(s² + 4)
    field = analytic.infinite_plate(R, D=1, nu=0.2, force=2 * np.pi, soil=analytic.pasternak(k=4, G=5))
    near, far = special.k0(R), special.k0(2 * R)
    assert_allclose(field.settlement, (near - far) / 3, rtol=1e-9)
    assert_allclose(field.pressure, (16 * far - near) / 3, rtol=1e-8)
    assert_allclose(field.radial_moment + field.hoop_moment, 0.4 * (4 * far - near), rtol=1e-8)


@pytest.mark.parametrize(
    ("soil", "same", "D"),
    [
        (analytic.kerr(k=4, G=5, k_upper=1e14), analytic.pasternak(k=4, G=5), 1),
        (analytic.kerr(k=4, G=0, k_upper=12), analytic.winkler(k=3), 1),
        (analytic.hetenyi(k=4, D=2), analytic.winkler(k=4), 3),
        (analytic.elastic_layer(E=5, nu=0.3, thickness=1e9), analytic.half_space(E=5, nu=0.3), 1),
        (analytic.elastic_layer(E=5e-5, nu=0.25, thickness=1e-5), analytic.winkler(k=6), 1),
    ],
)
def test_a_soil_meets_another_at_its_limit(soil, same, D):
    found = analytic.infinite_plate(R, D=1, nu=0.2, force=1, soil=soil)
    expected = analytic.infinite_plate(R, D=D, nu=0.2, force=1, soil=same)
    assert_allclose(found.settlement, expected.settlement, atol=1e-8)


@pytest.mark.parametrize(
    "soil", [analytic.kerr(k=4, G=5, k_upper=9), analytic.half_space(E=2, nu=0.3, depth=1)]
)
def test_the_shear_carries_what_the_soil_has_not(soil):
    r = np.linspace(0, 2, 81)
    field = analytic.infinite_plate(r, D=1, nu=0.2, force=1, soil=soil)
    assert 2 * np.pi * (simpson(field.pressure * r, x=r) - 2 * field.shear[-1]) == pytest.approx(1, abs=1e-5)


def test_the_half_space_under_the_load_and_far_from_it():
    field = analytic.infinite_plate([0, 3e4], D=16, nu=0.2, force=7, soil=analytic.half_space(E=3.64, nu=0.3))
    far = analytic.boussinesq(3e4, force=7, E=3.64, nu=0.3).settlement
    assert_allclose(field.settlement, [7 * 4 / (3**1.5 * 16), far], rtol=1e-9)
    assert field.pressure[0] == pytest.approx(7 / (3**1.5 * 4))
    assert (field.radial_moment[0], field.shear[0]) == (np.inf, -np.inf)


def test_converged_moments_and_shear_on_the_half_space():
    field = analytic.infinite_plate([0.2, 1, 2], D=1, nu=0.3, force=2, soil=analytic.half_space(E=2, nu=0))
    expected = [[0.30422, 0.02232, -0.02643], [0.41439, 0.11223, 0.03011], [-1.55711, -0.20940, -0.03710]]
    assert_allclose(field[2:], expected, atol=1e-5)


@pytest.mark.parametrize("nu", [0.0, 0.3, 0.49])
def test_isotropic_soil_has_repeated_roots(nu):
    s = np.geomspace(0.01, 9, 9)
    soil = analytic.anisotropic_half_space(
        E=7, nu=nu, E_horizontal=7, nu_horizontal=nu, G_vertical=3.5 / (1 + nu), depth=2
    )
    assert_allclose(soil(s), analytic.half_space(E=7, nu=nu, depth=2, kernel="dyussebayev")(s), rtol=1e-10)
