"""Integrals from 0 to infinity of a smooth function times a Bessel function."""

import math
from collections.abc import Callable

import numpy as np

from fembeam._arrays import Floats

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)
_TAIL = 24
_AVERAGE = np.array([math.comb(_TAIL, n) for n in range(_TAIL + 1)]) / 2.0**_TAIL


def _edges(scale: float, end: float) -> Floats:
    """Panels that double in length, and are much finer where the function has its features."""
    coarse = scale * 2.0 ** np.arange(-30, max(math.log2(end / scale), 0) + 1)
    edges = np.concatenate([[0.0, end], coarse, scale * np.geomspace(0.1, 100, 300)])
    return np.unique(edges[edges <= end])


def _panels(function: Callable[[Floats], Floats], edges: Floats) -> Floats:
    half = np.diff(edges) / 2
    return function(edges[:-1, None] + half[:, None] * (1 + _NODES)) @ _WEIGHTS * half


def oscillating(function: Callable[[Floats], Floats], r: float, scale: float) -> Floats:
    """∫ function(s) ds, where the function swings with the half-period π/r and has features near `scale`.

    The partial sums over half-periods are averaged with binomial weights (Euler's transform). That gives
    the limit even when the swings do not die out, as in the shear under a point load.
    """
    count = min(math.ceil(40 * scale * r / math.pi), 2000) + 2 * _TAIL
    turns = math.pi / r * np.arange(1, count + 1)
    edges = np.unique(np.append(_edges(scale, turns[-1]), turns))
    sums = np.cumsum(_panels(function, edges), axis=-1)
    return sums[..., np.searchsorted(edges, turns[-_TAIL - 1 :]) - 1] @ _AVERAGE


def plain(function: Callable[[Floats], Floats], scale: float) -> Floats:
    """∫ function(s) ds for a function that does not swing. It is infinite if the tail does not die out."""
    panels = _panels(function, _edges(scale, scale * 2.0**45))
    total = panels.sum(axis=-1)
    return np.where(np.abs(panels[..., -1]) > 1e-9 * np.abs(total), np.inf, total)
