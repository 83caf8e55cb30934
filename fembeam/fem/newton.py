"""The one nonlinear loop: Newton's method with a line search on the energy.

A structure on springs that never soften has a convex energy, so the loop converges whenever there is an
equilibrium. Callers test for a mechanism first. Compression breaks convexity: the loop then walks
downhill to the first stable equilibrium, and reports that there is none.

A `system` is the linear part. It is a `Line`, whose band is solved in compiled code, or any Python
object that follows `System`.
"""

from typing import Any, NamedTuple, Protocol

import numpy as np
from numba.extending import overload

from fembeam._arrays import Bools, Floats
from fembeam._jit import driver, kernel
from fembeam.fem.banded import band_step, line_force
from fembeam.fem.springs import Points, Response, Springs, evaluate, interpolate, spread, stiffened

BALANCED, COLLAPSE, BUCKLING, STALLED = range(4)

TOLERANCE = 1e-10  # on the sum of the unbalanced forces, as a share of all the forces
ITERATIONS = 400
# The shares of the first stiffness that are added, in turn, to a tangent that cannot be solved.
STIFFENING = (0.0, 1e-6, 1e-3, 1.0)


class System(Protocol):
    """The linear part of a structure."""

    fixed: Bools

    def elastic_force(self, u: Floats) -> Floats:
        """K u, at the fixed unknowns too."""

    def solve_tangent(self, tangent: Floats, residual: Floats) -> Floats | None:
        """The step, zero where fixed, for K with `tangent` at the points. None if not positive definite."""


class Solution(NamedTuple):
    """`x` is by point and `force` by spring. `reaction` is what the fixed unknowns' supports apply."""

    status: int
    iterations: int
    x: Floats
    force: Floats
    reaction: Floats


def _elastic_force(system: Any, u: Floats) -> Floats:
    return system.elastic_force(u)


def _solve_tangent(system: Any, tangent: Floats, residual: Floats) -> tuple[bool, Floats]:
    step = system.solve_tangent(tangent, residual)
    return (False, residual) if step is None else (True, step)


# numba wants the two signatures of an overload to match, annotations included.
@overload(_elastic_force)
def _compiled_force(system, u):  # type: ignore[no-untyped-def]
    return lambda system, u: line_force(system, u)


@overload(_solve_tangent)
def _compiled_step(system, tangent, residual):  # type: ignore[no-untyped-def]
    return lambda system, tangent, residual: band_step(system, tangent, residual)


@kernel
def _dot(a: Floats, b: Floats) -> float:
    total = 0.0
    for i in range(len(a)):
        total += a[i] * b[i]
    return total


@kernel
def _moved(start: Floats, length: float, direction: Floats) -> Floats:
    end = np.empty(len(start))
    for i in range(len(start)):
        end[i] = start[i] + length * direction[i]
    return end


@kernel
def _largest(values: Floats) -> float:
    largest = 0.0
    for value in values:
        largest = max(largest, abs(value))
    return largest


@kernel
def _unbalance(load: Floats, elastic: Floats, resisted: Floats, fixed: Bools) -> tuple[Floats, float, float]:
    """The residual, zero where fixed; the sum of its magnitudes; and that of the forces it is judged by."""
    residual = np.zeros(len(load))
    error = scale = 0.0
    for i in range(len(load)):
        value = load[i] - elastic[i] - resisted[i]
        scale += abs(load[i]) + abs(resisted[i])
        if fixed[i]:
            scale += abs(value)
        else:
            residual[i] = value
            error += abs(value)
    return residual, error, scale


@kernel
def _along(dx: Floats, before: Floats, after: Floats, tangent: Floats) -> tuple[float, float]:
    """The springs' part in the change of the energy's slope along a step, and in its curvature."""
    slope = curvature = 0.0
    for i in range(len(dx)):
        slope += dx[i] * (after[i] - before[i])
        curvature += dx[i] * dx[i] * tangent[i]
    return slope, curvature


class _Ray(NamedTuple):
    """The energy along a step: it starts to fall at `descent`, and the linear part adds `curvature`."""

    x: Floats
    dx: Floats
    descent: float
    curvature: float


