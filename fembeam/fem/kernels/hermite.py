"""Generated from elements/hermite.py by `python -m elements`. Do not edit."""

from fembeam._arrays import Floats
from fembeam._jit import kernel


@kernel
def slope_row(xi: float, length: float) -> tuple[float, float, float, float]:
    """The slope at xi for a unit value of each unknown."""
    t0 = xi - 1.0
    t1 = 6.0 * t0 * xi / length
    t2 = 3.0 * xi
    return (t1, t0 * (t2 - 1.0), -t1, xi * (t2 - 2.0))


@kernel
def stiffness(length: float, EI: float, start: float, end: float, out: Floats) -> None:
    """Bending and geometric stiffness, under a compression that runs from `start` to `end`."""
    t0 = 1.0 / length
    t1 = (3 / 5) * t0
    t2 = -12.0 * EI / (length) ** 3 + end * t1 + start * t1
    t3 = -t2
    t4 = (1 / 10) * end
    t5 = 6.0 * EI / (length) ** 2
    t6 = -t4 + t5
    t7 = (1 / 10) * start
    t8 = t5 - t7
    t9 = end * length
    t10 = -4.0 * EI * t0
    t11 = -t6
    t12 = length * start
    t13 = 2.0 * EI * t0 + (1 / 60) * t12 + (1 / 60) * t9
    t14 = -t8
    out[0, 0] = t3
    out[0, 1] = t6
    out[0, 2] = t2
    out[0, 3] = t8
    out[1, 0] = t6
    out[1, 1] = -length * t7 - t10 - 1 / 30 * t9
    out[1, 2] = t11
    out[1, 3] = t13
    out[2, 0] = t2
    out[2, 1] = t11
    out[2, 2] = t3
    out[2, 3] = t14
    out[3, 0] = t8
    out[3, 1] = t13
    out[3, 2] = t14
    out[3, 3] = -length * t4 - t10 - 1 / 30 * t12


@kernel
def bending_moments(length: float, EI: float, turn1: float, turn2: float) -> tuple[float, float]:
    """The moments that do work on the end rotations against the chord."""
    t0 = 2.0 * EI / length
    return (t0 * (2.0 * turn1 + turn2), t0 * (turn1 + 2.0 * turn2))


@kernel
def geometric_moments(
    length: float, start: float, end: float, chord: float, turn1: float, turn2: float
) -> tuple[float, float, float]:
    """What the normal force adds: the moment on the chord's slope, then those on the end rotations."""
    t0 = end * turn2
    t1 = start * turn1
    t2 = 6.0 * chord
    t3 = end * turn1
    t4 = -t3
    t5 = start * turn2
    t6 = 5.0 * chord
    t7 = end * t6 - start * t6
    t8 = (1 / 60) * length
    return (
        -1 / 12 * length * (end * t2 + start * t2 + t0 + t1 + t4 - t5),
        t8 * (t0 - 6.0 * t1 - 2.0 * t3 + t5 + t7),
        -t8 * (6.0 * t0 - t1 + t4 + 2.0 * t5 + t7),
    )
