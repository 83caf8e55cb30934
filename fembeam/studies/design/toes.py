"""The shortest wall for each requirement."""

from collections.abc import Callable, Sequence
from functools import cache
from math import ceil, floor

import numpy as np

from fembeam.analysis.wall.solve import solve
from fembeam.errors import InputError, Problem, SolverError
from fembeam.model.wall.design import Design
from fembeam.model.wall.model import WallModel
from fembeam.studies.design.checks import limit_checks
from fembeam.studies.design.lengths import highest_toe, with_toe
from fembeam.studies.design.results import Shortest, Trial
from fembeam.studies.design.safety import Reduction
from fembeam.studies.design.search import Judge, Verdict, first_pass, passing_onward, verdict_of

_STEPS = 48
_PER_METRE = 100
COLLAPSE = Verdict(("collapse",))


def _toe(count: int) -> float:
    return -count / _PER_METRE + 0.0


def _scan(model: WallModel, design: Design) -> list[int]:
    """Steps that widen with depth, the toe as modelled, and each layer's top, where a trend can turn."""
    wall, grounds, highest = model.wall, model._grounds(), highest_toe(model)
    length = max(1.5 * (wall.top - wall.toe), 4 * (wall.top - min(max(highest, wall.toe), wall.top)))
    lowest = wall.top - min(length, 999.0) if design.lowest_toe is None else design.lowest_toe
    first, last = ceil(-highest * _PER_METRE - 1e-6), floor(-lowest * _PER_METRE + 1e-6)
    if last < first:
        text = f"the wall must reach its excavation, supports and loads; give {_toe(first):g} m or lower"
        raise InputError(Problem("design.lowest_toe", text))
    marks = {stratum.top for pair in grounds for ground in pair for stratum in ground.strata} | {wall.toe}
    steps = (first + (last - first) * np.linspace(0, 1, _STEPS + 1) ** 1.6).round().astype(int).tolist()
    return sorted({*steps, *(count for x in marks if first < (count := round(-x * _PER_METRE)) < last)})


class Toes:
    """Tries toes on a model from `fixed_ground`, and remembers them."""

    def __init__(self, model: WallModel, design: Design) -> None:
        self._model, self._limits, self._scan = model, design.limits, _scan(model, design)
        self._peaks: dict[int, dict[str, float]] = {}
        self._judge = cache(self._unfactored)

    def _unfactored(self, count: int) -> Verdict:
        model, self._peaks[count] = with_toe(self._model, _toe(count)), {}
        try:
            result = solve(model, "banded")
        except SolverError:
            return COLLAPSE  # On the very edge of it, the movement outgrows the arithmetic.
        if not result.ok:
            return COLLAPSE
        self._peaks[count] = result.peaks
        verdict = verdict_of(limit_checks(result.standing, self._limits))
        if self._limits.safety and not Reduction(model).reaches(self._limits.safety):
            return Verdict((*verdict.fails, "safety"))
        return verdict

    def _shortest(self, requirement: str, judge: Judge) -> Shortest:
        count = first_pass(judge, self._scan)
        if count is None:
            fails, toe, onward = judge(self._scan[-1]).fails, None, None
        else:
            fails = judge(count - 1).fails if count > self._scan[0] else ("geometry",)
            toe, onward = _toe(count), passing_onward(judge, [count, *(n for n in self._scan if n > count)])
        return Shortest(
            requirement=requirement,
            toe=toe,
            length=None if toe is None else round(self._model.wall.top - toe, 9),
            governed_by=fails,
            onward_toe=None if onward is None else _toe(onward),
            peaks={} if count is None else self._peaks[count],
        )

    def standing(self) -> Shortest:
        """The shortest that stands through every stage."""
        return self._shortest("stands", lambda n: COLLAPSE if self._judge(n) == COLLAPSE else Verdict((), 0))

    def within_limits(self) -> Shortest:
        """The shortest that also meets the limits."""
        return self._shortest("limits", self._judge)

    def passing(self, approach: str, verdicts: Sequence[Callable[[float], Verdict]]) -> Shortest:
        """The shortest that also passes each combination of an approach."""

        @cache
        def judge(count: int) -> Verdict:
            found = [self._judge(count)]
            if not found[0].fails:
                found += [verdict(_toe(count)) for verdict in verdicts]
            fails = tuple(name for each in found for name in each.fails)
            return Verdict(fails, max(each.utilisation for each in found))

        return self._shortest(approach, judge)

    def trials(self) -> tuple[Trial, ...]:
        """The whole scan, and every other toe that was tried, from the shortest."""
        return tuple(
            Trial(
                toe=_toe(count),
                length=round(self._model.wall.top - _toe(count), 9),
                fails=self._judge(count).fails,
                stands=bool(self._peaks[count]),
                peaks=self._peaks[count],
            )
            for count in sorted({*self._scan, *self._peaks})
        )
