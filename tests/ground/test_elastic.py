"""Elastic pressures against the textbook forms and numerical integration."""

import numpy as np
import pytest
from scipy.integrate import quad

from fembeam import InputError
from fembeam.calculators import line_load_pressure, point_load_pressure, strip_load_pressure
from fembeam.soil import elastic

DEPTH = np.array([0.05, 0.7, 2.0, 9.0])


def flamant(x, z):
    return 2 / np.pi * x**2 * z / (x**2 + z**2) ** 2


@pytest.mark.parametrize("distance", [0.0, 1.5])
def test_a_strip_follows_the_angle_formula(distance):
    near, far = np.arctan2(distance, DEPTH), np.arctan2(distance + 3, DEPTH)
    beta, alpha = far - near, (far + near) / 2
    rigid = 2 * 40 / np.pi * (beta - np.sin(beta) * np.cos(2 * alpha))
    strip = {"pressure": 40, "distance": distance, "width": 3}
    assert strip_load_pressure(DEPTH, **strip) == pytest.approx(rigid, rel=1e-12)
    assert strip_load_pressure(DEPTH, **strip, wall="free") == pytest.approx(rigid / 2, rel=1e-12)


def test_at_the_surface_only_a_strip_that_touches_the_wall_presses_on_it():
    assert strip_load_pressure(0, pressure=40, distance=0, width=3) == pytest.approx(40)
    assert strip_load_pressure(0, pressure=40, distance=1, width=3) == 0


@pytest.mark.parametrize("fading", [0.0, 0.5, 3.0, 12.0])
def test_a_polyline_load_is_the_integral_of_line_loads(fading):
    x, q = [1.0, 2.0, 5.0], [0.0, 30.0, 10.0]
    points = list(zip(x, q, strict=True))

    def integral(influence):
        return [
            quad(lambda s, z: np.interp(s, x, q) * influence(s, z), 1, 5, z, points=[2, 3])[0] for z in DEPTH
        ]

    horizontal = integral(lambda s, z: flamant(s, z) * (2 - s / fading if s < fading else 1))
    assert elastic.spread_horizontal(points, DEPTH, fading) == pytest.approx(horizontal, rel=1e-8)
    vertical = integral(lambda s, z: flamant(s, z) * z**2 / s**2)
    assert elastic.spread_vertical(points, DEPTH) == pytest.approx(vertical, rel=1e-7)


def test_a_trapezoid_has_its_first_pressure_nearest_the_wall():
    expected = [2 * quad(lambda s, z: (60 - 10 * s) * flamant(s, z), 1, 4, z)[0] for z in DEPTH]
    assert strip_load_pressure(DEPTH, pressure=(50, 20), distance=1, width=3) == pytest.approx(expected)


def test_a_line_load_gives_its_known_thrust():
    # Flamant's horizontal stress sums to P/π over the depth, at any distance.
    for wall, thrust in (("free", 100 / np.pi), ("rigid", 200 / np.pi)):
        total = quad(lambda z, wall: line_load_pressure(z, force=100, distance=2, wall=wall), 0, 2e3, wall)
        assert total[0] == pytest.approx(thrust, rel=1e-5)


def test_a_near_line_load_follows_the_empirical_rule_if_the_height_is_given():
    n = DEPTH / 10
    expected = 0.203 * 100 / 10 * n / (0.16 + n**2) ** 2
    assert line_load_pressure(DEPTH, force=100, distance=1, height=10) == pytest.approx(expected, rel=4e-3)


def test_a_point_load_on_a_rigid_wall():
    n = DEPTH / 10
    far = 1.77 * 500 / 100 * 0.25 * n**2 / (0.25 + n**2) ** 3
    near = 0.28 * 500 / 100 * n**2 / (0.16 + n**2) ** 3
    assert point_load_pressure(DEPTH, force=500, distance=5, height=10) == pytest.approx(far)
    assert point_load_pressure(DEPTH, force=500, distance=5) == pytest.approx(far)
    assert point_load_pressure(DEPTH, force=500, distance=3, height=10) == pytest.approx(near)


def test_a_row_of_free_field_point_loads_is_a_line_load():
    # With ν = 1/2 the stress is purely radial, so its share normal to the wall is cos².
    def normal(y):
        r = np.hypot(2, y)
        return point_load_pressure(3, force=1, distance=r, wall="free") * (2 / r) ** 2

    assert 2 * quad(normal, 0, 300)[0] == pytest.approx(flamant(2, 3), rel=1e-6)
    surface = point_load_pressure(0, force=100, distance=2, wall="free", nu=0.3)
    assert surface == pytest.approx(-0.4 * 100 / (2 * np.pi * 4))


@pytest.mark.parametrize(
    ("name", "value"),
    [("depth", [1, -1]), ("depth", "deep"), ("force", np.nan), ("distance", 0), ("wall", "stiff")],
)
def test_a_bad_argument_is_named(name, value):
    with pytest.raises(InputError, match=f"^{name}: "):
        line_load_pressure(**{"depth": 1, "force": 10, "distance": 2, name: value})
