"""The same wall in the same ground, with another toe."""

from collections.abc import Iterator
from typing import Any

from fembeam.analysis.wall.soils import subgrade_modulus
from fembeam.errors import InputError, Problem
from fembeam.mesh.line import SAME
from fembeam.model import limits
from fembeam.model.wall.layer import Subgrade
from fembeam.model.wall.model import WallModel

Keys = dict[str, Any]


def side_tables(keys: Keys) -> Iterator[tuple[str, Keys]]:
    """Every table of a model's keys that describes a side, after "left" or "right"."""
    for table in (keys, *keys.get("stage", ())):
        yield from ((side, table[side]) for side in ("left", "right") if side in table)


def _level_off(table: Keys, end: int) -> Keys:
    """A layer or a stratum with each pair replaced by its value at the top (0) or the bottom (1)."""
    flat = dict(table)
    for key in ("kh", "unloading", "excess"):
        if isinstance(pair := table.get(key), list):
            # A modulus that tapers to zero cannot go on as zero.
            flat[key] = pair[end] if key == "excess" else pair[end] or 1e-6 * max(pair)
    if "branches" in table:
        flat["branches"] = [_level_off(branch, end) for branch in table["branches"]]
    return flat


def fixed_ground(model: WallModel) -> WallModel:
    """The model with a soil that no longer depends on the toe or on the strength.

    A last layer's pairs run to the toe, so it is ended there, on a copy that keeps its bottom values.
    A modulus from a formula is typed in, since Chadeisson's would fall with the strength.
    """
    keys, toe = model.to_dict(), model.wall.toe
    layers = {table["name"]: table for table in keys["layer"]}
    for layer in model.layer:
        if isinstance(layer.kh, Subgrade):
            layers[layer.name]["kh"] = subgrade_modulus(layer, model.wall.EI)[0]

    def copied(table: Keys, end: int) -> Keys:
        copy = _level_off(table, end) | {"name": f"{table['name'][:150]}, below the toe"}
        copy.pop("top", None)
        while layers.setdefault(copy["name"], copy) != copy:
            copy["name"] += "'"
        return layers[copy["name"]]

    # Each side gets a profile of its own, so that the copies are in no other.
    common = [{"name": layer.name} for layer in model.layer if layer.top is not None]
    for side in ("left", "right") if common else ():
        keys.setdefault(side, {}).setdefault("layers", list(common))
    for _, table in side_tables(keys):
        if not (strata := table.get("layers")):
            continue
        last, layer = strata[-1], layers[strata[-1]["name"]]
        if _level_off(layer, 0) == layer and _level_off(last, 0) == last:
            continue
        top = last.get("top", layer.get("top"))
        end = int(top > toe + SAME)
        below = _level_off(last, end) | {"name": copied(layer, end)["name"], "top": min(top, toe)}
        table["layers"] = [*strata, below] if end else [*strata[:-1], below]
        if not end and "top" not in layer:
            # Every layer must be somewhere, so this one goes on far below any wall.
            table["layers"].append(last | {"top": top - 2000.0})
    return WallModel.from_dict(keys | {"layer": list(layers.values())})


def with_toe(model: WallModel, toe: float) -> WallModel:
    """`model` comes from `fixed_ground`. A section that reaches the old toe reaches the new one."""
    keys, old = model.to_dict(), model.wall.toe
    keys["wall"]["toe"] = toe
    keys["section"] = [
        section | {"bottom": toe if section["bottom"] <= old + SAME else max(section["bottom"], toe)}
        for section in keys.get("section", ())
        if section["top"] > toe + SAME
    ]
    if model.mesh.size:
        keys["mesh"]["size"] = max(model.mesh.size, (model.wall.top - toe) / limits.LINE_ELEMENTS)
    try:
        return WallModel.from_dict(keys)
    except InputError as error:
        text = (
            f"with its toe at {toe:g} m the wall cannot be analysed ({error.problems[0]}); search less deep"
        )
        raise InputError(Problem("design.lowest_toe", text)) from None


def ground_range(model: WallModel) -> tuple[float, float]:
    """The lowest and the highest ground, on either side and in any stage."""
    grounds = [ground for pair in model._grounds() for ground in pair if ground.strata]
    levels = [level for ground in grounds for _, level in ground.surface or [(0.0, ground.level)]]
    return min(levels), max(levels)


def highest_toe(model: WallModel) -> float:
    """A wall must reach the lowest ground, every support, and the top of every load."""
    levels = [model.wall.top - 0.02, *(item.level for _, item in model._restraints())]
    levels += [ground.level for pair in model._grounds() for ground in pair if ground.strata]
    for load in model.load:
        spans = [(points[0][0], points[-1][0]) for points in load.profiles().values()]
        if load.exponential:
            spans.append((load.exponential.top, load.exponential.base))
        levels += [max(span) - 0.01 for span in spans] + ([] if load.level is None else [load.level])
    return min(levels)
