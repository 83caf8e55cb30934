"""Loads that act on the wall itself."""

from collections.abc import Iterator
from typing import Annotated, Literal

from fembeam.errors import Problem
from fembeam.model.base import Name, Number, Spec, about
from fembeam.model.loading import ExponentialLoad, Profile, profile_problems

AT_A_LEVEL = ("force", "moment", "displacement")
ALONG = ("pressure", "exponential", "normal", "soil_displacement")
FORCES = ("force", "moment", "pressure", "exponential", "normal")

Action = Annotated[
    Literal["permanent", "variable"] | None,
    about("Which partial factors `fembeam design` gives it; those of a variable action by default"),
]


class WallLoad(Spec):
    """A load or an imposed movement, per metre run. Horizontal values are positive to the right."""

    name: Annotated[Name | None, about("Needed if a stage installs or removes it")] = None
    level: Annotated[Number | None, about("Where `force`, `moment` or `displacement` acts", "m")] = None
    force: Annotated[Number | None, about("A horizontal force", "kN/m")] = None
    moment: Annotated[
        Number | None, about("A moment; it is added to the bending moment below it", "kNm/m")
    ] = None
    displacement: Annotated[Number | None, about("Prescribes the wall's total displacement", "m")] = None
    pressure: Annotated[Profile | None, about("Points of [level, pressure]", "m, kPa")] = None
    exponential: Annotated[ExponentialLoad | None, about("An exponential pressure")] = None
    normal: Annotated[
        Number | Profile | None,
        about("Normal force, compression positive, or points of [level, force]", "kN/m"),
    ] = None
    soil_displacement: Annotated[
        Profile | None, about("Points of [level, movement of the soil on both sides]", "m, m")
    ] = None
    action: Action = None

    def profiles(self) -> dict[str, tuple[tuple[float, float], ...]]:
        """The keys that are given as points."""
        return {key: value for key in ALONG if isinstance(value := getattr(self, key), tuple)}

    def _problems(self) -> Iterator[Problem]:
        local = [key for key in AT_A_LEVEL if getattr(self, key) is not None]
        if local and self.level is None:
            yield Problem("level", f"`{local[0]}` needs a level; add it")
        elif not local and all(getattr(self, key) is None for key in ALONG):
            yield Problem("", f"the load is empty; give one of: {', '.join(AT_A_LEVEL + ALONG)}")
        elif not local and self.level is not None:
            yield Problem("level", f"it only places one of: {', '.join(AT_A_LEVEL)}; remove it")
        if self.action and all(getattr(self, key) is None for key in FORCES):
            yield Problem("action", "an imposed movement takes no partial factor; remove it")
        for key, profile in self.profiles().items():
            yield from profile_problems(key, profile)
