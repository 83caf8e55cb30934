"""The test for collapse of a line: is there a rigid motion on which the loads outwork the springs' limits?

The surplus of work is piecewise linear in the motion, so it is enough to try the two translations and
the rotations about each station, both ways.
"""

from typing import NamedTuple

import numpy as np

from fembeam._arrays import Bools, Floats
from fembeam._jit import driver, loop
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


@driver
def find_mechanism(line: Line, springs: Springs, action: Floats) -> Mechanism:
    """`action` is the load at each point. A translation is named before a rotation.

    Tension in the line is not counted on: it would hold a rotation only after a large movement.
    """
    x = line.mesh.x
    # By sense (forward, back) and point: the most that resists, less the load. One more slope point
    # stands for everything that holds the rotation outright.
    reserve, stiff = np.zeros((2, len(action) + 1)), np.zeros(len(action) + 1, np.bool_)
    scale = _add_springs(springs, action, reserve, stiff)
    restrained = _add_supports(x, line.mesh.nodes, line.fixed, line.shear_layer, reserve, stiff)
    return _try_motions(x, reserve, scale, restrained)


@loop
def _add_springs(springs: Springs, action: Floats, reserve: Floats, stiff: Bools) -> float:
    """Returns the sum of the loads' magnitudes, to judge rounding by."""
    point, _, stiffness, intercept, lowers, uppers, _ = springs
    scale = 0.0
    for row in range(len(point)):
        i, lower, upper = np.uint64(point[row]), lowers[row], uppers[row]
        if stiffness[row] == 0.0:
            lower = upper = min(max(intercept[row], lower), upper)
        reserve[0, i] += upper
        reserve[1, i] -= lower
        stiff[i] |= lower < upper
        scale += lower if lower > 0.0 else -upper if upper < 0.0 else 0.0
    for j in range(len(action)):
        reserve[0, j] -= action[j]
        reserve[1, j] += action[j]
        scale += abs(action[j])
    return scale


@loop
def _add_supports(
    x: Floats, nodes: Floats, fixed: Bools, layer: Floats, reserve: Floats, stiff: Bools
) -> bool:
    """Returns whether anything at all is stiff against both translation and rotation."""
    station = 0
    for node in range(len(nodes)):
        if fixed[2 * node]:
            while x[station] < nodes[node]:
                station += 1
            reserve[0, station] = reserve[1, station] = np.inf
            stiff[station] = True
        if fixed[2 * node + 1] or (node > 0 and layer[node - 1] > 0.0):
            reserve[0, -1] = reserve[1, -1] = np.inf
            stiff[-1] = True
    first = -1
    for i in range(len(stiff)):
        if stiff[i] and first >= 0 and (i >= len(x) or x[i] > x[first]):
            return True
        if stiff[i] and i < len(x):
            first = i
    return False


@loop
def _try_motions(x: Floats, reserve: Floats, scale: float, restrained: bool) -> Mechanism:
    length, largest = x[-1] - x[0], 0.0
    for i in range(reserve.shape[1]):
        largest = max(largest, abs(reserve[0, i]), abs(reserve[1, i]))
    # Fixed pressures that cancel at every point leave the line where it is.
    restrained |= largest < 1e-13 * scale
    worst, found = 1e-12 * scale, Mechanism(NONE if restrained else UNRESTRAINED, 0.0, 0.0, 0.0)
    if scale == 0.0:  # With no load, a surplus would be only the rounding of the limits.
        return found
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
