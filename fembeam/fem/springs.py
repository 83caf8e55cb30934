"""The one interface of soil springs, anchors, struts, piles and supports: a force and a tangent."""

from typing import NamedTuple

import numpy as np

from fembeam._arrays import Floats, Ints
from fembeam._jit import kernel
from fembeam.fem.laws import LINEAR, respond


class Points(NamedTuple):
    """Where springs act. The movement of point i is the sum over j of shape[i, j] * u[dofs[i, j]]."""

    dofs: Ints
    shape: Floats


class Springs(NamedTuple):
    """One row a spring. It resists the movement x of its point with the force

        clip(law(intercept + stiffness * x, parameter), lower, upper).

    Tributary lengths and areas are multiplied in. A curve with several branches is several rows at one
    point. What a spring remembers of earlier stages is in its intercept. `lower` and `upper` are the true
    bounds of the force, also where a law only approaches them: the test for collapse relies on that.
    """

    point: Ints
    law: Ints
    stiffness: Floats
    intercept: Floats
    lower: Floats
    upper: Floats
    parameter: Floats


@kernel
def blank_springs(count: int) -> Springs:
    """Linear springs with every value zero, to be filled in."""
    whole, real = np.zeros((2, count), np.int64), np.zeros((5, count))
    return Springs(whole[0], whole[1], real[0], real[1], real[2], real[3], real[4])


@kernel
def interpolate(points: Points, u: Floats) -> Floats:
    """The movement of each point."""
    dofs, shape = points
    x = np.empty(len(dofs))
    if dofs.shape[1] == 4:
        # Unrolled, with unsigned indices, for lines: this runs in every iteration of every sample.
        for i in range(len(dofs)):
            near = shape[i, 0] * u[np.uint64(dofs[i, 0])] + shape[i, 1] * u[np.uint64(dofs[i, 1])]
            x[i] = near + (shape[i, 2] * u[np.uint64(dofs[i, 2])] + shape[i, 3] * u[np.uint64(dofs[i, 3])])
        return x
    for i in range(len(dofs)):
        total = 0.0
        for j in range(dofs.shape[1]):
            total += shape[i, j] * u[dofs[i, j]]
        x[i] = total
    return x


@kernel
def spread(points: Points, force: Floats, size: int) -> Floats:
    """The nodal forces that do the same work as `force` at the points."""
    dofs, shape = points
    nodal = np.zeros(size)
    if dofs.shape[1] == 4:
        for i in range(len(dofs)):
            value = force[i]
            for j in range(4):
                nodal[np.uint64(dofs[i, j])] += shape[i, j] * value
        return nodal
    for i in range(len(dofs)):
        for j in range(dofs.shape[1]):
            nodal[dofs[i, j]] += shape[i, j] * force[i]
    return nodal


class Response(NamedTuple):
    """`force` by spring; `total` and `tangent` summed by point."""

    force: Floats
    total: Floats
    tangent: Floats


@kernel
def evaluate(springs: Springs, x: Floats) -> Response:
    """The springs' response to the movements x of the points."""
    point, law, stiffness, intercept, lower, upper, parameter = springs
    force, total, tangent = np.empty(len(point)), np.zeros(len(x)), np.zeros(len(x))
    for row in range(len(point)):
        i = np.uint64(point[row])
        slope = stiffness[row]
        value = intercept[row] + slope * x[i]
        if law[row] != LINEAR:
            value, share = respond(law[row], value, parameter[row])
            slope *= share
        # A spring that just touches counts as stiff, so an unloaded bed with no tension can start.
        tangent[i] += slope if (lower[row] <= value) & (value < upper[row]) else 0.0
        value = min(max(value, lower[row]), upper[row])
        force[row] = value
        total[i] += value
    return Response(force, total, tangent)


@kernel
def stiffened(springs: Springs, tangent: Floats, share: float) -> Floats:
    """`tangent` plus a share of the springs' first stiffness."""
    result = tangent.copy()
    for row in range(len(springs.point)):
        if springs.lower[row] < springs.upper[row]:
            result[springs.point[row]] += share * springs.stiffness[row]
    return result
