"""The general method: any pressure, with unknown forces at the supports."""

from dataclasses import replace
from typing import Any

import numpy as np

from fembeam._arrays import Floats
from fembeam.studies.estimates import Z95, Estimate
from fembeam.studies.infer.doubts import missing_support, ripples, weak
from fembeam.studies.infer.influence import KNOTS, Outline
from fembeam.studies.infer.inverse import Inverse
from fembeam.studies.infer.results import CURVES, UNITS, Inference, Reaction
from fembeam.studies.survey import Survey


def infer_general(wall: Outline, survey: Survey, title: str, derived: dict[str, Any]) -> Inference:
    """The posterior of every curve and reaction."""
    inverse, doubts = Inverse(wall, survey), []
    # Held to too little noise, the inverse would bend the wall through every error.
    if survey.noise and not inverse.noise_holds():
        doubts.append(
            f"The readings scatter by more than the stated noise of {1e3 * survey.noise:.2g} mm. "
            "The curves and their bands use the scatter."
        )
        inverse, derived = Inverse(wall, replace(survey, noise=None)), {**derived, "noise": "estimated"}
    beam, rigid = inverse.beam, survey.rigid(inverse.beam.level)
    blocks = [beam.bending - rigid @ inverse.rigid_of_loads, beam.moment, beam.shear, beam.pressure]
    found = inverse.estimate(np.vstack([*blocks, np.eye(beam.moment.shape[1])]))
    cuts = len(beam.level) * np.arange(1, 5)
    *mean, loads = np.split(found.mean, cuts)
    *deviation, load_deviation = np.split(found.deviation, cuts)
    mean[0] = mean[0] + rigid @ inverse.rigid_of_data
    deviation[0] = np.hypot(deviation[0], found.noise * np.linalg.norm(rigid @ inverse.to_rigid, axis=1))

    curves, margins = dict(zip(CURVES, mean, strict=True)), Z95 * np.array(deviation)
    fitted = np.interp(-survey.level, -beam.level, mean[0])
    doubts += [
        *(weak(mean[1], margins[1], found.noise) or ripples(wall, mean[2], mean[3])),
        *survey.outliers(inverse.studentised()),
        *missing_support(wall, inverse, mean[1]),
    ]
    return Inference(
        title=title,
        units=UNITS,
        warnings=(*survey.warnings, *doubts),
        level=beam.level,
        displacement=mean[0],
        moment=mean[1],
        shear=mean[2],
        pressure=mean[3],
        low={name: curves[name] - margin for name, margin in zip(CURVES, margins, strict=True)},
        high={name: curves[name] + margin for name, margin in zip(CURVES, margins, strict=True)},
        supports=_reactions(wall, loads[KNOTS:], Z95 * load_deviation[KNOTS:]),
        noise=found.noise,
        readings={
            "level": survey.level,
            "displacement": survey.displacement,
            "residual": survey.displacement - fitted,
        },
        derived=derived,
    )


def _reactions(wall: Outline, values: Floats, margins: Floats) -> tuple[Reaction, ...]:
    found = [Estimate.around(*pair) for pair in zip(values, margins, strict=True)]
    couples = dict(zip(wall.couples, found[len(wall.forces) :], strict=True))
    return tuple(
        Reaction(
            kind="clamp" if level in couples else "support",
            level=level,
            force=force.value,
            low=force.low,
            high=force.high,
            moment=couples.get(level),
        )
        for level, force in zip(wall.forces, found, strict=False)
    )
