"""The Euler-Bernoulli beam with cubic Hermite shape functions.

Unknowns: the deflection w and the slope dw/dx at each end. ξ = x / length runs from 0 to 1.
"""

import sympy as sp

from elements.codegen import Kernel

xi, length, EI, start, end = sp.symbols("xi length EI start end")
unknowns = w1, slope1, w2, slope2 = sp.symbols("w1 slope1 w2 slope2")

shapes = [
    (1 - xi) ** 2 * (1 + 2 * xi),
    length * xi * (1 - xi) ** 2,
    xi**2 * (3 - 2 * xi),
    length * xi**2 * (xi - 1),
]
deflection = sum(shape * unknown for shape, unknown in zip(shapes, unknowns, strict=True))
slope = sp.diff(deflection, xi) / length
curvature = sp.diff(slope, xi) / length


def along(density: sp.Expr) -> sp.Expr:
    """The integral over the element."""
    return sp.integrate(sp.expand(density * length), (xi, 0, 1))


# The normal force, compression positive, is linear from `start` to `end`.
normal = start * (1 - xi) + end * xi
energy = along(EI * curvature**2 / 2 - normal * slope**2 / 2)

# The same energy in the chord's slope and the end rotations against it. A rigid translation then gives
# exactly no force, and rounding cannot unbalance an element, however short it is.
natural = chord, turn1, turn2 = sp.symbols("chord turn1 turn2")
natural_energy = sp.expand(
    energy.subs({w2: w1 + chord * length, slope1: chord + turn1, slope2: chord + turn2})
)

KERNELS = [
    Kernel(
        "slope_row",
        "The slope at xi for a unit value of each unknown.",
        [xi, length],
        [sp.factor(sp.diff(slope, unknown)) for unknown in unknowns],
    ),
    Kernel(
        "stiffness",
        "Bending and geometric stiffness, under a compression that runs from `start` to `end`.",
        [length, EI, start, end],
        sp.hessian(energy, unknowns).applyfunc(sp.expand),
    ),
    Kernel(
        "bending_moments",
        "The moments that do work on the end rotations against the chord.",
        [length, EI, turn1, turn2],
        [sp.factor(sp.diff(natural_energy.subs({start: 0, end: 0}), q)) for q in (turn1, turn2)],
    ),
    Kernel(
        "geometric_moments",
        "What the normal force adds: the moment on the chord's slope, then those on the end rotations.",
        [length, start, end, *natural],
        [sp.factor(sp.diff(natural_energy.subs(EI, 0), q)) for q in natural],
    ),
]
