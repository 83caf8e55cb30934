"""The sparse Cholesky factors, against a dense solve."""

import numpy as np
import pytest
from scipy.sparse import csc_array, diags_array, eye_array, kronsum, random_array

from fembeam.fem.assembly import Pattern
from fembeam.fem.cholesky import Cholesky


def line(size):
    return diags_array([-1.0, 2.0, -1.0], offsets=[-1, 0, 1], shape=(size, size))


def scattered(size, density):
    half = random_array((size, size), density=density, rng=1)
    return half @ half.T + eye_array(size)


MATRICES = {
    "one unknown": lambda: eye_array(1),
    "uncoupled": lambda: 3 * eye_array(200),
    "a chain longer than a front": lambda: line(1200),
    "a grid": lambda: kronsum(line(30), line(25)),
    "scattered": lambda: scattered(600, 0.002),
    "nearly dense": lambda: scattered(600, 0.05),
}


def factors(matrix):
    matrix.sort_indices()
    starts, rows = matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32)
    return Cholesky(Pattern(starts, rows, np.arange(matrix.shape[0])))


@pytest.mark.parametrize("shuffled", [False, True])
@pytest.mark.parametrize("name", MATRICES)
def test_any_pattern_in_any_order(name, shuffled):
    dense, random = MATRICES[name]().toarray(), np.random.default_rng(0)
    order = random.permutation(len(dense)) if shuffled else np.arange(len(dense))
    matrix, right = csc_array(dense[np.ix_(order, order)]), random.normal(size=len(dense))
    cholesky, expected = factors(matrix), np.linalg.solve(matrix.toarray(), right)
    for scale in (1.0, 4.0):
        assert cholesky.factorize(scale * matrix.data)
        np.testing.assert_allclose(scale * cholesky.solve(right), expected, atol=1e-9 * abs(expected).max())


def test_a_matrix_that_is_not_positive_definite_is_reported():
    matrix = csc_array(kronsum(line(20), line(20)) - 0.1 * eye_array(400))
    assert not factors(matrix).factorize(matrix.data)
