"""The exponential pressure of Khasanov and Toshmukumov, as a load."""

import math

import numpy as np

from fembeam._arrays import Floats


def exponential_pressure(share: Floats, P1: float, P2: float, decay: float) -> Floats:
    """p = P1 + (P2 - P1)/2 · a (exp(a s) - 1) / (exp(a) - 1 - a), in kPa.

    `share` is s, from 0 at the top to 1 at the base, and `decay` is a = k h. The area is the trapezoid's.
    """
    if abs(decay) < 0.1:
        # The series of (exp(a) - 1 - a) / a², which cancels as a → 0.
        area = sum(decay**n / math.factorial(n + 2) for n in range(12))
    else:
        area = (math.expm1(decay) - decay) / decay**2
    rise = np.expm1(decay * share) / decay if abs(decay) > 1e-30 else share
    return P1 + (P2 - P1) / 2 * rise / area
