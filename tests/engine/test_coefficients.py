"""Earth pressure coefficients and subgrade moduli against published values."""

from math import radians, tan

import pytest

from fembeam.soil.coefficients import METHODS, at_rest, limit_coefficients
from fembeam.soil.subgrade import chadeisson, menard, schmitt, tangents


@pytest.mark.parametrize(
    ("phi", "caquot", "annex", "coulomb", "active"),
    [
        (20, 2.71, 2.582, 2.81, 0.4343),
        (25, 3.68, 3.413, 3.91, 0.3527),
        (30, 5.17, 4.633, 5.74, 0.2852),
        (35, 7.56, 6.510, 9.15, 0.2291),
        (40, 11.75, 9.573, 16.73, 0.1822),
    ],
)
def test_coefficients_at_two_thirds_wall_friction(phi, caquot, annex, coulomb, active):
    delta = 2 * phi / 3
    assert limit_coefficients("annex-c", phi, delta)[0] == pytest.approx(active, abs=5e-5)
    assert limit_coefficients("annex-c", phi, delta)[1] == pytest.approx(annex, abs=5e-4)
    assert limit_coefficients("coulomb", phi, delta)[1] == pytest.approx(coulomb, abs=5e-3)
    # The check values read the chart more finely than the table's columns at δ/φ = 0.5 and 0.7.
    assert limit_coefficients("caquot-kerisel", phi, delta)[1] == pytest.approx(caquot, rel=3e-3)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("phi", [15, 27, 40])
def test_every_method_is_rankine_on_a_smooth_wall(method, phi):
    Kp = tan(radians(45 + phi / 2)) ** 2
    tolerance = 0.01 if method == "caquot-kerisel" else 1e-12
    assert limit_coefficients(method, phi) == pytest.approx((1 / Kp, Kp), rel=tolerance)


def test_coulomb_is_rankine_when_the_thrust_is_parallel_to_the_slope():
    rankine = limit_coefficients("rankine", 32, 0, 15)[0]
    assert limit_coefficients("coulomb", 32, 15, 15)[0] == pytest.approx(rankine)


@pytest.mark.parametrize(
    "arguments",
    [
        ("rankine", 30, 10),
        ("annex-c", 30, 31),
        ("caquot-kerisel", 45, 0),
        ("coulomb", 50, 45),
        ("annex-c", 30, 0, 31),
    ],
)
def test_a_method_refuses_what_it_does_not_cover(arguments):
    with pytest.raises(ValueError, match=r"phi|delta"):
        limit_coefficients(*arguments)


def test_at_rest():
    assert at_rest(30, OCR=4, slope=30) == pytest.approx(0.5 * 2 * 1.5)
    assert at_rest(90 - 1e-9, fine=True) == pytest.approx(0)


def test_subgrade_formulas():
    assert chadeisson(1e5, 20, 3, 0.5) == pytest.approx(11_981, abs=0.5)
    assert chadeisson(1e5, 20, 3, 0.5, 10, 1) - chadeisson(1e5, 20, 3, 0.5) == pytest.approx(214.3, abs=0.05)
    assert schmitt(1e5, 15_000, 0.5) == pytest.approx(42_174, abs=0.5)
    assert menard(10_000, 0.5, 4) == pytest.approx(5_562, abs=0.5)


def test_secant_moduli_become_tangents():
    expected = [2e4, 0.3 / (0.8 / 1e4 - 0.5 / 2e4), 0.2 / (1 / 5e3 - 0.8 / 1e4)]
    assert tangents([2e4, 1e4, 5e3], [0, 0.5, 0.8]) == pytest.approx(expected)
