"""The test for collapse of a line: is there a rigid motion on which the loads outwork the springs' limits?

The surplus of work is piecewise linear in the motion, so it is enough to try the two translations and
the rotations about each station, both ways.
"""

from typing import NamedTuple

import numpy as np

from fembeam._arrays import Floats
from fembeam._jit import kernel
from fembeam.fem.banded import Line
from fembeam.fem.springs import Springs

NONE, TRANSLATION, ROTATION, UNRESTRAINED = range(4)


class Mechanism(NamedTuple):
    """The motion is `sense` for a translation, and sense * (x - pivot) for a rotation.

    `surplus` is the force, or the moment about the pivot, that the springs at their limits leave over.
    """

    kind: int
    sense: float
    pivot: float
    surplus: float


@kernel
def _reserves(line: Line, springs: Springs, action: Floats) -> tuple[Floats, float, bool]:
    """By sense (forward, back) and point, the most that resists, less the load. Then the sum of all
    finite forces, and whether anything at all is stiff against both translation and rotation."""
    x, nodes = line.mesh.x, line.mesh.nodes
    reserve = np.empty((2, len(action) + 1))
    scale, first, last, turns = 0.0, np.inf, -np.inf, False
    for i in range(len(action)):
        reserve[0, i], reserve[1, i] = -action[i], action[i]
        scale += abs(action[i])
    # One more slope point stands for everything that holds the rotation outright.
    reserve[0, -1] = reserve[1, -1] = 0.0
    point, _, stiffness, intercept, lowers, uppers, _ = springs
    for row in range(len(point)):
        i, lower, upper = np.uint64(point[row]), lowers[row], uppers[row]
        if stiffness[row] == 0.0:
            lower = upper = min(max(intercept[row], lower), upper)
        reserve[0, i] += upper
        reserve[1, i] -= lower
        scale += min(abs(lower), abs(upper)) if upper - lower < np.inf else 0.0
        if lower < upper and point[row] < len(x):
            first, last = min(first, x[i]), max(last, x[i])
        elif lower < upper:
            turns = True
    station = 0
    for node in range(len(nodes)):
        if line.fixed[2 * node]:
            while x[station] < nodes[node]:
                station += 1
            reserve[0, station] = reserve[1, station] = np.inf
            first, last = min(first, nodes[node]), max(last, nodes[node])
        if line.fixed[2 * node + 1] or (node > 0 and line.shear_layer[node - 1] > 0.0):
            reserve[0, -1] = reserve[1, -1] = np.inf
            turns = True
    return reserve, scale, first < last or (first == last and turns)


@kernel
def find_mechanism(line: Line, springs: Springs, action: Floats) -> Mechanism:
    """`action` is the load at each point. A translation is named before a rotation.

    Tension in the line is not counted on: it would hold a rotation only after a large movement.
    """
    x = line.mesh.x
    reserve, scale, restrained = _reserves(line, springs, action)
    length = x[-1] - x[0]
    worst, found = 1e-12 * scale, Mechanism(NONE if restrained else UNRESTRAINED, 0.0, 0.0, 0.0)
    for side in range(2):
        sense, ahead, behind = 1.0 - 2.0 * side, reserve[side], reserve[1 - side]
        # Points past the pivot move with `sense`, so the pivot cannot precede one that is held that way.
        force = moment = 0.0
        lowest = -np.inf
        for i in range(len(x)):
            if ahead[i] == np.inf:
                lowest = x[i]
            else:
                force, moment = force + ahead[i], moment + ahead[i] * x[i]
        if lowest == -np.inf and -force > 1e-12 * scale:
            return Mechanism(TRANSLATION, sense, 0.0, -force)
        for i in range(len(x), len(ahead)):
            moment += ahead[i]
        for i in range(len(x)):
            surplus = force * x[i] - moment
            if surplus > 0.0 and x[i] >= lowest:
                # Per unit of the motion's root mean square, so that no pivot is favoured.
                rate = surplus / np.sqrt(length**2 / 12.0 + (x[i] - x[0] - length / 2.0) ** 2)
                if rate > worst:
                    worst, found = rate, Mechanism(ROTATION, sense, x[i], surplus)
            if behind[i] == np.inf:
                break
            passed = behind[i] + (ahead[i] if ahead[i] < np.inf else 0.0)
            force, moment = force - passed, moment - passed * x[i]
    return found
