"""Generated from elements/winkler.py by `python -m elements`. Do not edit."""

from fembeam._jit import kernel


@kernel
def spring_row(xi: float, length: float) -> tuple[float, float, float, float]:
    """The deflection at xi for a unit value of each unknown."""
    t0 = 2.0 * xi
    t1 = xi - 1.0
    t2 = (t1) ** 2
    t3 = (xi) ** 2
    return (t2 * (t0 + 1.0), length * t2 * xi, t3 * (3.0 - t0), length * t1 * t3)


@kernel
def resultants(length: float, first: float, middle: float, last: float) -> tuple[float, float, float, float]:
    """A cell's pressure integrated once, to its middle and its end, then twice, to the same places."""
    t0 = -last
    t1 = (length) ** 2
    return (
        (1 / 24) * length * (5.0 * first + 8.0 * middle + t0),
        (1 / 6) * length * (first + last + 4.0 * middle),
        (1 / 96) * t1 * (7.0 * first + 6.0 * middle + t0),
        (1 / 6) * t1 * (first + 2.0 * middle),
    )
