"""A wall's forces beside its limits or its capacities."""

from collections.abc import Iterator, Sequence

import numpy as np

from fembeam.analysis.wall.results import SupportResult, WallStageResult
from fembeam.mesh.line import SAME
from fembeam.model.wall.design import DesignCapacities, DesignLimits, DesignSection
from fembeam.model.wall.model import WallModel
from fembeam.studies.design.results import Check

Stages = Sequence[WallStageResult]


def _check(name: str, value: float, allowed: float | None, stage: str, level: float) -> Check:
    used = None if allowed is None else value / allowed
    return Check(name=name, value=value, allowed=allowed, utilisation=used, stage=stage, level=level)


def _along(
    name: str, stages: Stages, factor: float, allowed: float | None, sections: Sequence[DesignSection] = ()
) -> Iterator[Check]:
    """One check for the wall, and one for each section that has a capacity of its own."""
    level, values = stages[0].level, np.abs([getattr(stage, name) for stage in stages])
    rest, parts = np.ones(len(level), dtype=bool), []
    for section in sections:
        if (own := getattr(section, name)) is not None:
            parts.append((own, section.top, section.bottom))
            rest &= (level > section.top) | (level < section.bottom)
    # A section's end need not be a station, and belongs to both parts that meet there.
    ends = np.array([x for _, *span in parts for x in span if level[-1] + SAME < x < level[0] - SAME])
    if len(ends):
        values = np.hstack([values, [np.interp(-ends, -level, row) for row in values]])
        shared = [sum(bottom - SAME <= x <= top + SAME for _, top, bottom in parts) == 1 for x in ends]
        level, rest = np.r_[level, ends], np.r_[rest, shared]
    masks = [(own, (level <= top + SAME) & (level >= bottom - SAME)) for own, top, bottom in parts]
    for limit, within in [(allowed, rest), *masks]:
        if within.any():
            row, at = divmod(int(np.where(within, values, -1.0).argmax()), len(level))
            yield _check(name, factor * float(values[row, at]), limit, stages[row].name, float(level[at]))


def _supports(
    stages: Stages, factor: float, force: dict[str, float], each: dict[str, float]
) -> Iterator[Check]:
    worst: dict[str, tuple[SupportResult, str]] = {}
    for stage in stages:
        for support in stage.supports:
            if support.name not in worst or abs(support.force) > abs(worst[support.name][0].force):
                worst[support.name] = support, stage.name
    for name, (support, when) in worst.items():
        yield _check(f"force.{name}", factor * abs(support.force), force.get(name), when, support.level)
        if support.force_each is not None:
            yield _check(
                f"force_each.{name}", factor * support.force_each, each.get(name), when, support.level
            )


def limit_checks(stages: Stages, limits: DesignLimits) -> tuple[Check, ...]:
    """The unfactored wall."""
    names = ("displacement", "moment", "shear")
    along = [check for name in names for check in _along(name, stages, 1.0, getattr(limits, name))]
    return (*along, *_supports(stages, 1.0, limits.force or {}, limits.force_each or {}))


def member_capacities(model: WallModel, capacities: DesignCapacities) -> dict[str, float]:
    """By name, for one member: its design resistance, and never more than the force at which it yields."""
    each = dict(capacities.force_each or {})
    for member in (*model.anchor, *model.strut):
        if member.capacity is not None:
            each[member.name] = min(member.capacity, each.get(member.name, member.capacity))
    return each


def capacity_checks(
    stages: Stages, factor: float, capacities: DesignCapacities, each: dict[str, float]
) -> tuple[Check, ...]:
    """Design forces: those of one load case's stages, times `factor`."""
    along = [
        check
        for name in ("moment", "shear")
        for check in _along(name, stages, factor, getattr(capacities, name), capacities.section)
    ]
    return (*along, *_supports(stages, factor, capacities.force or {}, each))
