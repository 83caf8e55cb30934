"""Winkler's bed under a Hermite beam: independent springs, with energy ∫ k w² / 2 dx.

Real springs yield, so the integral is a sum over points, each with its own law and state. A point
carries its force to the unknowns by `row`, and its tangent by the outer product of `row`.
"""

import sympy as sp

from elements.codegen import Kernel
from elements.hermite import deflection, length, unknowns, xi

row = [sp.diff(deflection, unknown) for unknown in unknowns]

# Between three points, at the ends and the middle of a cell, the pressure is a parabola (Simpson's rule).
values = first, middle, last = sp.symbols("first middle last")
parabola = sp.interpolate([(0, first), (sp.Rational(1, 2), middle), (1, last)], xi)
force = sp.integrate(parabola * length, xi)
moment = sp.integrate(force * length, xi)

KERNELS = [
    Kernel("spring_row", "The deflection at xi for a unit value of each unknown.", [xi, length], row),
    Kernel(
        "resultants",
        "A cell's pressure integrated once, to its middle and its end, then twice, to the same places.",
        [length, *values],
        [sp.factor(integral.subs(xi, at)) for integral in (force, moment) for at in (sp.Rational(1, 2), 1)],
    ),
]
