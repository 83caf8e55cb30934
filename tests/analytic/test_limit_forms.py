"""Limit equilibrium of walls, against polynomials worked by hand and a linear programme."""

import numpy as np
import pytest
from scipy.optimize import linprog

from fembeam import analytic

SAND = {"gamma": 18.0, "Ka": 1 / 3, "Kp": 3.0}


def stands(length, height, surcharge, prop):
    """Whether any pressures between their limits balance: the lower-bound theorem."""
    z = (np.arange(1500) + 0.5) * length / 1500
    behind, front = surcharge + 18 * z, 18 * np.maximum(z - height, 0)
    bounds = np.column_stack([behind / 3 - 3 * front, 3 * behind - front / 3])
    balance = [np.ones_like(z), z] if prop is None else [z - prop]
    return linprog(np.zeros_like(z), A_eq=balance, b_eq=np.zeros(len(balance)), bounds=bounds).success


@pytest.mark.parametrize(("surcharge", "prop"), [(0, None), (25, None), (0, 0.0), (10, 1.5)])
def test_the_rigid_plastic_length_is_where_equilibrium_is_lost(surcharge, prop):
    length = analytic.rigid_plastic_length(height=6, surcharge=surcharge, prop=prop, **SAND)
    assert stands(1.0005 * length, 6, surcharge, prop)
    assert not stands(0.9995 * length, 6, surcharge, prop)


@pytest.mark.parametrize("surcharge", [0, 25])
def test_the_limit_depth_is_the_inverse_of_the_length(surcharge):
    length = analytic.rigid_plastic_length(height=4, surcharge=surcharge, **SAND)
    assert analytic.rigid_plastic_depth(length=length, surcharge=surcharge, **SAND) == pytest.approx(4)


def test_free_earth_solves_the_classical_cubic():
    wall = analytic.free_earth(height=6, prop=1, **SAND)
    L, d = wall.length, wall.length - 6
    active, passive = 6 * L**2 / 2, 54 * d**2 / 2
    assert d > 0
    assert active * (2 * L / 3 - 1) == pytest.approx(passive * (5 + 2 * d / 3))
    assert wall.force == pytest.approx(active - passive)
    z = np.sqrt(wall.force / 3)
    assert wall.moment == pytest.approx(wall.force * (z - 1) - z**3)


def test_passive_soil_above_the_prop_shortens_the_wall():
    classical = [analytic.free_earth(height=6, prop=prop, **SAND).length for prop in (0, 1)]
    plastic = [analytic.rigid_plastic_length(height=6, prop=prop, **SAND) for prop in (0, 1)]
    assert plastic[0] == pytest.approx(classical[0])
    assert 0.99 * classical[1] < plastic[1] < classical[1]
