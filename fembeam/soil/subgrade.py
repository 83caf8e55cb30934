"""The horizontal subgrade modulus of a wall, in kN/m³. EI is in kNm² per metre run."""

from collections.abc import Sequence
from math import tanh

_TRAVEL = 0.015  # Chadeisson's characteristic displacement, m


def chadeisson(EI: float, gamma: float, Kp: float, K0: float, c: float = 0.0, Ap: float = 1.0) -> float:
    """kh = [20 EI (Kp γ (1 - K0/Kp) / 0.015)⁴]^(1/5) + Ap c' tanh(c'/30) / 0.015.

    Pasik, Chalecki and Koda print it with the brackets misplaced; these are the ones its units need.
    """
    return (20 * EI * ((Kp - K0) * gamma / _TRAVEL) ** 4) ** 0.2 + Ap * c * tanh(c / 30) / _TRAVEL


def schmitt(EI: float, EM: float, alpha: float) -> float:
    """kh = 2.1 (EM/α)^(4/3) / EI^(1/3), from the pressuremeter modulus and the rheological factor."""
    return 2.1 * (EM / alpha) ** (4 / 3) / EI ** (1 / 3)


def menard(EM: float, alpha: float, a: float) -> float:
    """Ménard and Bourdon's kh = EM / (α a/2 + 0.133 (9a)^α). `a` is the bearing height, in m."""
    return EM / (alpha * a / 2 + 0.133 * (9 * a) ** alpha)


def travels(secants: Sequence[float], starts: Sequence[float]) -> list[float]:
    """The movement over each branch, per unit of passive pressure, from the secant moduli at their ends.

    `starts` are the shares of the passive pressure at which the branches begin, from 0.
    """
    reached = [0.0, *(end / k for end, k in zip([*starts[1:], 1.0], secants, strict=True))]
    return [reached[i + 1] - reached[i] for i in range(len(secants))]


def tangents(secants: Sequence[float], starts: Sequence[float]) -> list[float]:
    """The slope of each branch, from the same."""
    if not any(secants):
        return list(secants)
    rises = [end - start for start, end in zip(starts, [*starts[1:], 1.0], strict=True)]
    return [rise / travel for rise, travel in zip(rises, travels(secants, starts), strict=True)]
