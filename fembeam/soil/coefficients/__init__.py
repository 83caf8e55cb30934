"""Coefficients of horizontal earth pressure on a vertical wall.

A method takes φ, δ and the slope β in radians, and returns (Ka, Kp). It raises ValueError, with the
reason, outside its range. To add one: a file here, and its line in METHODS.
"""

import math
from collections.abc import Callable
from functools import lru_cache

from fembeam.soil.coefficients.annex_c import annex_c
from fembeam.soil.coefficients.caquot_kerisel import caquot_kerisel
from fembeam.soil.coefficients.coulomb import coulomb
from fembeam.soil.coefficients.rankine import rankine

METHODS: dict[str, Callable[[float, float, float], tuple[float, float]]] = {
    "annex-c": annex_c,
    "caquot-kerisel": caquot_kerisel,
    "coulomb": coulomb,
    "rankine": rankine,
}


@lru_cache(maxsize=64)
def limit_coefficients(
    method: str, phi: float, delta: float = 0.0, slope: float = 0.0
) -> tuple[float, float]:
    """(Ka, Kp) for angles in degrees. The slope is positive where the ground rises away from the wall."""
    if abs(slope) > phi:
        raise ValueError(f"a slope of {slope:g}° cannot stand with phi = {phi:g}°")
    return METHODS[method](math.radians(phi), math.radians(delta), math.radians(slope))


def at_rest(phi: float, OCR: float = 1.0, slope: float = 0.0, fine: bool = False) -> float:
    """K0 = (1 - sin φ) OCR^n (1 + sin β), in degrees. n is 0.5 (EN 1997-1), or sin φ for fine soil."""
    sine = math.sin(math.radians(phi))
    return (1 - sine) * OCR ** (sine if fine else 0.5) * (1 + math.sin(math.radians(slope)))
