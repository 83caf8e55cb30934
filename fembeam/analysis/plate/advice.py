"""What a finished analysis says about its own accuracy."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from fembeam.analysis.plate.geometry import points_of
from fembeam.analysis.plate.results import PlateStageResult
from fembeam.analysis.plate.stages import Analysis
from fembeam.mesh.locate import locate
from fembeam.model.plate.places import labelled


def characteristic_length(analysis: Analysis) -> float | None:
    """The shortest (D / k)^¼, or (2 D / M*)^⅓ on a continuum: the reach of a column's bending."""
    body, bed = analysis.body, analysis.bed
    lengths = []
    if len(body.mesh.cells):
        for number, derived in enumerate(bed.derived):
            bending = body.properties[bed.cell_soil == number, 0].min(initial=np.inf)
            if "k" in derived:
                lengths.append((bending / derived["k"]) ** (1 / 4))
            elif "indentation_modulus" in derived:
                lengths.append((2 * bending / derived["indentation_modulus"]) ** (1 / 3))
    elif bed.derived:
        k = max(derived["k"] for derived in bed.derived)
        lengths = [(rib.rib.EI / (k * rib.rib.width)) ** (1 / 4) for rib in body.ribs if rib.rib.width]
    return float(min(lengths)) if lengths else None


def advice(analysis: Analysis, stages: list[PlateStageResult]) -> Iterator[str]:
    """Warnings about a coarse mesh, singular peaks and results beyond the theory."""
    yield from _coarse_mesh(analysis)
    if len(analysis.body.mesh.cells):
        yield from islice(_sharp_columns(analysis), 1)
        yield from islice(_scant_contact(stages), 1)
    yield from islice(_large_movement(stages), 1)


def _coarse_mesh(analysis: Analysis) -> Iterator[str]:
    mesh, length = analysis.body.mesh, characteristic_length(analysis)
    edges = mesh.sides if len(mesh.cells) else np.concatenate([rib.edges for rib in analysis.body.ribs])
    size = float(np.median(np.hypot(*(mesh.nodes[edges[:, 1]] - mesh.nodes[edges[:, 0]]).T)))
    key = "mesh.size" if analysis.model.mesh.file is None else "mesh.file"
    if length is not None and size > length / 2:
        yield (
            f"{key}: cells of {size:.3g} m are coarse beside the characteristic length of {length:.3g} m, "
            f"so peaks may be too low; use {length / 4:.2g} m or less near the loads"
        )
    elif 0 < len(mesh.cells) < 30:
        yield f"{key}: {len(mesh.cells)} cells are too few for reliable moments; use smaller ones"


def _sharp_columns(analysis: Analysis) -> Iterator[str]:
    mesh = analysis.body.mesh
    for where, load in labelled("load", analysis.model.load):
        if load.size is None and (load.force or load.moment):
            yield (
                f"{where}.size: not given. Moment and shear under a point load grow without limit as the "
                "mesh is refined; give the column's size before designing for them"
            )
        elif load.size is not None:
            cell = locate(mesh, points_of(mesh, where, load)).cell
            # The side of a square, or of an equilateral triangle, of the same area.
            side = np.sqrt(mesh.areas[cell] * np.where(cell < len(mesh.triangles), 4 / 3**0.5, 1.0)).max()
            if side > 1.2 * max(load.size):
                yield (
                    f"{where}.size: the cells under it are {side:.2g} m, larger than the column, so the "
                    f"moment there may be much too low; use cells of {max(load.size) / 2:.2g} m there"
                )


def _scant_contact(stages: list[PlateStageResult]) -> Iterator[str]:
    for stage in stages:
        summary = stage.summary
        few = min(0.5, 20 / summary.nodes) * summary.area
        if summary.soil_force > 0.5 * summary.load > 0 and summary.contact_area < few:
            yield (
                f"stage.{stage.name}: only a few nodes touch the soil, so the contact pressure is rough; "
                "refine the mesh there"
            )


def _large_movement(stages: list[PlateStageResult]) -> Iterator[str]:
    for stage in stages:
        assert stage.fields is not None
        slope = np.hypot(stage.fields["slope_x"], stage.fields["slope_y"]).max()
        if slope > 0.05 or stage.summary.max_settlement > 1.0:
            yield (
                f"stage.{stage.name}: a settlement of {stage.summary.max_settlement:.3g} m with a slope of "
                f"{slope:.3g} is beyond small-deflection theory; check the units, or treat it as a failure"
            )
