"""Water pressure, vertical stress and the limits of earth pressure beside level ground."""

from typing import NamedTuple

import numpy as np

from fembeam._arrays import Floats, Ints
from fembeam._jit import kernel
from fembeam.analysis.wall.soils import Records, Site
from fembeam.mesh.line import LineMesh


class Pressures(NamedTuple):
    """In kPa, by state and station. Earth pressures are effective and horizontal."""

    water: Floats
    stress: Floats
    """The vertical effective stress, negative where the water would lift the soil."""
    active: Floats
    at_rest: Floats
    passive: Floats
    layer: Ints
    """-1 where there is no soil."""
    share: Floats
    """How far down its layer the station is, from 0 to 1."""


@kernel
def _weight(gamma: float, buoyant: float, water: float, start: float, end: float) -> float:
    """The effective weight of the soil between two depths, given the water's depth."""
    dry = min(max(water, start), end) - start
    return gamma * dry + buoyant * (end - start - dry)


@kernel
def earth_pressures(mesh: LineMesh, site: Site, layers: Records) -> Pressures:
    """pa = Ka σ' - 2c √Ka, cut off at zero or the minimum; p0 = K0 σ'; pp = Kp σ' + 2c √Kp.

    An undrained layer has Ka = Kp = 1 and c = cu, which with the water is a total-stress analysis.
    """
    x, inside, count = mesh.x, mesh.inside, len(site.states)
    water, stress, active, at_rest = (
        np.zeros((count, len(x))),
        np.zeros((count, len(x))),
        np.zeros((count, len(x))),
        np.zeros((count, len(x))),
    )
    passive, share, layer = np.zeros((count, len(x))), np.zeros((count, len(x))), np.full((count, len(x)), -1)
    for s in range(count):
        state = site.states[s]
        i, above = 0, state.surcharge
        while i < len(x) and inside[i] < state.ground:
            water[s, i] = site.gamma_water * max(x[i] - state.water, 0.0)
            i += 1
        for row in range(state.first, state.last + 1):
            stratum = site.strata[row]
            soil, start = layers[stratum.layer], max(stratum.top, state.ground)
            end = np.inf if row == state.last else stratum.bottom
            if end <= start:
                continue
            buoyant, per_depth = soil.gamma_sat - site.gamma_water, 1.0 / (stratum.bottom - stratum.top)
            held, resisted = 2.0 * soil.c * np.sqrt(soil.Ka), 2.0 * soil.c * np.sqrt(soil.Kp)
            while i < len(x) and inside[i] < end:
                down = x[i] - stratum.top
                excess = stratum.excess + stratum.excess_rate * down
                vertical = above + _weight(soil.gamma, buoyant, state.water, start, max(x[i], start)) - excess
                water[s, i] = site.gamma_water * max(x[i] - state.water, 0.0) + excess
                stress[s, i], layer[s, i] = vertical, stratum.layer
                share[s, i] = min(max(down * per_depth, 0.0), 1.0)
                if vertical > -1e-9:
                    vertical = max(vertical, 0.0)
                    high = soil.Kp * vertical + resisted
                    low = min(max(soil.Ka * vertical - held, site.minimum_active * vertical), high)
                    active[s, i], at_rest[s, i], passive[s, i] = (
                        low,
                        min(max(soil.K0 * vertical, low), high),
                        high,
                    )
                i += 1
            if row < state.last:
                above += _weight(soil.gamma, buoyant, state.water, start, end)
    return Pressures(water, stress, active, at_rest, passive, layer, share)
