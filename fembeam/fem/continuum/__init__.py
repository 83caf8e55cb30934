"""Contact with elastic ground: the flexibility of contact cells, and its place in the Newton loop.

Each cell carries a uniform pressure. F[i, j] is the mean settlement of cell i under a unit force on
cell j (Galerkin's method), so F is symmetric. The ground is given as `strength` and `depth`: a unit point
load settles it at the distance r by G(r) = Σ strength / sqrt(r² + depth²).
"""
