"""The one interface of soil springs, anchors, struts, piles and supports: a force and a tangent."""

from typing import NamedTuple

import numpy as np

from fembeam._arrays import Floats, Ints
from fembeam._jit import driver, loop
from fembeam._lanes import where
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


class Response(NamedTuple):
    """`force` by spring; `total` and `tangent` summed by point."""

    force: Floats
    total: Floats
    tangent: Floats


@driver
def blank_springs(count: int) -> Springs:
    """Linear springs with every value zero, to be filled in."""
    whole, real = np.zeros((2, count), np.int64), np.zeros((5, count))
    return Springs(whole[0], whole[1], real[0], real[1], real[2], real[3], real[4])


@driver
def first_rows(springs: Springs, n: int) -> Springs:
    """A view of the first n springs."""
    point, law, stiffness, intercept, lower, upper, parameter = springs
    return Springs(point[:n], law[:n], stiffness[:n], intercept[:n], lower[:n], upper[:n], parameter[:n])


@driver
def interpolate(points: Points, u: Floats) -> Floats:
    """The movement of each point."""
    x = np.empty(len(points.dofs))
    collect(points.dofs, points.shape, u, x)
    return x


@driver
def spread(points: Points, force: Floats, size: int) -> Floats:
    """The nodal forces that do the same work as `force` at the points."""
    nodal = np.zeros(size)
    deliver(points.dofs, points.shape, force, nodal)
    return nodal


@driver
def evaluate(springs: Springs, x: Floats) -> Response:
    """The springs' response to the movements x of the points."""
    force, total, tangent = np.empty(len(springs.point)), np.zeros(len(x)), np.zeros(len(x))
    respond_all(springs, x, force, total, tangent)
    return Response(force, total, tangent)


# These loops run in every iteration of every sample. Unsigned indices spare the test for a negative one,
# and a width of four, that of a line, is unrolled.


@loop
def collect(dofs: Ints, shape: Floats, u: Floats, x: Floats) -> None:
    """`interpolate`, into x."""
    if dofs.shape[1] == 4:
        for i in range(len(dofs)):
            near = shape[i, 0] * u[np.uint64(dofs[i, 0])] + shape[i, 1] * u[np.uint64(dofs[i, 1])]
            x[i] = near + (shape[i, 2] * u[np.uint64(dofs[i, 2])] + shape[i, 3] * u[np.uint64(dofs[i, 3])])
        return
    for i in range(len(dofs)):
        total = 0.0
        for j in range(dofs.shape[1]):
            total += shape[i, j] * u[dofs[i, j]]
        x[i] = total


@loop
def deliver(dofs: Ints, shape: Floats, force: Floats, nodal: Floats) -> None:
    """`spread`, added to `nodal`."""
    if dofs.shape[1] == 4:
        for i in range(len(dofs)):
            value = force[i]
            if shape[i, 0] == 1.0 and shape[i, 1] == shape[i, 2] == shape[i, 3] == 0.0:
                nodal[np.uint64(dofs[i, 0])] += value
                continue
            for j in range(4):
                nodal[np.uint64(dofs[i, j])] += shape[i, j] * value
        return
    for i in range(len(dofs)):
        for j in range(dofs.shape[1]):
            nodal[dofs[i, j]] += shape[i, j] * force[i]


@loop
def respond_all(springs: Springs, x: Floats, force: Floats, total: Floats, tangent: Floats) -> None:
    """`evaluate`, into `force` and added to `total` and `tangent`."""
    point, law, stiffness, intercept, lower, upper, parameter = springs
    for row in range(len(point)):
        i, slope, low, high = np.uint64(point[row]), stiffness[row], lower[row], upper[row]
        value = intercept[row] + slope * x[i]
        if law[row] != LINEAR:
            value, share = respond(law[row], value, parameter[row])
            slope *= share
        # A spring that just touches counts as stiff, so an unloaded bed with no tension can start.
        tangent[i] += where((low <= value) & (value < high), slope, 0.0)
        force[row] = value = where(value < low, low, where(value > high, high, value))
        total[i] += value


@loop
def stiffen(springs: Springs, tangent: Floats, share: float) -> None:
    """Add a share of the springs' first stiffness to `tangent`."""
    for row in range(len(springs.point)):
        if springs.lower[row] < springs.upper[row]:
            tangent[springs.point[row]] += share * springs.stiffness[row]
