"""The regularised inverse of a beam: the loads that explain its deflection."""

from functools import cache, cached_property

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
        self._freedom, self._rigid_leverage = len(data) - 2, np.sum(rigid * self.to_rigid.T, axis=1)

    @cached_property
    def _roots(self) -> list[Floats]:
        return [self._prior(*prior) for prior in _PRIORS]

    def _prior(self, smoothness: float, reach: float, acting: Bools | bool = True) -> Floats:
        """The root of the loads' covariance, given that they are in equilibrium."""
        root = np.diag(np.concatenate([np.zeros(KNOTS), self._reactions * acting]))
        root[:KNOTS, :KNOTS] = _pressure_root(smoothness, reach)
        unbalanced = np.linalg.qr((self.beam.balance @ root).T)[0]
        return root - root @ unbalanced @ unbalanced.T

    def estimate(self, outputs: Floats) -> Posterior:
        """The posterior of `outputs @ loads`."""
        return posterior(self._design, self._data, self._freedom, self._roots, outputs, self.survey.noise)

    def noise_holds(self) -> bool:
        """Whether the stated noise is not far less likely than a larger one."""
        problem, stated = (self._design, self._data, self._freedom), self.survey.noise
        shown = posterior(*problem, self._roots, self._design[:1], None).noise
        given, better = (
            np.logaddexp.reduce([log_evidence(*problem, root, noise) for root in self._roots])
            for noise in (stated, max(shown, stated or 0.0))
        )
        return bool(better - given < np.log(100.0))

    def evidence(self, part: Outline) -> float:
        """The log marginal likelihood if only the reactions of `part` act, for comparing sets of supports."""
        forces = [level in part.forces for level in self.wall.forces]
        acting = np.array(forces + [level in part.couples for level in self.wall.couples], dtype=bool)
        root = self._prior(*_PRIORS[-1], acting)
        return log_evidence(self._design, self._data, self._freedom, root, self.survey.noise)

    def studentised(self) -> Floats:
        """The independent residuals (m), each scaled for how far the curve bends towards its reading."""
        found = self.estimate(self._design)
        leverage = self._rigid_leverage + (found.deviation / found.noise) ** 2
        return (self._data - found.mean) / np.sqrt(np.maximum(1 - leverage, 0.05))
