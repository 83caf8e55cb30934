"""What the general method checks of its own answer. Each check gives its warnings."""

import numpy as np

from fembeam._arrays import Floats
from fembeam.studies.infer.influence import Outline
from fembeam.studies.infer.inverse import Inverse

# A support that was not given is pointed out if it makes the readings this much more likely (as a log).
_CONVINCING = np.log(300.0)
_TRIAL_LEVELS = 24
# Neither shear nor pressure changed sign this often on any of 69 walls computed by D-Sheet Piling.
_REVERSALS = 12


def weak(moment: Floats, margin: Floats, noise: float) -> list[str]:
    """Whether the band swamps the curve."""
    if margin.max() < 0.5 * np.abs(moment).max():
        return []
    return [
        f"The bending is small beside the noise ({1e3 * noise:.2g} mm), so the readings say little about "
        "the moments: use the band, not the curve."
    ]


def ripples(wall: Outline, shear: Floats, pressure: Floats) -> list[str]:
    """Errors that neighbouring readings share pass for bending, and show as a load that keeps reversing."""
    count = max(
        np.count_nonzero(np.diff(np.sign(curve[np.abs(curve) > 0.1 * np.abs(curve).max()])))
        for curve in (shear, pressure)
    )
    if count < _REVERSALS + 2 * len(wall.forces):
        return []
    return [
        f"The load reverses {count} times down the wall, so the curves follow the readings' errors and "
        "neither they nor their bands can be trusted. If the readings were interpolated or smoothed, use "
        "the original ones; if they are sums from the toe, add --cumulative; else thin them or give --noise."
    ]


def missing_support(wall: Outline, given: Inverse, moment: Floats) -> list[str]:
    """Try a clamp at each free end and a force at some levels, and name the likeliest if it matters."""
    survey = given.survey
    ends = {wall.top: "top", wall.toe: "toe"}
    # Readings that stop short of an end look like a wall that is held there.
    short = {level: f"; if the wall goes on beyond it, give --{end}" for level, end in ends.items()}
    trials = {
        f"the {end} is not free: if it is held, add --clamp {end}{short[level]}": wall._replace(
            forces=tuple({*wall.forces, level}), couples=(*wall.couples, level)
        )
        for level, end in ends.items()
        if level not in wall.couples
    }
    stride = -(-len(survey.level) // _TRIAL_LEVELS)
    inner = survey.level[::stride].tolist() if len(survey.level) <= 400 else []
    for level in {*inner, *ends} - set(wall.forces):
        advice = f"a force acts near level {level:.4g} m: if it is a support, give its level with --support"
        trials[advice + short.get(level, "")] = wall._replace(forces=(*wall.forces, level))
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
