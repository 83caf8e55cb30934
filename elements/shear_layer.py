"""Pasternak's shear layer, with the energy G |∇w|² / 2. The unknown is w at each corner."""

import sympy as sp

from elements import dkmq, dkmt
from elements.codegen import Kernel
from elements.discrete_shear import r, s

KERNELS = [
    Kernel(
        f"{name}_gradient",
        "∂w/∂x and ∂w/∂y at (r, s), for a unit deflection of each corner.",
        [cell.xy, r, s],
        sp.Matrix.hstack(*map(cell.gradient, cell.shapes)),
    )
    for name, cell in (("triangle", dkmt.cell), ("quad", dkmq.cell))
]
