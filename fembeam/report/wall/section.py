"""The cross-section of a wall in one stage: soil, water and ground loads. The wall is at x = 0."""

from typing import Any, NamedTuple

import numpy as np

from fembeam._arrays import Floats
from fembeam.model.wall.ground import Ground
from fembeam.model.wall.model import WallModel
from fembeam.report.style import BLUE, GREY, INK, RED, SOILS, WATER, escape
from fembeam.report.wall.fittings import SMALL, Frame, arrows, draw_loads, draw_supports, draw_wall, note


class _Side(NamedTuple):
    ground: Ground
    sense: float
    """-1 on the left and +1 on the right."""
    distance: Floats
    surface: Floats


def frame_of(model: WallModel) -> Frame:
    """A window that holds every stage."""
    wall, grounds = model.wall, [ground for pair in model._grounds() for ground in pair]
    length = wall.top - wall.toe
    levels = [ground.level for ground in grounds] + [g.water for g in grounds if g.water is not None]
    high = min(max([wall.top, *levels]), wall.top + length)
    return Frame(0.5 * length, wall.toe - 0.05 * length, high + 0.11 * (high - wall.toe))


def _soil(axes: Any, model: WallModel, side: _Side, frame: Frame, named: bool) -> None:
    strata, x = side.ground.strata, side.sense * side.distance
    for number, stratum in enumerate(strata):
        bottom = max(strata[number + 1].top, frame.low) if number + 1 < len(strata) else frame.low
        top = np.minimum(side.surface, stratum.top) if number else side.surface
        if top.max() <= bottom:
            continue
        colour = SOILS[stratum.layer % len(SOILS)]
        axes.fill_between(x, bottom, np.maximum(top, bottom), color=colour, lw=0)
        if number:
            axes.plot(x, np.where(side.surface >= stratum.top, stratum.top, np.nan), color=GREY, lw=0.4)
        if named and top[-1] - bottom > 0.025 * frame.height:
            level = bottom + min((top[-1] - bottom) / 2, 0.025 * frame.height)
            name = escape(model.layer[stratum.layer].name, 18)
            align = "left" if side.sense < 0 else "right"
            axes.text(0.97 * x[-1], level, name, ha=align, va="center", size=SMALL, style="italic")
    if strata and side.ground.level > frame.low:
        axes.plot(x, side.surface, color=INK, lw=1.0)


def _water(axes: Any, side: _Side, frame: Frame) -> None:
    level = side.ground.water
    if level is None or level < frame.low:
        return
    x, shown = side.sense * side.distance, min(level, frame.high)
    floor = np.minimum(side.surface, shown) if side.ground.strata else frame.low
    axes.fill_between(x, floor, shown, color=WATER, alpha=0.45, lw=0)
    axes.plot([0, x[-1]], [level, level], color=BLUE, lw=0.9, ls=(0, (5, 2)))
    axes.plot(0.45 * x[-1], level, marker=7, color=BLUE, ms=6)


def _surcharge(axes: Any, side: _Side, frame: Frame) -> None:
    if not side.ground.surcharge:
        return
    distance, rise = np.linspace(0.06, 0.98, 8) * frame.reach, 0.035 * frame.height
    x, level = side.sense * distance, np.interp(distance, side.distance, side.surface)
    arrows(axes, x, level, 0.0, -rise)
    axes.plot(x, level + rise, color=RED, lw=0.7)
    note(axes, f"{side.ground.surcharge:g} kPa", (x[-1], level[-1] + rise), -side.sense, color=RED)


def draw_section(axes: Any, model: WallModel, stage: int, forces: dict[str, str] | None = None) -> Frame:
    """Draw a stage, counted from 0. `forces` is a text for each support, by name."""
    frame, grounds = frame_of(model), model._grounds()
    left, right = grounds[stage]
    for sense, ground, other in ((-1.0, left, right), (1.0, right, left)):
        side = _Side(ground, sense, np.array([0.0, frame.reach]), np.full(2, ground.level))
        higher = (ground.level, -sense) > (other.level, sense)
        _soil(axes, model, side, frame, named=higher or ground.strata != other.strata)
        _water(axes, side, frame)
        _surcharge(axes, side, frame)
        if ground.strata and frame.low < ground.level < other.level:
            note(axes, f"{ground.level:g} m", (0.0, ground.level), sense, below=True)
    draw_wall(axes, model)
    draw_supports(axes, model, stage, frame, forces or {})
    draw_loads(axes, model, stage, frame)
    axes.set(xlim=(-frame.reach, frame.reach), ylim=(frame.low, frame.high))
    axes.grid(False)
    axes.locator_params(axis="x", nbins=5)
    axes.xaxis.set_major_formatter(lambda x, _: f"{abs(x):g}")
    return frame
