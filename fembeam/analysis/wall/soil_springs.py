"""The soil's springs in one stage, and what they remember.

A spring carries its pressure from stage to stage: it adds the change in the pressure at rest, is clipped
to the new limits, and its curve is shifted to pass through that pressure where the wall stands.
"""

from typing import NamedTuple

import numpy as np

from fembeam._arrays import Floats, Ints
from fembeam._jit import kernel
from fembeam.analysis.wall.pressures import Pressures
from fembeam.analysis.wall.soils import Records
from fembeam.fem.springs import Springs


class Face(NamedTuple):
    """The soil on one side of the wall, by station. Stages change `offset` and `furthest` in place."""

    sense: float
    """+1 on the right, where a positive displacement presses the soil, and -1 on the left."""
    area: Floats
    offset: Floats
    """The pressure less the pressure at rest."""
    furthest: Floats
    """The largest offset since it last changed sign."""


@kernel
def rows_needed(layers: Records) -> int:
    """The most rows that a station's curve can take."""
    most = 1
    for soil in layers:
        most = max(most, int(soil.branches) + (2 if soil.unloading[0] + soil.unloading[1] > 0.0 else 0))
    return most


@kernel
def add_face(
    springs: Springs,
    row: int,
    face: Face,
    pressures: Pressures,
    state: tuple[int, int],
    layers: Records,
    origin: Floats,
) -> int:
    """Write the face's springs from `row` on, and return the next row.

    `state` is the row of `pressures` and the kind of fixed pressure, if any. `origin` is the wall's
    displacement at which each spring has the pressure that it carries.
    """
    s, fixed = state
    point, _, stiffness, intercept, lower, upper, _ = springs
    layer, shares = pressures.layer[s], pressures.share[s]
    actives, rests, passives = pressures.active[s], pressures.at_rest[s], pressures.passive[s]
    edges, slopes = np.empty(8), np.empty(8)
    for i in range(len(origin)):
        if layer[i] < 0:
            continue
        soil, share, low, rest, high = layers[layer[i]], shares[i], actives[i], rests[i], passives[i]
        if fixed:
            low = high = low if fixed == 1 else rest
        start, area = min(max(rest + face.offset[i], low), high), face.area[i]
        edges[0], edges[1], count = low, high, 1
        slopes[0] = soil.kh[0, 0] + share * (soil.kh[0, 1] - soil.kh[0, 0])
        unloading = soil.unloading[0] + share * (soil.unloading[1] - soil.unloading[0])
        if (soil.branches > 1.0 or unloading > 0.0) and slopes[0] > 0.0 and high > low:
            far = min(max(rest + face.furthest[i], low), high) if unloading > 0.0 else rest
            count = _branches(soil, share, (min(rest, far), max(rest, far), unloading), edges, slopes)
        # Each branch is a spring that moves only over its own range. `travel` runs from `start` to its foot.
        travel = 0.0
        for j in range(count if count > 1 else 0):
            travel -= max(min(start, edges[j + 1]) - edges[j], 0.0) / slopes[j]
        for j in range(count):
            base = 0.0 if j == 0 else edges[j]
            least, most = area * (edges[j] - base), area * (edges[j + 1] - base)
            pressed = start if count == 1 else edges[j] - base - slopes[j] * travel
            point[row], stiffness[row] = i, area * slopes[j]
            intercept[row] = area * (face.sense * pressed - slopes[j] * origin[i])
            lower[row], upper[row] = (least, most) if face.sense > 0.0 else (-most, -least)
            if count > 1:
                travel += (edges[j + 1] - edges[j]) / slopes[j]
            row += 1
    return row


@kernel
def _branches(
    soil: Records, share: float, band: tuple[float, float, float], edges: Floats, slopes: Floats
) -> int:
    """Cut the range edges[0] to edges[1] into branches. `band` is the unloading range and its modulus."""
    high, count = edges[1], 0
    while edges[count] < high:
        at, branch = edges[count], 0
        while branch + 1 < soil["branches"] and soil["above"][branch + 1] * high <= at:
            branch += 1
        end = soil["above"][branch + 1] * high if branch + 1 < soil["branches"] else high
        slope = soil["kh"][branch, 0] + share * (soil["kh"][branch, 1] - soil["kh"][branch, 0])
        if band[0] <= at < band[1]:
            end, slope = band[1], band[2]
        elif at < band[0] < band[1]:
            end = min(end, band[0])
        # A modulus that tapers to zero at a layer's edge still needs a finite travel.
        slopes[count], edges[count + 1] = max(slope, 1e-6), end
        count += 1
    return count


@kernel
def settle_face(face: Face, pressures: Pressures, s: int, point: Ints, force: Floats, earth: Floats) -> float:
    """Sum the face's rows into `earth`, from zero, and remember it. Returns the share of passive used."""
    for row in range(len(point)):
        earth[np.uint64(point[row])] += force[row]
    rest, passive = pressures.at_rest[s], pressures.passive[s]
    used = available = 0.0
    for i in range(len(earth)):
        used += face.sense * earth[i]
        available += face.area[i] * passive[i]
        earth[i] = abs(earth[i]) / face.area[i]
        offset, furthest = earth[i] - rest[i], face.furthest[i]
        face.offset[i] = offset
        face.furthest[i] = furthest if offset * furthest > 0.0 and abs(offset) < abs(furthest) else offset
    return used / available if available > 0.0 else 0.0
