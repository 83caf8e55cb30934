"""The raft of raft_opensees.py in PyNite: quadrilaterals, with springs and loads lumped to the nodes.

Usage: python raft_pynite.py [n], with n a multiple of 50.
"""

import sys
import time

import numpy as np
from Pynite import FEModel3D

SIDE, THICKNESS, E, NU, K_SOIL = 30.0, 0.6, 30e6, 0.2, 20000.0
COLUMN_LINES, COLUMN_LOAD, PATCH = (6.0, 12.0, 18.0, 24.0), 2000.0, 1.2


def run_raft(n=50):
    """Return (peak displacement [m], peak moment at a cell's centre [kNm/m], CPU seconds)."""
    start = time.process_time()
    h = SIDE / n
    loaded = (abs((np.arange(n)[:, None] + 0.5) * h - COLUMN_LINES) < PATCH / 2).any(axis=1)
    width, load_width = (np.convolve(lengths, [0.5, 0.5]) for lengths in (np.full(n, h), h * loaded))

    model = FEModel3D()
    model.add_material("concrete", E, E / (2 * (1 + NU)), NU, 0.0)
    for i, j in np.ndindex(n + 1, n + 1):
        node = model.add_node(f"{i} {j}", i * h, j * h, 0.0)
        model.def_support(node, support_DX=True, support_DY=True, support_RZ=True)
        model.def_support_spring(node, "DZ", K_SOIL * width[i] * width[j])
        if force := COLUMN_LOAD / PATCH**2 * load_width[i] * load_width[j]:
            model.add_node_load(node, "FZ", -force)
    for i, j in np.ndindex(n, n):
        corners = f"{i} {j}", f"{i + 1} {j}", f"{i + 1} {j + 1}", f"{i} {j + 1}"
        model.add_quad(f"cell {i} {j}", *corners, THICKNESS, "concrete")
    model.analyze_linear(check_stability=False)

    peak_w = max(abs(node.DZ["Combo 1"]) for node in model.nodes.values())
    peak_m = max(abs(np.ravel(quad.moment(0.0, 0.0))[:2]).max() for quad in model.quads.values())
    return float(peak_w), float(peak_m), time.process_time() - start


if __name__ == "__main__":
    w, m, seconds = run_raft(*map(int, sys.argv[1:]))
    print(f"w = {w * 1e3:.6f} mm, m = {m:.4f} kNm/m, {seconds:.3f} s")
