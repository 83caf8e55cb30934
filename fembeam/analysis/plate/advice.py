"""What a finished analysis says about its own accuracy."""

from collections.abc import Iterator

import numpy as np

from fembeam.analysis.plate.results import PlateStageResult
from fembeam.analysis.plate.stages import Analysis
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
    model, mesh = analysis.model, analysis.body.mesh
    edges = mesh.sides if len(mesh.cells) else np.concatenate([rib.edges for rib in analysis.body.ribs])
    size = float(np.median(np.hypot(*(mesh.nodes[edges[:, 1]] - mesh.nodes[edges[:, 0]]).T)))
    length = characteristic_length(analysis)
    key = "mesh.size" if model.mesh.file is None else "mesh.file"
    if length is not None and size > length / 2:
        yield (
            f"{key}: cells of {size:.3g} m are coarse beside the characteristic length of {length:.3g} m, "
            f"so peaks may be too low; use {length / 4:.2g} m or less near the loads"
        )
    elif len(mesh.cells) and len(mesh.cells) < 30:
        yield f"{key}: {len(mesh.cells)} cells are too few for reliable moments; use smaller ones"
    points = [
        where
        for where, load in labelled("load", model.load)
        if load.size is None and (load.force or load.moment)
    ]
    if points and len(mesh.cells):
        yield (
            f"{points[0]}.size: not given. Moment and shear under a point load grow without limit as the "
            "mesh is refined; give the column's size before designing for them"
        )
    for stage in stages:
        assert stage.fields is not None
        slope = np.hypot(stage.fields["slope_x"], stage.fields["slope_y"]).max()
        if slope > 0.05 or stage.summary.max_settlement > 1.0:
            yield (
                f"stage.{stage.name}: a settlement of {stage.summary.max_settlement:.3g} m with a slope of "
                f"{slope:.3g} is beyond small-deflection theory; check the units, or treat it as a failure"
            )
            break
    for stage in stages:
        summary = stage.summary
        carried = len(mesh.cells) and summary.soil_force > 0.5 * summary.load > 0
        if carried and 0 < summary.contact_area < min(0.5 * summary.area, 20 * summary.area / summary.nodes):
            yield (
                f"stage.{stage.name}: only a few nodes touch the soil, so the contact pressure is rough; "
                "refine the mesh there"
            )
            break
