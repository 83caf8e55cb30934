"""The errors of a survey, as every back-analysis models them."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from fembeam._arrays import Floats
from fembeam.errors import InputError, Problem
from fembeam.model.readings import Readings

# A reading this near an end (m) is at that end: levels are often rounded to the centimetre.
_REACH = 0.011


@dataclass(frozen=True, eq=False)
class Survey:
    """The readings that lie on a structure, from top to toe, with the wall's sign."""

    level: Floats
    displacement: Floats
    cumulative: bool
    noise: float | None
    warnings: tuple[str, ...]

    @classmethod
    def on(cls, readings: Readings, top: float, toe: float, datum: float) -> "Survey":
        """The readings between `top` and `toe`, with depths counted from `datum`."""
        level = readings.levels(datum)
        reach = min(_REACH, (top - toe) / 1000)
        inside = (level <= top + reach) & (level >= toe - reach)
        if 2 * inside.sum() < len(level):
            raise InputError(
                f"the readings run from level {level[0]:g} to {level[-1]:g} m, but the structure from "
                f"{top:g} to {toe:g} m; check their datum and direction (--datum, --vertical)"
            )
        warnings = readings.warnings
        if not inside.all():
            warnings += (
                f"Readings beyond the ends ({top:g} and {toe:g} m) are left out: {(~inside).sum()}.",
            )
        values = readings.rightward[inside]
        if np.ptp(values) > 0.5 * (top - toe):
            raise InputError(
                f"displacements that span {np.ptp(values):.4g} m are impossible over {top - toe:g} m; "
                "check their unit (--unit; in Python they are in metres)"
            )
        level = np.clip(level[inside], toe, top)
        # A row that is listed twice is one reading. As two, they would testify that there is no noise.
        once = np.sort(np.unique([level, values], axis=1, return_index=True)[1])
        return cls(level[once], values[once], readings.cumulative, readings.noise, warnings)

    def whiten(self, values: Floats) -> Floats:
        """Rows, one a reading, transformed so that their errors are independent and equal.

        A cumulative survey is a random walk from the toe: its steps are independent, and a step
        across a gap has the variance of all the intervals in it.
        """
        if not self.cumulative:
            return values
        steps = -np.diff(self.level)
        intervals = np.append(np.maximum(steps / np.median(steps), 1e-3), 1.0)
        differences = np.concatenate([values[:-1] - values[1:], values[-1:]])
        return (differences.T / np.sqrt(intervals)).T

    def outliers(self, residuals: Floats, where: str = "level") -> list[str]:
        """A warning of the readings whose independent residuals (m) are far beyond the rest.

        The rest are the smallest nine tenths, whose root mean square is 0.79 of a normal deviation.
        """
        size = np.abs(residuals)
        if len(size) < 11:
            return []
        usual = np.sqrt(np.mean(np.sort(size)[: -(len(size) // 10)] ** 2)) / 0.79
        # No probe resolves 0.05 mm: smaller residuals are those of a computed curve.
        wild = [n for n in np.argsort(-size)[:3] if size[n] > max(5.5 * usual, 5e-5, size.max() / 2)]
        places = " and ".join(f"{(-1 if where == 'x' else 1) * self.level[n] + 0:g}" for n in sorted(wild))
        if len(wild) > 1:
            return [
                f"The readings at {where} {places} m are far off the curve, unlike the others; check them."
            ]
        if wild:
            return [f"The reading at {where} {places} m is far off the curve, unlike the others; check it."]
        return []

    def rigid(self, level: Floats) -> Floats:
        """[n, 2] displacements of a unit shift, and of a unit tilt about the lowest reading."""
        return np.column_stack([np.ones_like(level), level - self.level[-1]])


def require_readings(readings: Any) -> Readings:
    """Refuse anything but readings, such as the name of their file."""
    if not isinstance(readings, Readings):
        raise InputError(
            f"expected Readings, not a {type(readings).__name__}; read a file with fembeam.load_readings"
        )
    return readings


def require_number(name: str, value: Any, positive: bool = False) -> float:
    """A finite number, or an error that names the argument."""
    if (
        isinstance(value, bool)
        or not isinstance(value, int | float | np.integer | np.floating)
        or not abs(float(value)) <= 1e15
    ):
        raise InputError(Problem(name, f"give a finite number, not {value!r}"))
    if positive and value < 1e-15:
        raise InputError(Problem(name, f"give a number above zero, not {value:g}"))
    return float(value)
