"""A Timoshenko beam in plan, with St Venant torsion. It bends as a side of the plate elements does.

Unknowns at each end: the deflection w and the slopes θx and θy. The beam runs by (dx, dy), and ξ from 0
to 1. `softness` = EI / GA, in m².
"""

import sympy as sp

from elements.codegen import Kernel

xi, dx, dy, EI, GJ, softness = sp.symbols("xi dx dy EI GJ softness")
unknowns = w1, x1, y1, w2, x2, y2 = sp.symbols("w1 x1 y1 w2 x2 y2")
length = sp.sqrt(dx**2 + dy**2)

slope1, slope2 = (dx * x1 + dy * y1) / length, (dx * x2 + dy * y2) / length
roll1, roll2 = (dx * y1 - dy * x1) / length, (dx * y2 - dy * x2) / length

gap = w2 - w1 - length * (slope1 + slope2) / 2
height = 3 * length * gap / (2 * (length**2 + 12 * softness))
slope = (1 - xi) * slope1 + xi * slope2 + 4 * xi * (1 - xi) * height

moment = -EI * sp.diff(slope, xi) / length
shear = sp.diff(moment, xi) / length
twist = (roll2 - roll1) / length

# The moment is linear, so ∫ M² dξ is its mean squared plus a twelfth of its rise squared.
bending = (moment.subs(xi, sp.S.Half) ** 2 + (shear * length) ** 2 / 12) / EI
energy = length * (bending + softness * shear**2 / EI + GJ * twist**2) / 2

inputs = [dx, dy, EI, GJ, softness]
KERNELS = [
    Kernel("stiffness", "Bending, shear and torsion.", inputs, sp.hessian(energy, unknowns)),
    Kernel(
        "forces",
        "The moment at each end (sagging positive), the shear and the torque, for a unit of each unknown.",
        inputs,
        sp.Matrix([moment.subs(xi, 0), moment.subs(xi, 1), shear, GJ * twist]).jacobian(unknowns),
    ),
]
