"""Places at which results are wanted. They do not change the mesh."""

from collections.abc import Iterator
from typing import Annotated

from fembeam.errors import Problem
from fembeam.model.base import Name, Spec, about
from fembeam.model.plate.places import Point, no_length


class Probe(Spec):
    """A point at which every result is listed."""

    name: Annotated[Name, about("Its key in the results")]
    at: Annotated[Point, about("[x, y]", "m")]


class Cut(Spec):
    """A straight section, with results along it and the slab's total moment and shear across it."""

    name: Annotated[Name, about("Its key in the results")]
    along: Annotated[tuple[Point, Point], about("Its two ends, which may lie outside the plate", "m")]

    def _problems(self) -> Iterator[Problem]:
        return no_length("along", self.along)
