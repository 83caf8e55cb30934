"""A linear inverse problem with a Gaussian prior, whose weight is set by marginal likelihood."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fembeam._arrays import Floats

# The trial weights: how far the strongest mode of the prior stands above the noise.
_SIGNAL = np.logspace(0, 10, 101)


class Posterior(NamedTuple):
    """The outputs' means and standard deviations, and the noise."""

    mean: Floats
    deviation: Floats
    noise: float


class _Trials(NamedTuple):
    """One prior at every trial weight, in the basis of its singular vectors."""

    evidence: Floats  # [weight]
    noise_variance: Floats  # [weight]
    basis: Floats  # [unknown, mode]
    mean: Floats  # [weight, mode]
    variance: Floats  # [weight, mode]


def _trials(
    design: Floats, data: Floats, freedom: int, root: Floats, noise: float | None, whole: bool = True
) -> _Trials:
    """With design @ root = U S V', y = U' data and the unknowns ~ N(0, (λσ)² root root'):

    -2 log evidence = Σ log(1 + λ²s²) + R/σ² + freedom log σ²,   R = Σ y²/(1 + λ²s²) + |data - U y|².

    An unknown σ is integrated out under the prior 1/σ, which turns the last two terms into freedom log R.
    Unless `whole`, the modes that the data do not see are left out: they add nothing to the evidence.
    """
    matrix = design @ root
    left, singular, right = np.linalg.svd(matrix, full_matrices=whole and matrix.shape[0] < matrix.shape[1])
    y = left.T @ data
    outside = np.sum((data - left @ y) ** 2)
    unseen = (0, len(right) - len(singular))
    singular, y = np.pad(singular, unseen), np.pad(y, unseen)

    weight = _SIGNAL[:, None] / singular[0]
    damping = 1 / (1 + (weight * singular) ** 2)
    # The floor (a nanometre a reading) keeps perfectly straight readings finite.
    misfit = damping @ y**2 + outside + freedom * 1e-18
    evidence = 0.5 * np.log(damping).sum(axis=1)
    if noise is None:
        evidence -= 0.5 * freedom * np.log(misfit)
        variance = misfit / (freedom - 2)
        # Once every reading is matched exactly the evidence is flat, and more weights would only repeat it.
        if freedom <= len(singular):
            evidence[1:][weight[:-1, 0] * singular[freedom - 1] > 3] = -np.inf
    else:
        evidence -= 0.5 * misfit / noise**2 + freedom * np.log(noise)
        variance = np.full_like(misfit, noise**2)
    spread = weight**2 * damping
    return _Trials(evidence, variance, root @ right.T, spread * singular * y, spread * variance[:, None])


def log_evidence(design: Floats, data: Floats, freedom: int, root: Floats, noise: float | None) -> float:
    """The log marginal likelihood of one prior, over all its weights."""
    return float(np.logaddexp.reduce(_trials(design, data, freedom, root, noise, whole=False).evidence))


def posterior(
    design: Floats, data: Floats, freedom: int, roots: Sequence[Floats], outputs: Floats, noise: float | None
) -> Posterior:
    """Estimate `outputs @ x` from `data = design @ x + independent noise`.

    Each of `roots` is the square root of a prior covariance of x, up to a weight. Every prior and weight
    counts in proportion to its marginal likelihood, so the deviations include the doubt about them.
    `freedom` is the number of independent data.
    """
    trials = [_trials(design, data, freedom, root, noise) for root in roots]
    evidence = np.array([trial.evidence for trial in trials])
    shares = np.exp(evidence - evidence.max())
    shares /= shares.sum()

    means, used, within = [], [], np.zeros(len(outputs))
    for trial, share in zip(trials, shares, strict=True):
        if (counts := share > 1e-8).any():
            modes = outputs @ trial.basis
            means.append(trial.mean[counts] @ modes.T)
            used.append(share[counts])
            within += modes**2 @ (share @ trial.variance)
    each, share = np.vstack(means), np.concatenate(used)
    mean = share @ each / share.sum()
    noise_variance = np.sum(shares * [trial.noise_variance for trial in trials])
    return Posterior(
        mean,
        np.sqrt(within + share @ (each - mean) ** 2),
        float(np.sqrt(noise_variance)),
    )
