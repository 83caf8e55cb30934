"""What the DKMT triangle and the DKMQ quadrilateral share.

They are Katili's discrete Kirchhoff-Mindlin plates. Unknowns at each corner: the deflection w, and the
rotation of the normal as the slopes θx and θy. Curvature is -∇θ, and shear strain is ∇w - θ.

Each side bends as an exact Timoshenko beam: θ gains a parabola along the side, of a height that makes
the side's shear strain agree with the slope of its moment. `softness` = D / (κ G t), in m², is zero for
a Kirchhoff plate, and the elements are then the DKT and the DKQ. So nothing locks.
"""

from collections.abc import Callable, Sequence

import sympy as sp

from elements.codegen import Kernel

r, s, softness = sp.symbols("r s softness")


class Cell:
    """The map from (r, s) to (x, y), given the shape function of each corner."""

    def __init__(self, shapes: Sequence[sp.Expr]) -> None:
        self.shapes = shapes
        self.xy = sp.MatrixSymbol("xy", len(shapes), 2)
        self.corners = sp.Matrix(self.xy)
        (a, b), (c, d) = (sp.Matrix(shapes).jacobian([r, s]).T * self.corners).tolist()
        self.jacobian = a * d - b * c
        self._inverse = sp.Matrix([[d, -b], [-c, a]]) / self.jacobian

    def gradient(self, field: sp.Expr) -> sp.Matrix:
        """[∂/∂x, ∂/∂y] of a function of r and s."""
        return self._inverse * sp.Matrix([sp.diff(field, r), sp.diff(field, s)])


def kernels(cell: Cell, bubbles: Sequence[sp.Expr], flow: Callable[[int], sp.Matrix]) -> list[Kernel]:
    """`bubbles[k]` is 1 in the middle of side k, and ∫ `flow(k)` · ds is 1 along it; elsewhere, 0."""
    count = len(cell.shapes)
    unknowns = sp.Matrix(count, 3, lambda corner, part: sp.Symbol(f"u{corner}{part}"))
    w, slopes = unknowns[:, 0], unknowns[:, 1:]

    slope_gradient = sum((cell.gradient(cell.shapes[i]) * slopes[i, :] for i in range(count)), sp.zeros(2, 2))
    shear = sp.zeros(2, 1)  # Q / D
    for i in range(count):
        j = (i + 1) % count
        side = cell.corners[j, :] - cell.corners[i, :]
        gap = w[j] - w[i] - side.dot(slopes[i, :] + slopes[j, :]) / 2
        height = 3 * gap / (2 * (side.dot(side) + 12 * softness))
        slope_gradient += cell.gradient(bubbles[i]) * side * height
        shear += 8 * height * flow(i)

    (xx, xy), (yx, yy) = (-slope_gradient).tolist()
    strains = sp.Matrix([xx, yy, xy + yx, *shear])
    return [
        Kernel("jacobian", "The area in plan for a unit area in (r, s).", [cell.xy, r, s], [cell.jacobian]),
        Kernel(
            "strains",
            "κx, κy, 2 κxy, Qx / D and Qy / D at (r, s), for a unit value of each unknown.",
            [cell.xy, r, s, softness],
            strains.jacobian(list(unknowns)),
        ),
    ]
