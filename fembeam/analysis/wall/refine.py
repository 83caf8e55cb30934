"""Runs a wall on the mesh that its model asks for, or on one that is shown to be fine enough.

No rule can size the mesh beforehand: near collapse the elastic soil shrinks to a few centimetres.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fembeam._arrays import Floats
from fembeam.analysis.wall.prepare import Prepared, prepare
from fembeam.analysis.wall.stages import Ending, History, run_compiled, run_stages
from fembeam.fem.line import line_system
from fembeam.model import limits
from fembeam.model.wall.model import WallModel

Adjust = Callable[[Prepared], Prepared]
"""Changes a prepared wall before it is solved, as a partial factor on its pressures does."""

NO_GUESS = np.empty((0, 0))
SETTLED = 0.001
"""The change in any stage's peaks, from a mesh twice as coarse, at which refinement stops."""
# Smaller displacements (m), moments, shears and forces than these are judged against these.
_FLOORS = np.array([1e-4, 0.1, 0.1])


class Solved(NamedTuple):
    """`change` is the last one that refinement measured. None for a mesh that the model gives."""

    prepared: Prepared
    history: History
    ending: Ending
    change: float | None = None


def run(prepared: Prepared, solver: str, guess: Floats = NO_GUESS) -> Solved:
    """Every stage, on the prepared mesh."""
    arrays = prepared.line, prepared.programme, prepared.pressures, prepared.layers, guess
    if solver == "banded":
        return Solved(prepared, *run_compiled(None, *arrays))
    return Solved(prepared, *run_stages(line_system(prepared.line, solver), *arrays))


def run_converged(model: WallModel, solver: str, adjust: Adjust | None = None) -> Solved:
    """Halve a default mesh until its answers settle, or its size reaches the limit."""

    def at(size: float | None) -> Solved:
        prepared = prepare(model, size)
        return run(adjust(prepared) if adjust else prepared, solver)

    fine = at(None)
    if model.mesh.size is not None:
        return fine
    finest = (model.wall.top - model.wall.toe) / limits.LINE_ELEMENTS
    coarse = at(2 * fine.prepared.size)
    while (change := _change(coarse, fine)) > SETTLED and fine.prepared.size > finest:
        coarse, fine = fine, at(max(fine.prepared.size / 2, finest))
    return fine._replace(change=change)


def _change(coarse: Solved, fine: Solved) -> float:
    count = fine.ending.standing
    if coarse.ending[:2] != fine.ending[:2]:
        return 1.0
    before, after = (np.abs(x.history.curves[:count, (0, 2, 3)]).max(axis=2) for x in (coarse, fine))
    curves = np.abs(after - before) / np.maximum(after, _FLOORS)
    before, after = coarse.history.resisted[:count], fine.history.resisted[:count]
    forces = np.abs(after - before) / np.abs(after).max(axis=1, initial=_FLOORS[2], keepdims=True)
    return float(max(curves.max(initial=0.0), forces.max(initial=0.0)))
