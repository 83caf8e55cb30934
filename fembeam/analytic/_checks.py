"""Checks of the arguments of the closed forms."""

import math
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from fembeam._arrays import Floats
from fembeam.errors import InputError, Problem

LARGEST = 1e30


def require(condition: bool | np.bool_, name: str, message: str) -> None:
    if not condition:
        raise InputError(Problem(name, message))


def finite(**numbers: float) -> None:
    for name, value in numbers.items():
        valid = isinstance(value, Real) and not isinstance(value, bool) and abs(value) <= LARGEST
        require(valid, name, f"must be a finite number, not {value!r}")


def positive(**numbers: float) -> None:
    finite(**numbers)
    for name, value in numbers.items():
        require(value >= 1 / LARGEST, name, f"must be above 0, not {value!r}")


def non_negative(**numbers: float) -> None:
    finite(**numbers)
    for name, value in numbers.items():
        require(value >= 0, name, f"must be 0 or more, not {value!r}")


def poisson(nu: float) -> None:
    finite(nu=nu)
    require(-1 < nu <= 0.5, "nu", f"must be above -1 and at most 0.5, not {nu!r}")


def sides(size: tuple[float, float]) -> tuple[float, float]:
    lengths = positions("size", size)
    require(lengths.shape == (2,) and (lengths > 0).all(), "size", f"must be two lengths, not {size!r}")
    return float(lengths[0]), float(lengths[1])


def positions(name: str, values: ArrayLike, low: float = -math.inf, high: float = math.inf) -> Floats:
    """`values` as an array inside the range. Rounding error beyond either end is forgiven."""
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise InputError(Problem(name, "must be a number or an array of numbers")) from None
    require((np.abs(array) <= LARGEST).all(), name, "must be finite")
    slack = 1e-12 * (high - low) if math.isfinite(high - low) else 0.0
    inside = ((array >= low - slack) & (array <= high + slack)).all()
    require(
        inside, name, f"must be from {low:g} to {high:g}" if high < math.inf else f"must be {low:g} or more"
    )
    return np.clip(array, low, high)


def together(**arrays: Floats) -> tuple[Floats, ...]:
    """The arrays in one shape."""
    try:
        return tuple(np.broadcast_arrays(*arrays.values()))
    except ValueError:
        raise InputError(Problem(", ".join(arrays), "must have shapes that broadcast together")) from None
