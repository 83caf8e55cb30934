"""A line of Hermite elements as a linear system, solved as a band in compiled code.

Node i has the unknowns 2i (deflection) and 2i + 1 (slope), so the matrix is tridiagonal in 2 x 2 blocks.
"""

from typing import NamedTuple

import numpy as np

from fembeam._arrays import Bools, Floats, Ints
from fembeam._jit import driver, loop, reduction
from fembeam.fem.kernels.hermite import bending_moments, geometric_moments
from fembeam.fem.springs import Points
from fembeam.mesh.line import LineMesh


class Line(NamedTuple):
    """A beam. Stages may change `fixed` in place, and the rest before a call of `line.restiffen`."""

    mesh: LineMesh
    points: Points
    """The deflection at every station, then the slope at each station of `turning`."""
    turning: Ints
    slopes: Points
    """The slope at every station."""
    EI: Floats
    compression: Floats
    """The normal force at the two ends of each element."""
    shear_layer: Floats
    """By element: the force per unit slope of a shear layer or a membrane under the beam."""
    fixed: Bools
    matrices: Floats


@driver
def line_force(line: Line, u: Floats) -> Floats:
    """K u, from each element's deformation."""
    force = np.empty(len(u))
    deform(line.mesh.nodes, line.EI, line.compression, line.shear_layer, u, force)
    return force


@driver
def band_step(line: Line, tangent: Floats, residual: Floats) -> tuple[bool, Floats]:
    """Solve by block elimination. False if the matrix is not positive definite."""
    band, step = np.empty((len(line.matrices) + 1, 7)), np.empty(len(residual))
    assemble(line.matrices, line.points, tangent, line.fixed, band)
    return eliminate(band, residual, step) > 0.0, step


@loop
def deform(nodes: Floats, EI: Floats, compression: Floats, layer: Floats, u: Floats, force: Floats) -> None:
    """`line_force`, into `force`."""
    shear = moment = 0.0
    for e in range(len(EI)):
        length = nodes[e + 1] - nodes[e]
        per_length, start, end = 1.0 / length, compression[e, 0] - layer[e], compression[e, 1] - layer[e]
        chord = (u[2 * e + 2] - u[2 * e]) * per_length
        turn1, turn2 = u[2 * e + 1] - chord, u[2 * e + 3] - chord
        first, second = bending_moments(length, EI[e], turn1, turn2)
        pair = -(first + second) * per_length
        if start != 0.0 or end != 0.0:
            sway, more, less = geometric_moments(length, start, end, chord, turn1, turn2)
            first, second, pair = first + more, second + less, pair + (sway - more - less) * per_length
        force[2 * e], force[2 * e + 1] = shear - pair, moment + first
        shear, moment = pair, second
    force[-2], force[-1] = shear, moment


@reduction
def assemble(matrices: Floats, points: Points, tangent: Floats, fixed: Bools, band: Floats) -> None:
    """By node: its own block (ww, wθ, θθ), then its coupling to the next node (ww, wθ, θw, θθ)."""
    dofs, shape = points
    ww = wt = tt = 0.0
    for e in range(len(matrices)):
        band[e, 0], band[e, 1] = ww + matrices[e, 0, 0], wt + matrices[e, 0, 1]
        band[e, 2] = tt + matrices[e, 1, 1]
        band[e, 3], band[e, 4] = matrices[e, 0, 2], matrices[e, 0, 3]
        band[e, 5], band[e, 6] = matrices[e, 1, 2], matrices[e, 1, 3]
        ww, wt, tt = matrices[e, 2, 2], matrices[e, 2, 3], matrices[e, 3, 3]
    band[-1, 0], band[-1, 1], band[-1, 2] = ww, wt, tt
    band[-1, 3] = band[-1, 4] = band[-1, 5] = band[-1, 6] = 0.0
    for i in range(len(tangent)):
        k = tangent[i]
        near, far = np.uint64(dofs[i, 0] >> 1), np.uint64(dofs[i, 2] >> 1)
        a, b, c, d = shape[i, 0], shape[i, 1], shape[i, 2], shape[i, 3]
        if a == 1.0 and b == 0.0:
            band[near, 0] += k
            continue
        band[near, 0] += k * a * a
        band[near, 1] += k * a * b
        band[near, 2] += k * b * b
        band[near, 3] += k * a * c
        band[near, 4] += k * a * d
        band[near, 5] += k * b * c
        band[near, 6] += k * b * d
        band[far, 0] += k * c * c
        band[far, 1] += k * c * d
        band[far, 2] += k * d * d
    for dof in range(len(fixed)):
        if fixed[dof]:
            node, which = dof >> 1, dof & 1
            band[node, 1] = band[node, 3 + 2 * which] = band[node, 4 + 2 * which] = 0.0
            band[node, 2 * which] = 1.0
            if node > 0:
                band[node - 1, 3 + which] = band[node - 1, 5 + which] = 0.0


@reduction
def eliminate(band: Floats, residual: Floats, step: Floats) -> float:
    """Solve into `step`. Returns the least pivot or determinant, which is positive if the matrix is."""
    ww = wt = tt = force = moment = 0.0
    least = 1.0
    for i in range(len(band)):
        # A fixed unknown is uncoupled and has no load, so its unit pivot leaves it at zero.
        a, b, c = band[i, 0] - ww, band[i, 1] - wt, band[i, 2] - tt
        determinant = a * c - b * b
        least = min(least, min(a, determinant))
        inverse = 1.0 / determinant
        p, q, r, s = band[i, 3], band[i, 4], band[i, 5], band[i, 6]
        g, h, m, n = c * p - b * r, c * q - b * s, a * r - b * p, a * s - b * q
        ww, wt, tt = (p * g + r * m) * inverse, (p * h + r * n) * inverse, (q * h + s * n) * inverse
        band[i, 3], band[i, 4], band[i, 5], band[i, 6] = g * inverse, h * inverse, m * inverse, n * inverse
        force, moment = residual[2 * i] - force, residual[2 * i + 1] - moment
        w, slope = (c * force - b * moment) * inverse, (a * moment - b * force) * inverse
        step[2 * i], step[2 * i + 1] = w, slope
        force, moment = p * w + r * slope, q * w + s * slope
    w = slope = 0.0
    for i in range(len(band) - 1, -1, -1):
        w, slope = (
            step[2 * i] - band[i, 3] * w - band[i, 4] * slope,
            step[2 * i + 1] - band[i, 5] * w - band[i, 6] * slope,
        )
        step[2 * i], step[2 * i + 1] = w, slope
    return least
