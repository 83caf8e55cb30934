"""Distributed loads that walls and beams share."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Annotated

from pydantic import Field

from fembeam.errors import Problem
from fembeam.model.base import Number, Spec, about

Profile = Annotated[tuple[tuple[Number, Number], ...], Field(min_length=2, max_length=2000)]
"""Points of (position, value), linear in between and zero outside. A repeated position is a jump."""


def profile_problems(key: str, profile: Sequence[tuple[float, float]]) -> Iterator[Problem]:
    """A profile's positions must run one way, and cover some length."""
    steps = [b[0] - a[0] for a, b in pairwise(profile)]
    if min(steps) < -1e-6 and max(steps) > 1e-6:
        yield Problem(key, "the positions go back on themselves; list the points in order")
    elif abs(sum(steps)) <= 1e-6:
        yield Problem(key, "all the points are at one position; use `force` for a point load")


def rising(profile: Sequence[tuple[float, float]]) -> list[tuple[float, float]]:
    """A valid profile in the order of rising position."""
    points = list(profile) if profile[0][0] < profile[-1][0] else list(reversed(profile))
    for i in range(1, len(points)):
        # Rounding can put the second half of a jump a hair before the first.
        points[i] = max(points[i][0], points[i - 1][0]), points[i][1]
    return points


class ExponentialLoad(Spec):
    """Khasanov and Toshmukumov's exponential pressure, with the area of the trapezoid from P1 to P2."""

    top: Annotated[Number, about("Where the pressure is P1: a level on a wall, an x on a beam", "m")]
    base: Annotated[Number, about("The other end, where the pressure is largest for k > 0", "m")]
    P1: Annotated[Number, about("The pressure at the top", "kPa")]
    P2: Annotated[Number, about("The trapezoid's pressure at the base", "kPa")]
    k: Annotated[Number, about("The rate of decay away from the base; 0 gives the trapezoid", "1/m")]

    def _problems(self) -> Iterator[Problem]:
        height = abs(self.top - self.base)
        if height <= 1e-6:
            yield Problem("base", "it is at the top; give the two ends of the loaded length")
        elif abs(self.k) * height > 50:
            yield Problem("k", f"{self.k:g} is too steep to mesh; keep |k| under {50 / height:.4g} 1/m")
