"""Kondner's hyperbola."""

from fembeam._jit import inlined


@inlined
def kondner(trial: float, ultimate: float) -> tuple[float, float]:
    """q = t / (1 + |t| / qu), with t = k0 w."""
    share = 1.0 / (1.0 + abs(trial) / ultimate)
    return trial * share, share * share
