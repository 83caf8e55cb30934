"""The DKMQ plate quadrilateral, for thin and thick slabs. r and s run from -1 to 1."""

import sympy as sp

from elements.discrete_shear import Cell, kernels, r, s

shapes = [(1 + a * r) * (1 + b * s) / 4 for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
cell = Cell(shapes)
# For each side: the coordinate that grows along it, and the one that is 1 on it.
sides = [(r, -s), (s, r), (-r, s), (-s, -r)]
bubbles = [(1 - along**2) * (1 + across) / 2 for along, across in sides]


def flow(side: int) -> sp.Matrix:
    """Shear that is constant along the side, and fades to nothing at the opposite one."""
    along, across = sides[side]
    return (1 + across) / 4 * cell.gradient(along)


KERNELS = kernels(cell, bubbles, flow)
