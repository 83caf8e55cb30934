"""Caquot and Kérisel's passive coefficient for level ground, from chart readings good to about 2%."""

from math import cos, degrees

import numpy as np

from fembeam.soil.coefficients.annex_c import annex_c

PHI = (15, 20, 25, 30, 35, 40)
ROUGH = (2.19, 3.01, 4.29, 6.42, 10.19, 17.55)  # the inclined resultant at δ = φ
FRICTION = (0.0, 0.3, 0.5, 0.7, 1.0)  # δ/φ
REDUCTION = (
    (0.775, 0.854, 0.907, 0.961, 1.0),
    (0.678, 0.787, 0.862, 0.939, 1.0),
    (0.574, 0.711, 0.808, 0.912, 1.0),
    (0.467, 0.627, 0.746, 0.878, 1.0),
    (0.362, 0.536, 0.674, 0.836, 1.0),
    (0.262, 0.439, 0.592, 0.783, 1.0),
)


def caquot_kerisel(phi: float, delta: float, slope: float) -> tuple[float, float]:
    """Kp = Kp(δ = φ) R cos δ, linear in δ/φ and logarithmic in φ. Ka is that of Annex C."""
    if slope or not PHI[0] <= round(degrees(phi), 9) <= PHI[-1] or not 0 <= delta <= phi:
        raise ValueError(
            "Caquot and Kérisel's table covers level ground, phi from 15° to 40° and delta from 0 to phi; "
            'use method = "annex-c"'
        )
    column = [
        rough * np.interp(delta / phi, FRICTION, row) for rough, row in zip(ROUGH, REDUCTION, strict=True)
    ]
    return annex_c(phi, delta, 0.0)[0], float(np.exp(np.interp(degrees(phi), PHI, np.log(column)))) * cos(
        delta
    )
