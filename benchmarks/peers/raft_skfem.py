"""The raft of raft_opensees.py in scikit-fem: bilinear Mindlin cells, with one-point shear.

Usage: python raft_skfem.py [n], with n a multiple of 50.
"""

import sys
import time

import numpy as np
from skfem import Basis, BilinearForm, ElementQuad1, ElementVector, LinearForm, MeshQuad, solve
from skfem.helpers import ddot, dot, grad, sym_grad, trace

SIDE, THICKNESS, E, NU, K_SOIL = 30.0, 0.6, 30e6, 0.2, 20000.0
COLUMN_LINES, COLUMN_LOAD, PATCH = (6.0, 12.0, 18.0, 24.0), 2000.0, 1.2
BENDING = E * THICKNESS**3 / (12 * (1 - NU**2))
SHEAR = 5 / 6 * E / (2 * (1 + NU)) * THICKNESS


@BilinearForm
def bending_and_soil(w, slope, v, turn, _):
    a, b = sym_grad(slope), sym_grad(turn)
    return BENDING * ((1 - NU) * ddot(a, b) + NU * trace(a) * trace(b)) + K_SOIL * w * v


@BilinearForm
def shear(w, slope, v, turn, _):
    return SHEAR * dot(grad(w) - slope, grad(v) - turn)


@LinearForm
def columns(v, turn, at):
    under = (abs(np.asarray(at.x)[..., None] - COLUMN_LINES) < PATCH / 2).any(axis=-1).all(axis=0)
    return COLUMN_LOAD / PATCH**2 * under * v


def run_raft(n=50):
    """Return (peak displacement [m], peak moment at a cell's centre [kNm/m], CPU seconds)."""
    start = time.process_time()
    mesh = MeshQuad.init_tensor(*[np.linspace(0, SIDE, n + 1)] * 2)
    element = ElementQuad1() * ElementVector(ElementQuad1())
    full = Basis(mesh, element, intorder=2)
    centre = Basis(mesh, element, quadrature=(np.full((2, 1), 0.5), np.ones(1)))
    u = solve(bending_and_soil.assemble(full) + shear.assemble(centre), columns.assemble(full))
    curvature = sym_grad(centre.interpolate(u)[1])
    moments = [BENDING * ((1 - NU) * curvature[i, i] + NU * trace(curvature)) for i in (0, 1)]
    return float(abs(u[full.nodal_dofs[0]]).max()), float(np.abs(moments).max()), time.process_time() - start


if __name__ == "__main__":
    w, m, seconds = run_raft(*map(int, sys.argv[1:]))
    print(f"w = {w * 1e3:.6f} mm, m = {m:.4f} kNm/m, {seconds:.3f} s")
