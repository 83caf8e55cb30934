"""Pressure against settlement on first loading. Pressures are in kPa and settlements in m, both positive."""

import numpy as np

from fembeam._arrays import Floats


def bilinear(w: Floats, k: Floats | float, k2: float, w1: float) -> Floats:
    """Slope k up to w1, then k2. With k2 = 0 it is the elastic-plastic law."""
    return k * np.minimum(w, w1) + k2 * np.maximum(w - w1, 0.0)


def chandra_peak(k: Floats | float, k_cubic: float) -> Floats:
    """The settlement at which Chandra's law peaks: sqrt(k / (3 k_cubic))."""
    return np.sqrt(k / (3 * k_cubic))


def chandra(w: Floats, k: Floats | float, k_cubic: float) -> Floats:
    """q = k w - k_cubic w³, held level past its peak, where it no longer applies."""
    w = np.minimum(w, chandra_peak(k, k_cubic))
    return k * w - k_cubic * w**3


def kondner(w: Floats, k: Floats | float, qu: float) -> Floats:
    """q = k w / (1 + k w / qu)."""
    return k * w / (1 + k * w / qu)
