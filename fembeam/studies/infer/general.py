"""The general method: any pressure, with unknown forces at the supports."""

from typing import Any

import numpy as np

from fembeam._arrays import Floats
from fembeam.studies.estimates import Z95, Estimate
from fembeam.studies.infer.influence import KNOTS, Outline
from fembeam.studies.infer.inverse import Inverse
from fembeam.studies.infer.results import CURVES, UNITS, Inference, Reaction
from fembeam.studies.survey import Survey

# A support that was not given is pointed out if it makes the readings this much more likely (as a log).
_CONVINCING = np.log(300.0)
_TRIAL_LEVELS = 24


def infer_general(wall: Outline, survey: Survey, title: str, derived: dict[str, Any]) -> Inference:
    """The posterior of every curve and reaction."""
    inverse = Inverse(wall, survey)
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
    doubts = [
        *_weak(mean[1], margins[1], found.noise),
        *_outliers(survey, inverse.residuals(loads), found.noise),
        *_missing_support(wall, inverse, mean[1]),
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


def _weak(moment: Floats, margin: Floats, noise: float) -> list[str]:
    if margin.max() < 0.5 * np.abs(moment).max():
        return []
    return [
        f"The bending is small beside the noise ({1e3 * noise:.2g} mm), so the readings say little about "
        "the moments: use the band, not the curve."
    ]


def _outliers(survey: Survey, residuals: Floats, noise: float) -> list[str]:
    worst = int(np.abs(residuals).argmax())
    others = np.delete(residuals, worst)
    if survey.noise is not None and others.std() > 2 * noise:
        return [
            f"The readings scatter by {1e3 * others.std():.2g} mm about the curve, more than the noise "
            "that was given, so the bands are too narrow; leave --noise out to estimate it."
        ]
    # No probe resolves 0.02 mm: smaller residuals are those of a computed curve.
    if len(others) >= 10 and abs(residuals[worst]) > max(5.5 * others.std(), 2e-5):
        return [
            f"The reading at level {survey.level[worst]:g} m is {1e3 * abs(residuals[worst]):.2g} mm off "
            "the curve, far more than the others; check it."
        ]
    return []


def _missing_support(wall: Outline, given: Inverse, moment: Floats) -> list[str]:
    """Try a clamp at each free end and a force at some levels, and name the likeliest if it matters."""
    survey = given.survey
    trials = {
        f"the {end} is not free: if it is held, add --clamp {end}": wall._replace(
            forces=tuple({*wall.forces, level}), couples=(*wall.couples, level)
        )
        for end, level in (("top", wall.top), ("toe", wall.toe))
        if level not in wall.couples
    }
    if len(survey.level) <= 400:
        stride = -(-len(survey.level) // _TRIAL_LEVELS)
        for level in {*survey.level[::stride].tolist(), wall.top, wall.toe} - set(wall.forces):
            advice = (
                f"a force acts near level {level:.3g} m: if it is a support, give its level with --support"
            )
            trials[advice] = wall._replace(forces=(*wall.forces, level))
    forces = tuple({level for trial in (wall, *trials.values()) for level in trial.forces})
    every = Inverse(
        wall._replace(forces=forces, couples=tuple({*wall.couples, wall.top, wall.toe} & {*forces})), survey
    )
    evidence = every.evidence(wall)
    gains = {advice: every.evidence(trial) - evidence for advice, trial in trials.items()}
    best = max(gains, key=gains.__getitem__, default="")
    if not best or gains[best] < _CONVINCING:
        return []
    other = Inverse(trials[best], survey)
    moments = other.estimate(other.beam.moment).mean
    change = np.abs(np.interp(-given.beam.level, -other.beam.level, moments) - moment).max()
    share = change / np.abs(moments).max()
    if share < 0.05:
        return []
    return [f"The readings suggest that {best}. That would change the moments by {share:.0%} of their peak."]
