"""The mesh of a beam: its size, and the places that must be stations."""

import math
from collections.abc import Iterator

from fembeam.analysis.foundation.constants import Constants, constants
from fembeam.errors import InputError, Problem
from fembeam.mesh.line import LineMesh, characteristic_length, default_size, mesh_line
from fembeam.model import limits
from fembeam.model.beam.model import BeamModel
from fembeam.model.beam.parts import BeamSoil
from fembeam.model.foundation import is_continuum


def soil_constants(model: BeamModel, soil: BeamSoil, gamma: float | None = None) -> Constants:
    """Vesić's modulus takes the section at the middle of the soil's span."""
    middle, beam = sum(model._span(soil)) / 2, model.beam
    part = next((part for part in model.section if part.span[0] <= middle < part.span[1]), beam)
    return constants(soil, part.width or beam.width, part.EI or beam.EI, gamma)


def bending_length(model: BeamModel) -> float:
    """The shortest characteristic length of the beam on its soil. Infinite with no soil."""
    EI = min([model.beam.EI, *(part.EI for part in model.section if part.EI)])
    width = max([model.beam.width, *(part.width for part in model.section if part.width)])
    lengths = [math.inf]
    for soil in model.soil:
        if is_continuum(soil):
            modulus = soil.E or max(layer.E for layer in soil.layers or ())
            lengths.append(max((2 * EI / (modulus * width)) ** (1 / 3), characteristic_length(EI, modulus)))
        else:
            k = soil_constants(model, soil).k
            lengths.append(characteristic_length(EI, width * (max(k) if isinstance(k, tuple) else k)))
    return min(lengths)


def _boundary_layers(model: BeamModel) -> Iterator[float]:
    """Other lengths over which something dies away."""
    EI = min([model.beam.EI, *(part.EI for part in model.section if part.EI)])
    pull = 0.0
    for load in model.load:
        pull += max(abs(value) for _, value in load._profiles(model.beam.length).get("normal", [(0, 0)]))
        if load.exponential and load.exponential.k:
            yield 1 / abs(load.exponential.k)
    if pull:
        yield math.sqrt(EI / pull)
    for soil in model.soil:
        start, end = model._span(soil)
        yield (end - start) / (20 if is_continuum(soil) else 2)
        if soil.model != "winkler" and not is_continuum(soil):
            k, shear, bending, upper, _ = soil_constants(model, soil)
            assert not isinstance(k, tuple)
            if shear:
                yield math.sqrt(shear / (k + (upper or 0.0)))
                yield math.sqrt(EI / (shear * model.beam.width))
            if bending:
                yield characteristic_length(bending, k) / 2


def finest_size(model: BeamModel) -> float:
    """The smallest size that is chosen unasked."""
    return model.beam.length / (600 if any(map(is_continuum, model.soil)) else 2000)


def mesh_size(model: BeamModel) -> float:
    """The model's size, or one that is within 0.5% of converged."""
    if model.mesh.size:
        return model.mesh.size
    shortest = min([bending_length(model), *(2 * length for length in _boundary_layers(model))])
    return max(default_size(model.beam.length, shortest), finest_size(model))


def build_mesh(model: BeamModel, size: float) -> LineMesh:
    """Stations at every place where something changes, and nodes at the rigid supports."""
    length = model.beam.length
    marks = [x for part in (*model.section, *model.soil) for x in part.span or ()]
    marks += [support.at for support in model.support]
    for load in model.load:
        marks += [*load._points(), *(x for profile in load._profiles(length).values() for x, _ in profile)]
        marks += [load.exponential.top, load.exponential.base] if load.exponential else []
    held = [support.at for support in model.support if support.kind != "spring"]
    mesh = mesh_line(length, size, marks, held, bending_length(model))
    most = limits.BEAM_CONTINUUM_CELLS if any(map(is_continuum, model.soil)) else limits.LINE_ELEMENTS
    if len(mesh.cells) > 1.5 * most:
        message = f"its loads and spans need {len(mesh.cells)} elements, and {most} fit; use fewer points"
        raise InputError(Problem("load", message))
    return mesh
