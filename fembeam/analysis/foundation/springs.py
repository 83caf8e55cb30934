"""A soil's law as the engine's springs, and what they remember from stage to stage.

First loading follows the law. Unloading and reloading follow its steepest slope, which leaves a permanent
settlement. Soil with no tension then opens a gap that must close before it bears again. Soil with
tension follows the same law in pull, from wherever it is unloaded.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from fembeam._arrays import Bools, Floats, Ints
from fembeam.fem.laws import CHANDRA, KONDNER, LINEAR
from fembeam.fem.springs import Springs
from fembeam.model.foundation import Foundation
from fembeam.soil import laws

Values = Floats | float


def spring_rows(
    point: Ints,
    stiffness: Values,
    intercept: Values = 0.0,
    lower: Values = -np.inf,
    upper: Values = np.inf,
    law: int = LINEAR,
    parameter: Values = 0.0,
) -> Springs:
    """One spring at each point."""
    count = len(point)
    columns = (np.full(count, value, float) for value in (stiffness, intercept, lower, upper, parameter))
    return Springs(np.array(point, np.int64), np.full(count, law, np.int64), *columns)


def join_rows(parts: Iterable[Springs]) -> Springs:
    """Several sets of springs as one, in order."""
    none = spring_rows(np.zeros(0, np.int64), 0.0)
    return Springs(*map(np.concatenate, zip(none, *parts, strict=True)))


class SoilSprings:
    """The contact of one `[[soil]]` table, at `point`s that each stand for an `area`.

    `k` and `limit` are by point or single; `limit` is the soil's if None. The methods take `x`, the movement
    of all the engine's points, and return one value for each of this soil's.
    """

    def __init__(
        self, soil: Foundation, point: Ints, area: Floats, k: Values, limit: Values | None = None
    ) -> None:
        self.soil, self.point, self.area = soil, point, area
        self.k = np.full(len(point), k, float)
        self.limit = np.full(len(point), (soil.limit or np.inf) if limit is None else limit, float)
        self._senses = (1, -1) if soil.tension else (1,)
        self._branches = list(self._straight_branches())
        self.unloading = np.max([self.k, *(np.full(len(point), b[2]) for b in self._branches)], axis=0)
        self._compliance = 1 / np.where(self.unloading > 0, self.unloading, np.inf)
        self.strength = self._law(np.full(len(point), np.inf))
        """The pressure that the law tends to."""

        # By sense: the largest pressure so far, and the permanent movement. A first branch that is also
        # the line of unloading counts as passed, and so needs no spring of its own.
        elastic = np.zeros(len(point))
        if self._branches:
            _, end, slope = self._branches[0]
            elastic = np.where(slope == self.unloading, self._law(np.full(len(point), end)), 0.0)
        self._held = {1: elastic, -1: elastic if soil.tension else np.zeros(len(point))}
        self._slip = {1: np.zeros(len(point)), -1: np.zeros(len(point))}

    def _straight_branches(self) -> Iterator[tuple[float, float, Values]]:
        """The first and last settlement, and the slope, of each. Curved laws have none."""
        soil = self.soil
        if soil.curve is not None:
            w, q = np.array(soil.curve if soil.curve[0][0] == 0 else ((0, 0), *soil.curve), float).T
            yield from zip(w[:-1], w[1:], np.diff(q) / np.diff(w), strict=True)
        elif soil.w1 is not None:
            yield from ((0.0, soil.w1, self.k), (soil.w1, np.inf, soil.k2 or 0.0))
        elif soil.qu is None and soil.k_cubic is None:
            yield 0.0, np.inf, self.k

    def _law(self, w: Floats) -> Floats:
        """The pressure on first loading. `w` may be infinite."""
        soil, pressure = self.soil, np.zeros(len(w))
        if soil.qu is not None:
            pressure = laws.kondner(np.minimum(w, 1e100), self.k, soil.qu)
        elif soil.k_cubic is not None:
            pressure = laws.chandra(w, self.k, soil.k_cubic)
        for start, end, slope in self._branches:
            pressure += slope * np.where(slope > 0, np.clip(w, start, end) - start, 0.0)
        return np.minimum(pressure, self.limit)

    @property
    def permanent(self) -> Floats:
        """The settlement at which the pressure is zero."""
        return self._slip[1] - self._slip[-1]

    def _travel(self, x: Floats, sense: int) -> Floats:
        """How far along its law each point is, pushed (1) or pulled (-1)."""
        return np.maximum(sense * x[self.point] + self._slip[-sense], 0.0)

    def rows(self) -> Springs:
        """The springs for the next stage: the line of unloading, and what is left of the law beyond it."""
        parts, offset = [], np.zeros(len(self.point))
        curved = not self._branches
        for sense in self._senses:
            held, shift = self._held[sense], self._slip[-sense]
            if curved:
                parts.append(self._rows(self.k, sense * self.k * shift, sense * held, sense * self.strength))
                offset -= sense * held
            for start, end, slope in self._branches:
                first = np.maximum(self._law(np.full(len(held), start)), held)
                last = self._law(np.full(len(held), end))
                if (left := first < last).any():
                    room = np.where(left, last, 0.0) - np.where(left, first, 0.0)
                    passed = np.where(left, held, 0.0) * self._compliance + self._slip[sense]
                    intercept = sense * slope * (shift - np.maximum(passed, start))
                    parts.append(self._rows(slope, intercept, 0.0, sense * room))
        intercept = offset - self.unloading * self.permanent
        bounds = (offset - self._held[-1]) * self.area, (offset + self._held[1]) * self.area
        elastic = spring_rows(self.point, self.unloading * self.area, intercept * self.area, *bounds)
        return join_rows([elastic, *parts])

    def _rows(self, slope: Values, intercept: Floats, bound: Values, other: Floats) -> Springs:
        soil, area = self.soil, self.area
        law, parameter = LINEAR, np.zeros(len(area))
        if soil.qu is not None:
            law, parameter = KONDNER, soil.qu * area
        elif soil.k_cubic is not None:
            peak = 2 / 3 * self.k * laws.chandra_peak(self.k, soil.k_cubic)
            law, parameter = CHANDRA, np.where(peak > 0, peak, 1.0) * area
        lower, upper = np.minimum(bound, other) * area, np.maximum(bound, other) * area
        return spring_rows(self.point, slope * area, intercept * area, lower, upper, law, parameter)

    def pressure(self, x: Floats) -> Floats:
        """The contact pressure in kPa, exactly zero where the structure has lifted off."""
        trial = self.unloading * (x[self.point] - self.permanent)
        pressure = trial if self.soil.tension else np.maximum(trial, 0.0)
        for sense in self._senses:
            loading = sense * trial > self._held[sense]
            pressure = np.where(loading, sense * self._law(self._travel(x, sense)), pressure)
        return pressure

    def yielded(self, x: Floats) -> Bools:
        """Where the pressure is at its limit."""
        pushed = self.unloading * (x[self.point] - self.permanent) > 0
        return (np.abs(self.pressure(x)) >= self.strength * (1 - 1e-12)) & ((self.strength > 0) | pushed)

    def past_peak(self, x: Floats) -> Bools:
        """Where Chandra's law has passed its peak, and so no longer applies."""
        if self.soil.k_cubic is None:
            return np.zeros(len(self.point), bool)
        peak = laws.chandra_peak(self.k, self.soil.k_cubic)
        travel = np.max([self._travel(x, sense) for sense in self._senses], axis=0)
        # A limit below the peak takes over before the law fails.
        return (travel > peak) & (peak > 0) & (laws.chandra(peak, self.k, self.soil.k_cubic) <= self.limit)

    def commit(self, x: Floats) -> None:
        """Remember a stage that stands."""
        trial = self.unloading * (x[self.point] - self.permanent)
        travels = {sense: self._travel(x, sense) for sense in self._senses}
        for sense, travel in travels.items():
            loading, pressure = sense * trial > self._held[sense], self._law(travel)
            self._slip[sense] = np.where(loading, travel - pressure * self._compliance, self._slip[sense])
            self._held[sense] = np.where(loading, pressure, self._held[sense])
