"""Estimated values, and the rigid movement that a survey may hold."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import fdtri, stdtrit

from fembeam._arrays import Floats
from fembeam.errors import InputError, Problem

Z95 = 1.959963984540054
OffsetKind = Literal["none", "shift", "tilt"]
OFFSETS: tuple[OffsetKind, ...] = ("none", "shift", "tilt")
"""By the number of unknowns that each adds: a tilt comes with a shift."""


@dataclass(frozen=True, eq=False)
class Estimate:
    """A value and its 95% interval."""

    value: float
    low: float
    high: float

    @classmethod
    def around(cls, value: float, margin: float) -> "Estimate":
        return cls(float(value), float(value - margin), float(value + margin))


@dataclass(frozen=True, eq=False)
class Offset:
    """Rigid movement: a `shift` (m) at the lowest reading, and a `tilt` (rad, top to the right)."""

    shift: float = 0.0
    tilt: float = 0.0


def offset_unknowns(offset: str) -> int:
    """How many rigid movements an `offset` option leaves free."""
    if offset not in OFFSETS:
        raise InputError(Problem("offset", f"'{offset}' is not known; use one of: {', '.join(OFFSETS)}"))
    return [str(kind) for kind in OFFSETS].index(offset)


def margin_factor(freedom: int | None) -> float:
    """Half a 95% interval, in standard deviations: Student's if the noise is estimated, else normal."""
    return Z95 if freedom is None else float(stdtrit(freedom, 0.975))


def improves(before: float, after: float, added: int, freedom: int, chance: float = 0.001) -> bool:
    """The F test: whether `added` unknowns cut a sum of squares by more than chance would."""
    return freedom > 0 and (before - after) * freedom > added * after * float(
        fdtri(added, freedom, 1 - chance)
    )


def pattern_left(residuals: Floats) -> bool:
    """Whether independent residuals follow a curve: their lag-one correlation is beyond chance."""
    size = float(residuals @ residuals)
    limit = min(0.7, 3.1 / np.sqrt(len(residuals)))
    return len(residuals) >= 8 and size > 0 and float(residuals[1:] @ residuals[:-1]) / size > limit
