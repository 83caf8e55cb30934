"""The cells on which D-Sheet Piling forms its wedge pressures, for projects that must reproduce it."""

from itertools import pairwise

from fembeam.mesh.line import SAME
from fembeam.model.wall.ground import Ground
from fembeam.model.wall.model import WallModel

_PER_WALL = 20
_CUTS = {"coarse": (0.0,), "fine": (0.0, 0.1, 0.3, 0.5, 0.7, 0.9)}


def fixed_levels(model: WallModel, states: list[Ground]) -> set[float]:
    """The levels that are ends of cells whatever their size."""
    levels = {item.level for _, item in model._restraints()}
    levels.update(load.level for load in model.load if load.level is not None)
    for section in model.section:
        levels.update((section.top, section.bottom))
    for ground in states:
        levels.update((ground.level, *(stratum.top for stratum in ground.strata)))
        if ground.water is not None:
            levels.add(ground.water)
    return levels.union(model.options.cell_levels)


def cell_ends(model: WallModel, states: list[Ground]) -> list[float]:
    """Depths below the wall's top, from 0 to its length. Empty for converged pressures.

    A stretch d between two fixed levels has floor(20 d / L) + 1 equal elements, each of one or six cells.
    """
    if model.options.cells == "converged" or all(ground.method != "wedge" for ground in states):
        return []
    top, length = model.wall.top, model.wall.top - model.wall.toe
    depths = [0.0]
    for level in sorted(fixed_levels(model, states), reverse=True):
        if depths[-1] + 100 * SAME < top - level < length - 100 * SAME:
            depths.append(top - level)
    ends = []
    for start, end in pairwise([*depths, length]):
        count = int(_PER_WALL * (end - start) / length + 1e-9) + 1
        ends += [
            start + (end - start) * (element + cut) / count
            for element in range(count)
            for cut in _CUTS[model.options.cells]
        ]
    return [*ends, length]
