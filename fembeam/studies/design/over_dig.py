"""Unplanned excavation in front of a wall, as EN 1997-1 allows for it."""

from fembeam.mesh.line import SAME
from fembeam.model.staging import presence, stage_names
from fembeam.model.wall.design import Design
from fembeam.model.wall.ground import Ground
from fembeam.model.wall.model import WallModel
from fembeam.studies.design.results import OverDig


def _lowest(ground: Ground) -> float:
    return min((level for _, level in ground.surface), default=ground.level)


def _lowest_support(model: WallModel, stage: int, dug: float, retained: float) -> float:
    """The level of the lowest support above the excavation. For a cantilever, the retained ground."""
    holding = [
        *model.anchor,
        *model.strut,
        *(spring for spring in model.spring if spring.stiffness),
        *(support for support in model.support if support.holds != "rotation"),
    ]
    acting = [item.level for item in holding if presence(model.stage, item.name)[stage]]
    return min([retained, *(level for level in acting if level >= dug - SAME)])


def over_dig(model: WallModel, design: Design) -> tuple[OverDig, ...]:
    """By stage. What is dug stays dug until the ground is filled, even if a lower support comes."""
    grounds = model._grounds()
    found: list[OverDig] = []
    for stage, (name, pair) in enumerate(zip(stage_names(model.stage), grounds, strict=True)):
        depths = {}
        for side, key in enumerate(("left", "right")):
            ground, other, depth = pair[side], pair[1 - side], 0.0
            dug = _lowest(ground)
            if ground.strata and other.strata and (ground.level, dug) < (other.level, _lowest(other)):
                height = _lowest_support(model, stage, dug, other.level) - dug
                depth = min(max(design.over_dig_share * height, 0.0), design.over_dig_max)
            if stage and (deeper := grounds[stage - 1][side].level - ground.level) >= -SAME:
                depth = max(depth, getattr(found[-1], key) - max(deeper, 0.0))
            depths[key] = round(depth, 9)
        found.append(OverDig(stage=name, **depths))
    return tuple(found)


def dug_deeper(model: WallModel, depths: tuple[OverDig, ...]) -> WallModel:
    """The model with its ground lowered. A pit that was pumped dry is still dry."""
    keys = model.to_dict()
    for table, depth, pair in zip(keys.get("stage") or [keys], depths, model._grounds(), strict=True):
        for key, ground in zip(("left", "right"), pair, strict=True):
            if not any(getattr(each, key) for each in depths):
                continue
            side, lower, dug = table.setdefault(key, {}), getattr(depth, key), _lowest(ground)
            side["ground"] = [[x, level - lower] for x, level in ground.surface] or ground.level - lower
            if ground.water is not None:
                side["water"] = min(ground.water, dug - lower) if ground.water <= dug + SAME else ground.water
    return WallModel.from_dict(keys)
