"""Shear and moment along a line, from the equilibrium of the part before each station."""

from typing import NamedTuple

import numpy as np

from fembeam._arrays import Floats
from fembeam._jit import driver, loop
from fembeam.fem.banded import Line
from fembeam.fem.kernels.winkler import resultants
from fembeam.mesh.line import LineMesh


class Diagrams(NamedTuple):
    """By station. `force_left` and `moment_left` remain past the end, and are zero in equilibrium."""

    shear: Floats
    moment: Floats
    force_left: float
    moment_left: float


@driver
def diagrams(line: Line, distributed: Floats, force: Floats, couple: Floats, slope: Floats) -> Diagrams:
    """Integrate all that acts on the line: loads, springs and reactions, each by station.

    `distributed` (per length) and `force` act along the deflection w, and `couple` along its slope. The
    shear V is minus the sum of the forces before a station, and M = -EI w'' follows from
    dM/dx = V + (N - G) w', with the compression N and the shear layer G. `slope` is read only with those.
    """
    shear, moment = np.empty(len(line.mesh.x)), np.empty(len(line.mesh.x))
    loads = distributed, force, couple, slope
    left = integrate(line.mesh, line.compression, line.shear_layer, loads, shear, moment)
    return Diagrams(shear, moment, left[0], left[1])


@loop
def integrate(
    mesh: LineMesh,
    compression: Floats,
    layer: Floats,
    loads: tuple[Floats, Floats, Floats, Floats],
    shear: Floats,
    moment: Floats,
) -> tuple[float, float]:
    """`diagrams`, into `shear` and `moment`. Returns the force and the moment that are left."""
    (nodes, x, _, element, _, cells), (distributed, force, couple, slope) = mesh, loads
    v = m = 0.0
    reached = -1
    for cell in range(len(cells)):
        i = cells[cell]
        if i != reached:
            v, m = v - force[i], m + couple[i]
            shear[i], moment[i] = v, m
        size, e = x[i + 2] - x[i], element[i + 1]
        half, whole, half_arm, arm = resultants(size, distributed[i], distributed[i + 1], distributed[i + 2])
        start, end = (
            compression[e, 0] - layer[e],
            compression[e, 1] - layer[e],
        )
        if (start != 0.0 or end != 0.0) and nodes[e] < x[i + 1] < nodes[e + 1]:
            rate = (end - start) / (nodes[e + 1] - nodes[e])
            normal = start + rate * (x[i] - nodes[e])
            first, middle = normal * slope[i], (normal + 0.5 * rate * size) * slope[i + 1]
            sway = resultants(size, first, middle, (normal + rate * size) * slope[i + 2])
            half_arm, arm = half_arm - sway[0], arm - sway[1]
        shear[i + 1], moment[i + 1] = v - half, m + 0.5 * size * v - half_arm
        v, m = v - whole, m + size * v - arm
        shear[i + 2], moment[i + 2] = v, m
        reached = i + 2
    return v - force[len(x) - 1], m + couple[len(x) - 1]
