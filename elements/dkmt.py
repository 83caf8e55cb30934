"""The DKMT plate triangle, for thin and thick slabs. Its corners are (r, s) = (0, 0), (1, 0), (0, 1)."""

import sympy as sp

from elements.discrete_shear import Cell, kernels, r, s

shapes = [1 - r - s, r, s]
cell = Cell(shapes)
bubbles = [4 * shapes[i] * shapes[(i + 1) % 3] for i in range(3)]


def flow(side: int) -> sp.Matrix:
    """Shear that is constant along each side: Ni ∇Nj - Nj ∇Ni."""
    first, last = shapes[side], shapes[(side + 1) % 3]
    return first * cell.gradient(last) - last * cell.gradient(first)


KERNELS = kernels(cell, bubbles, flow)
