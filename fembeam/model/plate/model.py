"""The model of a raft, a retaining plate or a grillage."""

from collections.abc import Iterator
from typing import Annotated, Literal

from fembeam.errors import Problem
from fembeam.model.base import about
from fembeam.model.plate.doubts import doubts
from fembeam.model.plate.loads import PlateLoad
from fembeam.model.plate.meshing import PlateMesh
from fembeam.model.plate.output import Cut, Probe
from fembeam.model.plate.rules import problems
from fembeam.model.plate.structure import Pile, Plate, PlateSoil, PlateSupport, PlateZone, Rib
from fembeam.model.root import Model
from fembeam.model.staging import Stage


class PlateStage(Stage):
    """What changes: loads, piles and supports, by name."""


class PlateModel(Model):
    """A slab or a grillage in the x-y plane, loaded at right angles to it."""

    kind: Annotated[Literal["plate"], about("The kind of structure")] = "plate"
    plate: Annotated[Plate | None, about("The slab. Leave out for a grillage of ribs")] = None
    mesh: Annotated[PlateMesh, about("How it is divided into cells")]
    zone: Annotated[tuple[PlateZone, ...], about("Parts of another thickness or material")] = ()
    rib: Annotated[tuple[Rib, ...], about("Beams")] = ()
    soil: Annotated[tuple[PlateSoil, ...], about("The soil under all or part of it")] = ()
    pile: Annotated[tuple[Pile, ...], about("Point springs")] = ()
    support: Annotated[tuple[PlateSupport, ...], about("Rigid supports")] = ()
    load: Annotated[tuple[PlateLoad, ...], about("Columns, line loads and pressures")] = ()
    stage: Annotated[tuple[PlateStage, ...], about("Stages, in order. One if left out")] = ()
    probe: Annotated[tuple[Probe, ...], about("Points at which to list results")] = ()
    cut: Annotated[tuple[Cut, ...], about("Sections along which to list results")] = ()

    def _problems(self) -> Iterator[Problem]:
        yield from super()._problems()
        yield from problems(self)

    def _doubts(self) -> Iterator[Problem]:
        yield from super()._doubts()
        yield from doubts(self)
