"""Seeded beams on yielding springs: each stands in balance or collapses, as a linear programme agrees."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import linprog

from tests.beam.beams import WIDTH, in_turn, solve


def load_factor(x, lower, upper, load):
    """The most that pressures within their bounds, on the strips between the `x`, can carry."""
    area, arm = WIDTH * np.diff(x), (x[1:] + x[:-1]) / 2
    balance = [[*area, -load["force"]], [*(area * arm), -load["force"] * load["at"] - load["moment"]]]
    bounds = [*zip(lower, upper, strict=True), (0, 10)]
    # At a cost of 1, a strip's worth would be within the solver's tolerance.
    return linprog([0] * len(area) + [-1e4], A_eq=balance, b_eq=[0, 0], bounds=bounds).x[-1]


@pytest.mark.parametrize("seed", range(40))
def test_a_random_beam(seed):
    draw = np.random.default_rng(seed).uniform
    length, soils = draw(2, 30), []
    for span in ([0, 0.4 * length], [0.4 * length, length]):
        k, limit = 10 ** draw(3.5, 5), draw(100, 400)
        laws = [
            {},
            {"law": "kondner", "qu": 1.3 * limit},
            {"law": "bilinear", "k2": k * draw(0.1, 2), "w1": 0.001},
        ]
        soils.append({"span": span, "k": k, "limit": limit, "tension": draw() < 0.4, **laws[int(draw(0, 3))]})
    loads = [
        {"at": length * draw(0.1, 0.9), "force": length * draw(-15, 200), "moment": length**2 * draw(-3, 3)}
        for _ in range(4)
    ]
    keys = {"EI": 10 ** draw(4.5, 8), **in_turn(*loads)}
    sparse, banded = (solve(length, soils, solver=solver, **keys) for solver in ("sparse", "banded"))
    assert banded.peaks == approx(sparse.peaks, rel=1e-6)

    upper = np.repeat([soil["limit"] for soil in soils], [80, 120])
    lower = -upper * np.repeat([soil["tension"] for soil in soils], [80, 120])
    for stage, load in zip(sparse.stages, loads, strict=False):
        factor = load_factor(np.linspace(0, length, 201), lower, upper, load)
        assert (stage.status == "ok") == (factor > 1) or factor == approx(1, abs=0.001)
    for stage in sparse.standing:
        assert stage.residual < 1e-8
        assert lower.min() <= stage.pressure.min() <= stage.pressure.max() <= upper.max()
