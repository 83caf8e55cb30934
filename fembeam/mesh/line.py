"""The mesh of a wall or a beam, along x from 0 to its length.

Springs, loads and results sit at stations: the ends and the middle of each cell, with Simpson's weights.
Every mark (a place where something changes) is the end of a cell, and its station is doubled so that a
value can jump there. The beam's nodes are the cells' ends too, except that marks which nearly coincide
share a node, since a sliver of a Hermite element loses digits.
"""

import math
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fembeam._arrays import Floats, Ints
from fembeam._jit import loop

SAME = 1e-6
"""Places closer than this, in m, are one place."""


class LineMesh(NamedTuple):
    """`x`, `weight`, `element` and `inside` are by station."""

    nodes: Floats
    x: Floats
    weight: Floats
    element: Ints
    inside: Floats
    """The middle of the station's cell, which tells the two sides of a jump apart."""
    cells: Ints
    """The first station of each cell. The next two are its middle and its end."""


def characteristic_length(EI: float, k: float) -> float:
    """Hetényi's (4 EI / k)^(1/4), with k in kN/m per m of beam."""
    return (4 * EI / k) ** 0.25 if k > 0 else math.inf


def default_size(length: float, characteristic: float) -> float:
    """A cell size that resolves the shortest characteristic length."""
    return max(min(length / 100, characteristic / 8), length / 2000)


def mesh_line(
    length: float,
    size: float,
    marks: Iterable[float],
    held: Iterable[float] = (),
    characteristic: float = 0.0,
) -> LineMesh:
    """Cells of at most `size`. Marks off the line are ignored; `held` marks are certain to be nodes.

    Elements are no shorter than 1/2000 of the line or 1/100 of `characteristic`, whatever the cells are.
    Shorter ones add no accuracy, and lose the soil's stiffness in the rounding of their own.
    """
    held = list(held)
    places = [0.0]
    for mark in sorted({*marks, *held}):
        if places[-1] + SAME < mark < length - SAME:
            places.append(mark)
    places.append(length)

    shortest = max(
        min(characteristic / 100, length / 16) if characteristic < math.inf else 0.0, length / 2000
    )
    sliver = min(max(min(size / 10, length / 1000), shortest / 10), length / 100)
    kept = {min(places, key=lambda place: abs(place - mark)) for mark in held}
    kept |= {end for end in (0.0, length) if all(abs(end - other) >= sliver for other in kept)}
    certain, last = sorted(kept), -math.inf
    for place in places:
        if place in kept or (place - last >= sliver and all(abs(place - c) >= sliver for c in certain)):
            kept.add(place)
            last = place

    plan = []
    for start, end in pairwise(places):
        elements = math.ceil((end - start - SAME) / max(size, shortest)) or 1
        plan.append((elements, math.ceil((end - start - SAME) / elements / size) or 1, start in kept))
    cells = sum(elements * each for elements, each, _ in plan)
    count = 2 * cells + len(plan)
    nodes = np.empty(sum(elements - 1 for elements, _, _ in plan) + len(kept))
    whole = np.empty(count + cells, np.int64)
    mesh = LineMesh(nodes, np.empty(count), np.zeros(count), whole[:count], np.empty(count), whole[count:])
    _fill(np.array(places), np.array(plan, dtype=np.int64), mesh)
    return mesh


@loop
def _fill(places: Floats, plan: Ints, mesh: LineMesh) -> None:
    """`plan` has, for each place but the last: the elements to the next, cells in each, if a node."""
    nodes, x, weight, element, inside, cells = mesh
    i = cell = node = 0
    for p in range(len(places) - 1):
        divisions = plan[p, 0] * plan[p, 1]
        size = (places[p + 1] - places[p]) / divisions
        for j in range(divisions):
            start = places[p] + j * size
            if j % plan[p, 1] == 0 and (j > 0 or plan[p, 2]):
                nodes[node] = start
                node += 1
            cells[cell] = i
            for k in range(3):
                x[i + k], inside[i + k] = start + 0.5 * k * size, start + 0.5 * size
                weight[i + k] += size * (4.0 if k == 1 else 1.0) / 6.0
                element[i + k] = min(max(node - 1, 0), len(nodes) - 2)
            i, cell = i + 2, cell + 1
        x[i] = places[p + 1]
        i += 1
    if node < len(nodes):
        nodes[node] = places[-1]


def station_at(mesh: LineMesh, mark: float) -> int:
    """The station of a mark: the second of its pair."""
    after = int(mesh.x.searchsorted(mark))
    if after == len(mesh.x) or (after > 0 and mark - mesh.x[after - 1] < mesh.x[after] - mark):
        return after - 1
    return after + int(after + 1 < len(mesh.x) and mesh.x[after + 1] == mesh.x[after])


def node_at(mesh: LineMesh, mark: float) -> int:
    """The node of a held mark."""
    return int(np.abs(mesh.nodes - mark).argmin())


def sample(mesh: LineMesh, profile: Sequence[Sequence[float]]) -> Floats:
    """At the stations, a profile of (x, value) in rising x: linear between its marks and zero outside."""
    x, value = np.array(profile, dtype=float).T
    piece = x.searchsorted(mesh.inside).clip(1, len(x) - 1)
    span = x[piece] - x[piece - 1]
    share = ((mesh.x - x[piece - 1]) / np.where(span > 0, span, 1.0)).clip(0, 1)
    covered = (x[0] < mesh.inside) & (mesh.inside < x[-1])
    return np.where(covered, value[piece - 1] + share * (value[piece] - value[piece - 1]), 0.0)
