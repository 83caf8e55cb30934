"""The closed forms for beams, against textbook values, their own equations, and each other."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from fembeam import analytic
from fembeam.analytic import Stretch

EI, K, P = 8e4, 3e4, 120.0
LAM = (K / (4 * EI)) ** 0.25

TAMKA = [
    Stretch(0, 0.45),
    Stretch(0.45, 1, (-83.5386, 318.005, -359.418, 140.99)),
    Stretch(1, 2.3, (-3.24395, 12.2268)),
    Stretch(2.3, 2.8, (-3.25, 12.2211)),
    Stretch(2.8, 4.1, (38.65, -4.12), k=24160, limit=(264.772, -84.8769)),
    Stretch(4.1, 11, (27.346, 0.4668), k=27560),
]


@pytest.mark.parametrize(
    ("curves", "load", "k", "normal_force"),
    [
        (lambda x: analytic.cantilever(x, length=5, EI=EI, top=2, base=17), lambda x: 2 + 3 * x, 0, 0),
        (lambda x: analytic.infinite_beam(x, EI=EI, k=K, force=P, moment=40), lambda x: 0, K, 0),
        (lambda x: analytic.infinite_beam(x - 9, EI=EI, k=K, force=P, moment=40), lambda x: 0, K, 0),
        (lambda x: analytic.semi_infinite_beam(x, EI=EI, k=K, force=P, moment=40), lambda x: 0, K, 0),
        (lambda x: analytic.finite_beam(x, length=5, EI=EI, k=K, force=P, at=2), lambda x: 0, K, 0),
        (lambda x: analytic.beam_column(x, length=5, EI=EI, normal_force=2e4, load=9), lambda x: 9, 0, 2e4),
        (lambda x: analytic.beam_column(x, length=5, EI=EI, normal_force=-9e5, load=9), lambda x: 9, 0, -9e5),
        (
            lambda x: analytic.piecewise_wall(x, EI=EI, stretches=[Stretch(0, 9, (1, 2, 3), K)]),
            lambda x: 1 + 2 * x + 3 * x**2,
            K,
            0,
        ),
    ],
)
def test_the_curves_solve_the_beam_equation(curves, load, k, normal_force):
    x, step = np.array([0.3, 1.1, 2.9, 4.4]), 1e-4
    here = curves(x)
    slopes = (np.array(curves(x + step)) - np.array(curves(x - step))) / (2 * step)
    net = k * here.displacement - load(x) - normal_force * here.moment / EI
    for slope, expected in zip(slopes, [here.rotation, -here.moment / EI, here.shear, net], strict=True):
        assert_allclose(slope, expected, atol=1e-6 * np.abs(expected).max())


@pytest.mark.parametrize(
    ("top", "base", "tip", "root"), [(1, 1, 1 / 8, 1 / 2), (0, 1, 1 / 30, 1 / 6), (1, 0, 11 / 120, 1 / 3)]
)
def test_cantilever_has_the_textbook_coefficients(top, base, tip, root):
    curves = analytic.cantilever([0, 2], length=2, EI=4, top=top, base=base)
    assert_allclose(curves.displacement, [4 * tip, 0], atol=1e-15)
    assert_allclose(curves.moment, [0, -4 * root])
    assert curves.rotation[1] == 0


def test_infinite_beam_at_its_load():
    assert_allclose(
        analytic.infinite_beam(0, EI=EI, k=K, force=P),
        [P * LAM / (2 * K), 0, P / (4 * LAM), -P / 2],
        atol=1e-15,
    )
    turned = analytic.infinite_beam([-1e-12, 0], EI=EI, k=K, moment=P)
    assert_allclose(turned.moment, [-P / 2, P / 2])
    assert_allclose(turned.rotation, P * LAM**3 / K)


def test_semi_infinite_beam_carries_its_end_loads():
    end = analytic.semi_infinite_beam(0, EI=EI, k=K, force=P, moment=40)
    assert_allclose([end.displacement, end.moment, end.shear], [2 * LAM / K * (P - 40 * LAM), 40, -P])


@pytest.mark.parametrize("t", [0.02, 0.5, 3.0, 40.0])
def test_finite_beam_has_hetenyis_values(t):
    length = t / LAM
    curves = analytic.finite_beam([0, length / 2], length=length, EI=EI, k=K, force=P, at=length / 2)
    below = np.sinh(t) + np.sin(t)
    centre = P * LAM / (2 * K) * (np.cosh(t) + np.cos(t) + 2) / below
    end = 2 * P * LAM / K * np.cosh(t / 2) * np.cos(t / 2) / below
    assert_allclose(curves.displacement, [end, centre], rtol=1e-8)
    assert_allclose(curves.moment[1], P / (4 * LAM) * (np.cosh(t) - np.cos(t)) / below, rtol=1e-7)


def test_a_long_beam_loaded_at_either_end_is_semi_infinite():
    x = np.linspace(0, 9, 7)
    expected = analytic.semi_infinite_beam(x, EI=EI, k=K, force=P)
    assert_allclose(analytic.finite_beam(x, length=5e3, EI=EI, k=K, force=P, at=0), expected, atol=1e-12)
    mirrored = analytic.finite_beam(90 - x, length=90, EI=EI, k=K, force=P, at=90)
    assert_allclose(mirrored.moment, expected.moment, atol=1e-10)


def test_beam_column_amplifies_by_the_secant_formula():
    u = 1.3
    middle = analytic.beam_column(2, length=4, EI=EI, normal_force=EI * u**2 / 4, load=1)
    plain = 5 * 4**4 / (384 * EI)
    assert_allclose(middle.displacement, plain * 12 * (2 / np.cos(u) - 2 - u**2) / (5 * u**4))
    for force in (0, 1e-9):
        curves = analytic.beam_column([0, 2], length=4, EI=EI, normal_force=force, load=1)
        assert_allclose([*curves.displacement, *curves.moment], [0, plain, 0, 2], atol=1e-18)


@pytest.mark.parametrize(
    ("plastic_to", "top", "moment"),
    [(3.5, 5.4068, 91.905), (0, 4.096, 69.51), (None, 5.424, 92.15)],
)
def test_tamka_street_wall_to_four_digits(plastic_to, top, moment):
    curves = analytic.piecewise_wall(
        np.linspace(0, 11, 11001), EI=558000, stretches=TAMKA, plastic_to=plastic_to
    )
    assert curves.displacement[0] * 1e3 == pytest.approx(top, abs=5e-4)
    assert -curves.moment.min() == pytest.approx(moment, abs=5e-3)
    if plastic_to:
        assert curves.moment.argmin() == 4759


def test_tamka_plastic_zone():
    assert analytic.plastic_depth(EI=558000, stretches=TAMKA) == pytest.approx(3.58, abs=0.005)


def test_a_narrow_load_on_stretches_is_hetenyis_point_load():
    stretches = [
        Stretch(0, 19.9999, k=K),
        Stretch(19.9999, 20.0001, (P / 2e-4,), K),
        Stretch(20.0001, 90, k=K),
    ]
    x = np.linspace(0, 90, 32)
    expected = analytic.finite_beam(x, length=90, EI=EI, k=K, force=P, at=20)
    for found, curve in zip(analytic.piecewise_wall(x, EI=EI, stretches=stretches), expected, strict=True):
        assert_allclose(found, curve, atol=1e-8 * np.abs(curve).max())
