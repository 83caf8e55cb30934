"""The published tables of the infinite plate, and the values recomputed from elasticity."""

import pytest

from benchmarks.dyussebayev import QUANTITIES, cells, exceptions, recomputed, sound


@pytest.mark.parametrize("quantity", QUANTITIES)
@pytest.mark.parametrize("kE", [1, 5])
def test_each_table_agrees_with_print(kE, quantity):
    table, surface = sound(kE, quantity), cells().z == 0
    assert table.sum() >= 81  # of 126: at most two depths and three misprints are left out
    assert cells().error(table & ~surface) <= (0.0011 if (kE, quantity) == (5, "w") else 0.001)
    if quantity != "N":
        assert cells().error(table & surface) <= (0.0005 if quantity == "w" else 0.002)


def test_each_exception_is_needed():
    assert min(cells().error(where) for where in exceptions().values()) > 0.002


def test_anisotropic_and_mindlin_values_to_five_digits():
    rows = list(recomputed())
    assert len(rows) == 12
    for name, reference, found in rows:
        assert found == pytest.approx(reference, abs=5e-5 if "M*" in name else 1e-5), name
