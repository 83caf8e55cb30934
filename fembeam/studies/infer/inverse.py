"""The regularised inverse of a beam: the loads that explain its deflection."""

from functools import cache

import numpy as np

from fembeam._arrays import Bools, Floats
from fembeam.studies.infer.influence import KNOTS, Influence, Outline, influence
from fembeam.studies.infer.posterior import Posterior, log_evidence, posterior
from fembeam.studies.survey import Survey

# Trial priors of the pressure: Matérn's smoothness, and a correlation length as a fraction of the wall.
# The last is rough, for walls whose pressure jumps at layers.
_PRIORS = ((1.5, 0.125), (1.5, 0.25), (1.5, 0.5), (1.5, 2.0), (0.5, 1.0))


@cache
def _pressure_root(smoothness: float, reach: float) -> Floats:
    """The Cholesky factor of the Matérn correlation between the knots."""
    place = np.linspace(0, 1, KNOTS)
    r = np.sqrt(2 * smoothness) * np.abs(place[:, None] - place) / reach
    return np.linalg.cholesky(np.exp(-r) * (1 + r if smoothness > 1 else 1) + 1e-12 * np.eye(KNOTS))


class Inverse:
    """A wall with unknown pressure and reactions, and its survey."""

    def __init__(self, wall: Outline, survey: Survey) -> None:
        self.wall, self.survey = wall, survey
        self.beam: Influence = influence(wall, survey.level)
        # A support may carry as much as the pressure on the whole wall.
        length = wall.top - wall.toe
        self._reactions = np.repeat([length, length**2], [len(wall.forces), len(wall.couples)])
        rigid = survey.whiten(survey.rigid(survey.level))
        design, data = survey.whiten(self.beam.at(survey.level)), survey.whiten(survey.displacement)
        # Shift and tilt are projected out of both sides, so they cannot reach the loads.
        self.to_rigid = np.linalg.pinv(rigid)
        self.rigid_of_loads, self.rigid_of_data = self.to_rigid @ design, self.to_rigid @ data
        self._design, self._data = design - rigid @ self.rigid_of_loads, data - rigid @ self.rigid_of_data

    def _prior(self, smoothness: float, reach: float, acting: Bools | bool = True) -> Floats:
        """The root of the loads' covariance, given that they are in equilibrium."""
        root = np.diag(np.concatenate([np.zeros(KNOTS), self._reactions * acting]))
        root[:KNOTS, :KNOTS] = _pressure_root(smoothness, reach)
        unbalanced = np.linalg.qr((self.beam.balance @ root).T)[0]
        return root - root @ unbalanced @ unbalanced.T

    def estimate(self, outputs: Floats) -> Posterior:
        """The posterior of `outputs @ loads`."""
        roots = [self._prior(*prior) for prior in _PRIORS]
        return posterior(self._design, self._data, len(self._data) - 2, roots, outputs, self.survey.noise)

    def evidence(self, part: Outline) -> float:
        """The log marginal likelihood if only the reactions of `part` act, for comparing sets of supports."""
        forces = [level in part.forces for level in self.wall.forces]
        acting = np.array(forces + [level in part.couples for level in self.wall.couples], dtype=bool)
        root = self._prior(*_PRIORS[-1], acting)
        return log_evidence(self._design, self._data, len(self._data) - 2, root, self.survey.noise)

    def residuals(self, loads: Floats) -> Floats:
        """The independent residuals (m) that `loads` leave."""
        return self._data - self._design @ loads
