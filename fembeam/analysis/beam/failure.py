"""Why a stage of a beam has no equilibrium, by name."""

from collections.abc import Callable
from typing import Any

import numpy as np

from fembeam._arrays import Floats
from fembeam.analysis.results import FailedStage
from fembeam.errors import SolverError
from fembeam.fem.banded import Line
from fembeam.fem.mechanism import NONE, ROTATION, TRANSLATION, Mechanism, find_mechanism
from fembeam.fem.newton import BUCKLING, COLLAPSE, ITERATIONS, STALLED, Solution
from fembeam.fem.springs import Springs

RESUMPTIONS = 5

_REMEDIES = {
    "uplift": "Add weight, or hold it down with a support.",
    "overturning": "Lengthen it, add weight, or hold it down with a support.",
    "bearing": "Widen or lengthen it, or reduce the load.",
    "unsupported": "Add soil or supports.",
    "buckling": "Stiffen or support it.",
}


class Failure(Exception):
    """Ends the stage loop, and becomes a result there."""

    def __init__(self, kind: str, text: str, **details: Any) -> None:
        self.kind, self.text, self.details = kind, text, details

    def result(self, name: str) -> FailedStage:
        """The last stage."""
        return FailedStage(
            name=name,
            status="buckling" if self.kind == "buckling" else "collapse",
            explanation=f"{self.text}. {_REMEDIES[self.kind]}",
            mechanism={"kind": self.kind, **self.details},
        )


def _mechanism(line: Line, springs: Springs, action: Floats) -> Mechanism:
    """A beam that is exactly on the point of turning has no definite position, so it is nudged both ways."""
    stations, length = len(line.mesh.x), line.mesh.x[-1]
    for nudge in (0.0, 1e-9, -1e-9):
        nudged = action.copy()
        nudged[stations] += nudge * length * np.abs(action[:stations]).sum()
        if (found := find_mechanism(line, springs, nudged)).kind != NONE:
            return found._replace(surplus=0.0) if nudge else found
    return found


def check_mechanism(line: Line, springs: Springs, action: Floats) -> None:
    """Raise the failure, if the beam can move as a rigid body against its soil and supports."""
    found = _mechanism(line, springs, action)
    if found.kind == NONE:
        return
    bonded = springs._replace(
        lower=np.full_like(springs.lower, -np.inf), upper=np.full_like(springs.upper, np.inf)
    )
    if find_mechanism(line, bonded, action).kind != NONE:
        raise Failure("unsupported", "Nothing holds the beam against moving or turning as a whole")
    # It overturns if it would do so on soil that cannot be crushed.
    tipping = _mechanism(line, springs._replace(upper=bonded.upper), action)
    kind, sense, pivot, surplus = found if tipping.kind == NONE else tipping
    if kind == TRANSLATION and sense < 0:
        text = f"Uplift: the loads lift the beam, with {surplus:.4g} kN more than can hold it down"
        raise Failure("uplift", text, sense=sense, surplus=surplus)
    if kind == TRANSLATION:
        text = f"Bearing failure: the load is {surplus:.4g} kN more than the soil and supports can carry"
        raise Failure("bearing", text, sense=sense, surplus=surplus)
    assert kind == ROTATION
    left = f"{surplus:.4g} kNm is left unbalanced" if surplus else "nothing is left in reserve"
    if tipping.kind != NONE:
        text = f"Overturning: the beam tips about x = {pivot:.4g} m, where {left}"
        raise Failure("overturning", text, x=pivot, sense=sense, surplus=surplus)
    text = f"Bearing failure: the beam turns about x = {pivot:.4g} m; with the soil at its limit, {left}"
    raise Failure("bearing", text, x=pivot, sense=sense, surplus=surplus)


def balance(newton: Callable[[], Solution]) -> Solution:
    """Run the Newton loop, and raise whatever ends it other than equilibrium.

    A long weightless beam lifts off about one characteristic length at a time, so the loop may be resumed.
    """
    iterations = 0
    for _ in range(RESUMPTIONS):
        solution = newton()
        iterations += solution.iterations
        if solution.status != STALLED or solution.iterations < ITERATIONS:
            break
    if solution.status == BUCKLING:
        raise Failure("buckling", "The beam buckles: under its normal force it has no stable position")
    if solution.status == COLLAPSE:
        raise Failure("bearing", "Bearing failure: the soil is at its limit, and the beam moves without end")
    if solution.status == STALLED:
        raise SolverError(
            "the beam could not be balanced to full precision, so there is no answer; "
            "look for a normal force near buckling, or stiffnesses that differ by many orders of magnitude"
        )
    return solution._replace(iterations=iterations)