@kernel
def _line_search(
    springs: Springs, start: Response, ray: _Ray, slack: float, convex: bool
) -> tuple[float, Floats, Response]:
    """The length at which the energy stops falling, or infinity; and x and the response there."""
    reach = 0.0 if convex else _largest(ray.dx)
    # Without convexity, creep up from 0.1 mm, so as not to step over the barrier of a stable state.
    length = min(1.0, 1e-4 / reach) if reach > 0.0 else 1.0
    low, high, falling, rising = 0.0, np.inf, -ray.descent, 0.0
    for attempt in range(300):
        x = _moved(ray.x, length, ray.dx)
        response = evaluate(springs, x)
        change, curvature = _along(ray.dx, start.total, response.total, response.tangent)
        slope = change + length * ray.curvature - ray.descent
        curvature += ray.curvature
        if abs(slope) <= slack * ray.descent or length - low <= 1e-12 * length or attempt == 299:
            break
        if slope > 0.0:
            high, rising = length, slope
        else:
            low, falling = length, slope
        guess = length - slope / curvature if curvature > 0.0 else np.inf
        if high == np.inf:
            if _largest(x) > (1e9 if convex else 1e3):
                return np.inf, x, response
            length = min(guess, length * (10.0 if convex else 1.3))
        elif attempt % 4 == 3:
            length = np.sqrt(low * high) if low > 0.0 else 0.1 * high
        elif low < guess < high:
            length = guess
        else:
            length = low + (high - low) * falling / (falling - rising)
    return length, x, response


@driver
def equilibrate(
    system: Any, points: Points, springs: Springs, load: Floats, u: Floats, convex: bool = True
) -> Solution:
    """Move `u`, in place, to equilibrium under the nodal `load`. Fixed unknowns keep their values.

    With `convex` false, the system must detect a tangent that is not positive definite.
    """
    x = interpolate(points, u)
    response = evaluate(springs, x)
    elastic = _elastic_force(system, u)
    status, iteration, floor, previous, settled = STALLED, 0, 0.0, 0.0, False
    while True:
        resisted = spread(points, response.total, len(u))
        residual, error, scale = _unbalance(load, elastic, resisted, system.fixed)
        # Where all load is taken off, only the forces at the start give a scale.
        floor = 1e-6 * scale if iteration == 0 else floor
        if scale < 1e-3 * previous and not settled:
            # The jolt of a prescribed displacement has gone, and must not leave its rounding behind.
            elastic, previous = _elastic_force(system, u), 0.0
            continue
        previous = scale
        if error <= TOLERANCE * max(scale, floor) or settled:
            stable = convex or _solve_tangent(system, stiffened(springs, response.tangent, 1e-9), residual)[0]
            status = BALANCED if stable else BUCKLING
            break
        if iteration == ITERATIONS or not error < np.inf:
            break
        iteration += 1

        step, pushed, ray, found = residual, elastic, _Ray(x, x, 0.0, 0.0), False
        for share in STIFFENING:
            tangent = stiffened(springs, response.tangent, share) if share > 0.0 else response.tangent
            solved, step = _solve_tangent(system, tangent, residual)
            if solved:
                pushed = _elastic_force(system, step)
                ray = _Ray(x, interpolate(points, step), _dot(step, residual), _dot(step, pushed))
                found = ray.descent > 0.0
                # A singular tangent can pass for solvable by rounding. Its step then fails this identity.
                curvature = ray.curvature + _along(ray.dx, x, x, tangent)[1]
                if found and abs(curvature - ray.descent) < 0.5 * ray.descent:
                    break
        if not found:
            status = STALLED if convex else BUCKLING
            break

        length, x, response = _line_search(springs, response, ray, 0.3 if iteration < 12 else 1e-4, convex)
        if length == np.inf:
            status = COLLAPSE if convex else BUCKLING
            break
        # Summing the forces of the steps keeps u's rounding, times a huge stiffness, out of the residual.
        elastic = _moved(elastic, length, pushed)
        settled = _advance(u, length, step)
    return Solution(status, iteration, x, response.force, _moved(_moved(elastic, 1.0, resisted), -1.0, load))


@kernel
def _advance(u: Floats, length: float, step: Floats) -> bool:
    """Take the step. True if it was too small to matter."""
    change = size = 0.0
    for i in range(len(u)):
        u[i] += length * step[i]
        change += abs(step[i])
        size += abs(u[i])
    return max(length, 1.0) * change <= 1e-14 * size
