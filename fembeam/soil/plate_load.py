"""Each law's constants from the settlements w (m) and pressures q (kPa) of a plate-load test, in rising w."""

import numpy as np

from fembeam._arrays import Floats


def linear(w: Floats, q: Floats) -> float:
    """k, by least squares through the origin."""
    return float(w @ q / (w @ w))


def chandra(w: Floats, q: Floats) -> tuple[float, float]:
    """k and k_cubic, from the straight line of q/w against w²."""
    slope, intercept = np.polyfit(w * w, q / w, 1)
    return float(intercept), float(-slope)


def kondner(w: Floats, q: Floats) -> tuple[float, float]:
    """1/k and 1/qu, from the straight line of w/q against w."""
    slope, intercept = np.polyfit(w, w / q, 1)
    return float(intercept), float(slope)


def two_branches(w: Floats, q: Floats, level: bool) -> tuple[float, float, float]:
    """k, k2 and w1, by least squares in q. The second branch does not fall, and is flat if `level`.

    The best knee is at a reading, or where the lines through the readings on each side of it cross.
    """
    knees = list(w[:-1])
    for split in range(1, len(w)):
        k = linear(w[:split], q[:split])
        knees.append(q[split:].mean() / k)
        if not level and split < len(w) - 1:
            slope, intercept = np.polyfit(w[split:], q[split:], 1)
            knees += [intercept / (k - slope)] if slope != k else []

    def fitted(knee: float) -> tuple[float, float, float, float]:
        branches = np.stack([np.minimum(w, knee), np.maximum(w - knee, 0.0)], axis=1)
        slopes = np.linalg.lstsq(branches, q)[0]
        if level or slopes[1] < 0:
            slopes = np.array([linear(branches[:, 0], q), 0.0])
        return float(np.sum((branches @ slopes - q) ** 2)), float(slopes[0]), float(slopes[1]), float(knee)

    return min(fitted(knee) for knee in knees if w[0] <= knee <= w[-1])[1:]
