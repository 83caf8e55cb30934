"""What holds a wall, other than the soil."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from fembeam.errors import Problem
from fembeam.model.base import Name, NonNegative, Number, Positive, Spec, about


class Restraint(Spec):
    """Any support of a wall."""

    name: Annotated[Name, about("How stages and results refer to it")]
    level: Annotated[Number, about("Where it meets the wall", "m")]


class Member(Restraint):
    """A row of axial members."""

    EA: Annotated[Positive, about("The axial stiffness of one", "kN")]
    length: Annotated[Positive, about("The length that stretches", "m")]
    spacing: Annotated[Positive, about("The distance between them along the wall", "m")]
    angle: Annotated[float, Field(strict=True, gt=-90, lt=90), about("From the horizontal", "°")] = 0.0
    prestress: Annotated[
        NonNegative, about("The axial force in one during the stage that installs it; 0 for none", "kN")
    ] = 0.0
    capacity: Annotated[Positive | None, about("The axial force at which one yields", "kN")] = None
    side: Annotated[
        Literal["left", "right"] | None,
        about("Where it lies; by default anchors are on the retained side, and struts on the dug side"),
    ] = None


class Anchor(Member):
    """A row of anchors. They take tension only."""


class Strut(Member):
    """A row of struts. They take compression only."""


class WallSpring(Restraint):
    """A linear spring, at rest where the wall is when it is installed."""

    stiffness: Annotated[NonNegative, about("Against displacement", "kN/m/m")] = 0.0
    rotational_stiffness: Annotated[NonNegative, about("Against rotation", "kNm/rad/m")] = 0.0

    def _problems(self) -> Iterator[Problem]:
        if not (self.stiffness or self.rotational_stiffness):
            yield Problem("stiffness", "the spring has none; give stiffness or rotational_stiffness")


class WallSupport(Restraint):
    """A rigid support. It holds the wall where it is when it is installed."""

    holds: Annotated[
        Literal["displacement", "rotation", "both"], about('What it holds; "both" is a clamp')
    ] = "displacement"
