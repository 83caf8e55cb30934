"""Chandra's cubic."""

from fembeam._jit import inlined


@inlined
def chandra(trial: float, peak: float) -> tuple[float, float]:
    """q = k1 w - k2 w³, written with t = k1 w and its peak force, (2/3) k1 sqrt(k1 / (3 k2)).

    The law does not hold past its peak. It is level there, and the caller checks for it.
    """
    ratio = min(max(trial / (1.5 * peak), -1.0), 1.0)
    return 1.5 * peak * ratio * (1.0 - ratio * ratio / 3.0), 1.0 - ratio * ratio
