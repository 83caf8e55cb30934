"""The flexibility of the contact cells under a beam, as a full matrix. `edges` are their ends along it."""

import math

import numpy as np
from scipy.linalg import cho_factor, cho_solve, eigvalsh

from fembeam._arrays import Floats

STRIPS = 6  # across half the width, narrower toward the edge


def half_plane(edges: Floats, width: float, modulus: float, reference: float) -> Floats:
    """Flamant's line load: w = 2 P / (π M B) ln(reference / |x|)."""
    x = np.abs(edges[:, None] - edges)
    twice_integrated = x * x / 2 * (np.log(reference / np.where(x > 0, x, 1.0)) + 1.5)
    return 2 / (math.pi * modulus * width) * _cell_means(twice_integrated, edges)


def rigid_across(
    edges: Floats, width: float, strength: Floats, depth: Floats, cushion: float = 0.0
) -> Floats:
    """For a beam that does not bend across its `width`, so that the pressure peaks at its sides.

    Each cell is cut into strips that settle alike. `cushion` is a bed of springs on top, in m/kPa.
    """
    from scipy.interpolate import CubicSpline

    count = len(edges) - 1
    sides = width / 2 * np.sin(np.linspace(0, math.pi / 2, STRIPS + 1))
    nearest = 1e-3 * min(np.diff(edges).min(), np.diff(sides).min())
    along = np.geomspace(nearest, edges[-1] - edges[0], int(12 * math.log(np.ptp(edges) / nearest)))
    # G integrated twice across the beam, between the sides of each strip and of each strip or its mirror.
    across = np.stack([sides[:, None] - sides, sides[:, None] + sides])[..., None]
    twice = np.zeros((2, STRIPS + 1, STRIPS + 1, len(along)))
    for a, z in zip(strength, depth, strict=True):
        rho = np.hypot(along, z)
        twice += a * across * (np.arcsinh(across / rho) - across / (np.hypot(rho, across) + rho))
    between = np.diff(np.diff(twice[1] - twice[0], axis=0), axis=1) / 2
    between /= np.outer(np.diff(sides), np.diff(sides))[..., None]

    distance = np.abs(edges[:, None] - edges)
    matrix = np.zeros((STRIPS, count, STRIPS, count))
    for i, j in zip(*np.tril_indices(STRIPS), strict=True):
        integral = CubicSpline(along, between[i, j]).antiderivative(2)
        # The spline starts a little way out, and G is taken as level before it.
        start = between[i, j, 0] * nearest * (distance - nearest / 2)
        matrix[i, :, j] = _cell_means(np.where(distance > 0, integral(distance) + start, 0.0), edges)
    square = matrix.reshape(STRIPS * count, STRIPS * count)
    square[np.diag_indices(len(square))] += cushion / np.outer(2 * np.diff(sides), np.diff(edges)).ravel()
    # The transpose is in LAPACK's order, so it is factorised in place.
    factors = cho_factor(square.T, overwrite_a=True)
    stiffness = cho_solve(factors, np.tile(np.eye(count), (STRIPS, 1))).reshape(STRIPS, count, count).sum(0)
    flexibility = np.linalg.inv(stiffness)
    return (flexibility + flexibility.T) / 2


def _cell_means(twice_integrated: Floats, edges: Floats) -> Floats:
    lengths = np.diff(edges)
    return -np.diff(np.diff(twice_integrated, axis=0), axis=1) / np.outer(lengths, lengths)


def own_share(flexibility: Floats) -> Floats:
    """Nearly the largest diagonal that can be taken from a flexibility and leave it positive definite."""
    stiffness = np.linalg.inv(flexibility)
    scale = 1 / np.sqrt(np.diag(stiffness))
    return 0.9 * scale**2 / eigvalsh(stiffness * np.outer(scale, scale))[-1]
