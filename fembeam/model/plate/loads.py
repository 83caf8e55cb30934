"""Loads on a plate. They are positive downward."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from fembeam.errors import Problem
from fembeam.model.base import Name, Number, Spec, about
from fembeam.model.plate.places import Point, Points, Polygon, Polyline, given, no_length, one_of

Side = Annotated[float, Field(strict=True, ge=1e-4, le=1e6)]

# The keys that give each kind of load its size, those that place it, and the rest.
_KINDS = {
    "a column": (("force", "moment"), ("at", "group"), ("size", "angle")),
    "a line load": (("line_force",), ("along", "group"), ()),
    "a pressure": (("pressure",), ("outline", "group"), ("between",)),
}


class PlateLoad(Spec):
    """Columns (`force`, `moment`), a line load (`line_force`) or an area load (`pressure`)."""

    name: Annotated[Name | None, about("For stages and study paths")] = None

    force: Annotated[Number | None, about("At each point, downward", "kN")] = None
    moment: Annotated[
        tuple[Number, Number] | None,
        about("At each point: [force × eccentricity in x, force × eccentricity in y]", "kNm"),
    ] = None
    at: Annotated[Points | None, about("[x, y], or a list of them", "m")] = None
    size: Annotated[
        tuple[Side, Side] | None, about("The patch that each column bears on. A point if left out", "m")
    ] = None
    angle: Annotated[Number | None, about("Turns each patch anticlockwise, but not `moment`", "°")] = None

    line_force: Annotated[
        Number | tuple[Number, Number] | None, about("Downward: a constant, or [first, last]", "kN/m")
    ] = None
    along: Annotated[Polyline | None, about("The line, through two or more points", "m")] = None

    pressure: Annotated[
        Number | tuple[Number, Number] | None,
        about("Downward: a constant, or the two values at the points of `between`", "kPa"),
    ] = None
    outline: Annotated[Polygon | None, about("The loaded area. The whole plate if left out", "m")] = None
    between: Annotated[
        tuple[Point, Point] | None,
        about("Pressure varies linearly from one point to the other, and is zero beyond them", "m"),
    ] = None

    group: Annotated[Name | None, about("Points, edges or cells of the mesh file, as the place")] = None

    def _problems(self) -> Iterator[Problem]:
        kinds = [kind for kind, (sizes, _, _) in _KINDS.items() if given(self, *sizes)]
        if not kinds:
            yield Problem(
                "force", "missing; give force or moment (with at), line_force (with along) or pressure"
            )
            return
        sizes, places, others = _KINDS[kinds[0]]
        takes = (*sizes, *places, *others)
        for key in given(self, *type(self).model_fields):
            if key not in (*takes, "name"):
                remedy = "; for a load in kN/m write line_force" if key == "along" else ""
                yield Problem(key, f"does not belong to {kinds[0]}, which takes {', '.join(takes)}{remedy}")
                return
        yield from one_of(self, *places, required=self.pressure is None)
        yield from no_length("along", self.along)
        yield from no_length("between", self.between)
        if self.angle is not None and self.size is None:
            yield Problem("size", "missing; angle turns a patch, so give its size")
        if isinstance(self.pressure, tuple) and self.between is None:
            yield Problem("between", "missing; give the two points at which the two pressures act")
        if isinstance(self.pressure, float) and self.between is not None:
            yield Problem("pressure", "give a value for each point of between, as [first, last]")
        if isinstance(self.line_force, tuple) and self.group is not None:
            yield Problem("line_force", "a group has no direction; give one value, or use along")
