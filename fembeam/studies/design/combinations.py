"""A wall under one combination of EN 1997-1's partial factors."""

from typing import Any

import numpy as np

from fembeam._arrays import Floats
from fembeam.analysis.results import FailedStage
from fembeam.analysis.wall.prepare import Prepared, prepare
from fembeam.analysis.wall.results import WallEnvelope, WallStageResult
from fembeam.analysis.wall.solve import solve_prepared
from fembeam.errors import InputError, SolverError
from fembeam.model.wall.design import Design
from fembeam.model.wall.model import WallModel
from fembeam.studies.design.actions import factors_of, load_cases
from fembeam.studies.design.checks import capacity_checks, member_capacities
from fembeam.studies.design.lengths import with_toe
from fembeam.studies.design.results import Check, Combination
from fembeam.studies.design.safety import threshold
from fembeam.studies.design.search import Verdict, verdict_of
from fembeam.studies.design.strength import Divisors, all_stand, less_passive, weaker

_PASSIVE_RANGE = 0.1, 100.0


def _unyielding(model: WallModel) -> WallModel:
    """A member that yields would hide the force that it is asked for."""
    keys = model.to_dict()
    for member in (*keys.get("anchor", ()), *keys.get("strut", ())):
        member.pop("capacity", None)
    return WallModel.from_dict(keys)


def _envelope(stages: list[WallStageResult], effects: float) -> WallEnvelope:
    curves: dict[str, Floats] = {}
    for name, factor in (("displacement", 1.0), ("moment", effects), ("shear", effects)):
        values = factor * np.array([getattr(stage, name) for stage in stages])
        curves |= {f"{name}_min": values.min(axis=0), f"{name}_max": values.max(axis=0)}
    return WallEnvelope(level=stages[0].level, **curves)


class Factored:
    """`model` is over-dug already.

    The permanent factor multiplies the results, since the soil's weight is also its resistance. The push on
    the passive soil is such a result, so the wall must also stand on passive pressure divided by that factor.
    """

    def __init__(self, name: str, model: WallModel, design: Design) -> None:
        self.name, self.factors, self._capacities = name, factors_of(name, design), design.capacities
        self._each = member_capacities(model, design.capacities)
        self._resistance = self.factors.passive * self.factors.permanent
        self._model, self._cases, self._unstable, self._fell = model, [], None, 0
        try:
            self._model = weaker(
                _unyielding(model), Divisors(self.factors.phi, self.factors.c, self.factors.cu)
            )
            self._cases = load_cases(self._model, self.factors)
            prepare(self._model)
        except InputError as error:
            self._cases, self._unstable = [], f"The ground cannot be analysed at its design strength: {error}"

    def _stages(self, case: WallModel, prepared: Prepared) -> list[WallStageResult] | str:
        """The stages of one load case, or why one fails."""
        for divisor in dict.fromkeys((self._resistance, self.factors.passive)):
            reduced = less_passive(prepared, divisor)
            if divisor != self.factors.passive and all_stand(reduced):
                continue
            result = solve_prepared(case, reduced, "banded")
            if isinstance(last := result.stages[-1], FailedStage):
                return f"stage '{last.name}': {last.explanation}"
        return result.standing

    def _checks(self, stages: list[WallStageResult]) -> tuple[Check, ...]:
        return capacity_checks(stages, self.factors.permanent, self._capacities, self._each)

    def verdict(self, toe: float) -> Verdict:
        """What fails with another toe."""
        stages, collapse = [], Verdict((f"{self.name} collapse",))
        # The case that collapsed last is the likeliest to again.
        for number in sorted(range(len(self._cases)), key=lambda number: number != self._fell):
            case = with_toe(self._cases[number][1], toe)
            try:
                found = self._stages(case, prepare(case))
            except SolverError:
                return collapse
            if isinstance(found, str):
                self._fell = number
                return collapse
            stages += found
        return verdict_of(self._checks(stages), f"{self.name} ") if stages else collapse

    def _layers(self, names: list[str]) -> tuple[dict[str, Any], ...]:
        return tuple(
            {key: getattr(layer, key) for key in ("name", "phi", "delta", "c", "cu")}
            | dict(zip(("Ka", "K0", "Kp"), layer.coefficients(), strict=True))
            for layer in self._model.layer
            if layer.name in names and not self._unstable
        )

    def result(self, approach: str, layers: list[str]) -> Combination:
        """The wall as modelled. `layers` are the names of the user's own."""
        prepared = [prepare(case) for _, case in self._cases]
        stages, failure = [], self._unstable
        for (words, case), each in zip(self._cases, prepared, strict=True):
            if isinstance(found := self._stages(case, each), str):
                failure = f"{words}, in {found}" if words else f"in {found}"
                break
            stages += found

        def stands(spare: float) -> bool:
            return bool(prepared) and all(
                all_stand(less_passive(x, spare * self._resistance)) for x in prepared
            )

        spare, bound = threshold(stands, *_PASSIVE_RANGE)
        checks = () if failure else self._checks(stages)
        return Combination(
            name=self.name,
            approach=approach,
            ok=not failure and all(check.ok for check in checks),
            failure=failure and failure[0].upper() + failure[1:],
            factors=self.factors._asdict(),
            layers=self._layers(layers),
            load_cases=len(self._cases),
            passive_utilisation={"exact": 1 / spare, "above": 0.0, "below": None}[bound],
            checks=checks,
            envelope=None if failure else _envelope(stages, self.factors.permanent),
        )
