"""Why a stage of a wall fails, in words."""

from typing import Any

from fembeam.analysis.results import FailedStage
from fembeam.analysis.wall.stages import Ending
from fembeam.errors import SolverError
from fembeam.fem.mechanism import ROTATION, TRANSLATION, UNRESTRAINED
from fembeam.fem.newton import BALANCED, BUCKLING, STALLED
from fembeam.model.wall.model import Wall


def failed_stage(name: str, ending: Ending, wall: Wall, per: str) -> FailedStage:
    """The stage after those that stand. `per` is "/m", or nothing for an acting width."""
    if ending.status == STALLED:
        raise SolverError(
            f"stage '{name}' could not be balanced to full precision, so there is no answer; "
            "look for stiffnesses that differ by many orders of magnitude, or use a coarser mesh"
        )
    kind, sense, pivot, surplus = ending.mechanism
    way, other = ("right", "left") if sense > 0 else ("left", "right")
    remedy = "Lengthen the wall, dig less, or add or strengthen a support."
    spent = "with soil and supports at their limits"
    mechanism: dict[str, Any]
    if ending.status == BUCKLING:
        text = "The wall buckles: under its normal force it has no stable position. Stiffen or support it."
        return FailedStage(name=name, status="buckling", explanation=text, mechanism={"kind": "buckling"})
    if ending.status == BALANCED:
        mechanism = {"kind": "undermined"}
        text = f"One side is dug to or past the toe, at {wall.toe:g} m, so the soil runs out under the wall"
        remedy = "Lengthen the wall, or dig less."
    elif kind == TRANSLATION:
        mechanism = {"kind": "translation", "direction": way, "surplus": surplus}
        text = f"The wall slides to the {way}: {spent}, {surplus:.4g} kN{per} is unbalanced"
    elif kind == ROTATION:
        level = wall.top - pivot
        # Name the end that moves most.
        end, way = ("toe", way) if 2 * pivot < wall.top - wall.toe else ("top", other)
        mechanism = {"kind": "rotation", "level": level, "end": end, "direction": way, "surplus": surplus}
        text = (
            f"The wall turns about level {level:.2f} m, its {end} moving to the {way}: "
            f"{spent}, {surplus:.4g} kNm{per} is unbalanced"
        )
    elif kind == UNRESTRAINED:
        mechanism = {"kind": "unrestrained"}
        text, remedy = "Nothing holds the wall against sliding or turning", "Add soil or supports."
    else:
        mechanism = {"kind": "limit"}
        text = "The wall is at its limit, and moves without end"
    return FailedStage(name=name, status="collapse", explanation=f"{text}. {remedy}", mechanism=mechanism)
