"""The generated kernels are current, and compute what their definitions say."""

from importlib import import_module

import numpy as np
import pytest
import sympy as sp

from elements.codegen import TARGET, definitions, source
from fembeam.fem.kernels import hermite, winkler

KERNELS = [(name, kernel) for name in definitions() for kernel in import_module(f"elements.{name}").KERNELS]


@pytest.mark.parametrize("name", definitions())
def test_generated_file_is_current(name):
    assert (TARGET / f"{name}.py").read_text("utf-8") == source(name), f"run `python -m elements {name}`"


@pytest.mark.parametrize(("name", "kernel"), KERNELS, ids=[f"{name}.{k.name}" for name, k in KERNELS])
def test_kernel_follows_its_definition(name, kernel):
    rng = np.random.default_rng(1)
    values = [rng.uniform(0.2, 0.9, symbol.shape if symbol.is_Matrix else None) for symbol in kernel.inputs]
    expected = np.array(sp.lambdify(kernel.inputs, list(kernel.value))(*values), dtype=float)
    compiled = getattr(import_module(f"fembeam.fem.kernels.{name}"), kernel.name)
    if isinstance(kernel.value, sp.MatrixBase):
        found = np.full(kernel.value.shape, np.nan)
        compiled(*values, found)
    else:
        found = np.array(compiled(*values))
    assert found.ravel() == pytest.approx(expected, rel=1e-9, abs=1e-11 * np.abs(expected).max())


def test_hermite_matrices_are_the_textbook_ones():
    L, EI, N, found = 1.7, 3.0, 5.0, np.empty((4, 4))
    scale = np.outer([1, L, 1, L], [1, L, 1, L])
    bending = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
    geometric = np.array([[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]])
    hermite.stiffness(L, EI, N, N, found)
    assert found == pytest.approx(scale * (EI / L**3 * bending - N / (30 * L) * geometric))


def test_spring_rows_integrate_to_the_consistent_winkler_matrix():
    L, (points, weights) = 1.7, np.polynomial.legendre.leggauss(4)
    rows = np.array([winkler.spring_row((point + 1) / 2, L) for point in points])
    textbook = np.array([[156, 22, 54, -13], [22, 4, 13, -3], [54, 13, 156, -22], [-13, -3, -22, 4]])
    expected = L / 420 * textbook * np.outer([1, L, 1, L], [1, L, 1, L])
    assert rows.T * weights * L / 2 @ rows == pytest.approx(expected)
