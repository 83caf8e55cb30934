"""A structure on elastic ground, as a system for the Newton loop.

The ground's flexibility is split as F = F' + diag(c). The diagonal is a bed of ordinary springs, which can
lift off or yield, in series with the rest, which stays elastic. The answer does not depend on the split.

The unknowns are the structure's u, the settlement v of the ground under the springs, and the forces q that
cause it (stored as c q). Every step keeps v = F' q, so F' is only ever multiplied, never inverted.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.linalg import LinearOperator, gmres

from fembeam._arrays import Bools, Floats, Ints
from fembeam.fem.newton import System
from fembeam.fem.springs import Points


class Flexibility(NamedTuple):
    """By contact cell, in m/kN."""

    rest: Callable[[Floats], Floats]
    """F' times the forces."""
    own: Floats
    """c."""
    typical: Floats
    """Springs that are roughly as soft as F', for the preconditioner."""


def interpolation(points: Points, size: int) -> csr_array:
    """The matrix that gives the points' movement."""
    count, width = points.dofs.shape
    return csr_array(
        (points.shape.flatten(), points.dofs.flatten(), np.arange(count + 1) * width), (count, size)
    )


class ContinuumSystem:
    """`contact` lists which of the `structure`'s `points` rest on the cells.

    Equilibrate with this system's `points`, at which the movement is the contact springs' own. The
    structure's unknowns come first in u. Its factors must be kept while its tangent stays.
    """

    def __init__(self, structure: System, points: Points, contact: Ints, flexibility: Flexibility) -> None:
        self.structure, self.contact, self.flexibility = structure, contact, flexibility
        self.size, count = len(structure.fixed), len(contact)
        ground, sign = points.dofs[:, :1].copy(), np.zeros((len(points.dofs), 1))
        ground[contact, 0], sign[contact] = self.size + np.arange(count), -1.0
        self.points = Points(np.hstack([points.dofs, ground]), np.hstack([points.shape, sign]))
        self._at_cells = interpolation(Points(points.dofs[contact], points.shape[contact]), self.size)
        self._to_nodes = self._at_cells.T.tocsr()
        self._last = b""
        self.products = 0
        """How often F' has been applied."""

    @property
    def fixed(self) -> Bools:
        return np.concatenate([self.structure.fixed, np.zeros(2 * len(self.contact), bool)])

    def extend(self, values: Floats) -> Floats:
        """The structure's loads, or its movement on unloaded ground, as those of the whole system."""
        return np.concatenate([values, np.zeros(2 * len(self.contact))])

    def elastic_force(self, u: Floats) -> Floats:
        count = len(self.contact)
        on_ground = u[-count:] / self.flexibility.own
        return np.concatenate([self.structure.elastic_force(u[: self.size]), on_ground, np.zeros(count)])

    def solve_tangent(self, tangent: Floats, residual: Floats) -> Floats | None:
        rest, own, _ = self.flexibility
        on_ground = residual[self.size : self.size + len(self.contact)]
        if (found := self._respond(tangent, residual[: self.size], rest(on_ground))) is None:
            return None
        step, force = found[0], found[1] + on_ground
        return np.concatenate([step, rest(force), own * force])

    def _respond(self, tangent: Floats, load: Floats, known: Floats) -> tuple[Floats, Floats] | None:
        """The structure's step and the contact forces, under a `load` and a `known` further settlement.

        The structure rests on the typical springs, and GMRES finds the settlement that they leave out.
        Whatever is left out, the structure is in equilibrium, so a loose solve still gives a useful step.
        """
        rest, _, typical = self.flexibility
        count, free = len(self.contact), ~self.structure.fixed
        bed = tangent[self.contact] / (1 + tangent[self.contact] * typical)
        bearing, softened = bed > 0, tangent.copy()
        softened[self.contact] = bed
        if self.structure.solve_tangent(softened, load) is None:
            return None

        def on_bed(load: Floats | float, settlement: Floats) -> tuple[Floats, Floats]:
            step = self.structure.solve_tangent(softened, free * (load + self._to_nodes @ (bed * settlement)))
            assert step is not None
            return step, bed * (self._at_cells @ step - settlement)

        def left_out(force: Floats) -> Floats:
            self.products += 1
            return bearing * (rest(force) - typical * force)

        target = left_out(on_bed(load, known)[1])
        operator = LinearOperator((count, count), lambda y: y - left_out(on_bed(0.0, y)[1]), dtype=float)
        # While the contact still changes, the step is only a guide.
        state = tangent.tobytes()
        tolerance, self._last = (1e-6 if state == self._last else 1e-3), state
        return on_bed(
            load, known + gmres(operator, target, rtol=tolerance, restart=min(count, 200), maxiter=3)[0]
        )
