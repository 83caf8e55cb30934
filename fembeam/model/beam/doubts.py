"""Valid input for a beam that is probably not what was meant."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from fembeam.errors import Problem
from fembeam.model.beam.rules import labelled
from fembeam.model.foundation import soil_doubts

if TYPE_CHECKING:
    from fembeam.model.beam.model import BeamModel


def doubts(model: "BeamModel") -> Iterator[Problem]:
    """Every doubt."""
    length = model.beam.length
    if length >= 1000:
        yield Problem("beam.length", f"{length:g} m is very long; was it given in mm?")
    for where, part in (("beam", model.beam), *labelled("section", model.section)):
        if part.EI and part.EI < 200 and length > 3:
            yield Problem(
                f"{where}.EI", f"{part.EI:g} kNm² is very low for a {length:g} m beam; is E in MPa?"
            )
        elif part.EI and part.EI > 1e9:
            yield Problem(f"{where}.EI", f"{part.EI:g} kNm² is stiffer than any real beam; is it in N or mm?")
        if part.width and part.width >= 100:
            yield Problem(f"{where}.width", f"{part.width:g} m is very wide; was it given in mm?")
        if part.weight and part.weight > 250 * (part.width or model.beam.width):
            yield Problem(f"{where}.weight", f"{part.weight:g} kN/m is very heavy; is it in kg/m or N/m?")
    if model.mesh.size and model.mesh.size > length / 10:
        yield Problem("mesh.size", f"{model.mesh.size:g} m is coarse; leave it out for a converged mesh")
    yield from soil_doubts(model.soil)
    for where, soil in labelled("soil", model.soil):
        if soil.model == "half-plane" and soil.reference is None and model.support:
            yield Problem(
                f"{where}.reference",
                "settlement on a half-plane is only relative, so the supports' forces depend on it; "
                'give it, or use model = "layers"',
            )
    for where, support in labelled("support", model.support):
        if abs(support.displacement or 0) > length / 10:
            yield Problem(f"{where}.displacement", f"{support.displacement:g} m is very large; is it in mm?")
    for where, load in labelled("load", model.load):
        if abs(load.force or 0) >= 1e5:
            yield Problem(f"{where}.force", f"{load.force:g} kN is very large; was it given in N?")
        pressure = max(abs(value) for _, value in load._profiles(length).get("pressure", [(0, 0)]))
        if pressure >= 1e4:
            yield Problem(f"{where}.pressure", f"{pressure:g} kPa is very high; was it given in Pa?")
    weighs = model.beam.weight or any(section.weight for section in model.section)
    if not (model.load or weighs or any(support.displacement for support in model.support)):
        yield Problem("load", "nothing loads the beam; add a [[load]]")
