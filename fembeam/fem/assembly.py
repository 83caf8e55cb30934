"""Sparse assembly of symmetric matrices into a pattern that is found once."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fembeam._arrays import Bools, Floats, Ints
from fembeam._jit import kernel, loop
from fembeam.fem.springs import Points

Indices = NDArray[np.int32]


class Pattern(NamedTuple):
    """Compressed columns, with sorted rows. Unknown i is row and column `place[i]`."""

    starts: Indices
    rows: Indices
    place: Ints


def find_pattern(place: Ints, groups: Sequence[Ints]) -> Pattern:
    """The pattern that couples the unknowns in each row of each array of `groups`, and has a diagonal."""
    members = place[np.concatenate([group.ravel() for group in groups])]
    widths = np.concatenate([[0], *(np.full(len(group), group.shape[1]) for group in groups)])
    return Pattern(*_couple(len(place), members, np.cumsum(widths)), place)


@kernel
def _couple(size: int, members: Ints, bounds: Ints) -> tuple[Indices, Indices]:
    # The groups that each unknown is in. Neighbouring points often repeat a group, which adds nothing.
    first, following, group_of = (
        np.full(size, -1),
        np.empty(len(members), np.int32),
        np.empty(len(members), np.int32),
    )
    for group in range(len(bounds) - 1):
        start, width = bounds[group], bounds[group + 1] - bounds[group]
        repeats = group > 0 and start - bounds[group - 1] == width
        for k in range(start, start + width):
            repeats = repeats and members[k] == members[k - width]
        if not repeats:
            for k in range(start, start + width):
                following[k], first[members[k]], group_of[k] = first[members[k]], k, group
    starts, rows, filled = np.zeros(size + 1, np.int32), np.empty(0, np.int32), np.zeros(size, np.int32)
    # Count, then fill. By symmetry, visiting the rows in order leaves every column sorted.
    for filling in range(2):
        seen = np.full(size, -1)
        for row in range(size):
            k, position, end, column = first[row], 0, 0, row
            while column >= 0:
                if seen[column] != row:
                    seen[column] = row
                    if filling:
                        rows[filled[column]] = row
                    filled[column] += 1
                if position == end and k >= 0:
                    position, end, k = bounds[group_of[k]], bounds[group_of[k] + 1], following[k]
                column = members[position] if position < end else -1
                position += 1
        if not filling:
            for column in range(size):
                starts[column + 1], filled[column] = starts[column] + filled[column], starts[column]
            rows = np.empty(starts[size], np.int32)
    return starts, rows


@loop
def _slot(starts: Indices, rows: Indices, row: int, column: int) -> int:
    low, high = np.int64(starts[column]), np.int64(starts[column + 1])
    while high - low > 1:
        middle = (low + high) >> 1
        if rows[np.uint64(middle)] <= row:
            low = middle
        else:
            high = middle
    return int(low)


@kernel
def find_slots(pattern: Pattern, dofs: Ints) -> Indices:
    """Where each entry of each element's matrix is in the values: [elements, m, m]."""
    starts, rows, place = pattern
    count, width = dofs.shape
    slots = np.empty((count, width, width), np.int32)
    for e in range(count):
        for a in range(width):
            column, slot = place[dofs[e, a]], -2
            for b in range(width):
                row = place[dofs[e, b]]
                # A node's unknowns are neighbours, so the next slot is usually the one.
                near = starts[column] <= slot + 1 < starts[column + 1] and rows[slot + 1] == row
                slot = slot + 1 if near else _slot(starts, rows, row, column)
                slots[e, a, b] = slot
    return slots


@loop
def add_matrices(values: Floats, slots: Indices, matrices: Floats) -> None:
    """Add the elements' matrices. If there is only one matrix, every element has it."""
    for e in range(len(slots)):
        source = e if len(matrices) > 1 else 0
        for a in range(slots.shape[1]):
            for b in range(slots.shape[1]):
                values[np.uint64(slots[e, a, b])] += matrices[source, a, b]


@loop
def add_springs(values: Floats, slots: Indices, points: Points, tangent: Floats) -> None:
    """Add the stiffness `tangent` at each point."""
    shape = points.shape
    for i in range(len(slots)):
        if tangent[i] != 0.0:
            for a in range(slots.shape[1]):
                scaled = tangent[i] * shape[i, a]
                if scaled != 0.0:
                    for b in range(slots.shape[1]):
                        values[np.uint64(slots[i, a, b])] += scaled * shape[i, b]


@loop
def hold(values: Floats, pattern: Pattern, fixed: Bools) -> None:
    """Uncouple the fixed unknowns, each with a unit pivot."""
    starts, rows, place = pattern
    for dof in range(len(fixed)):
        if fixed[dof]:
            column = place[dof]
            for slot in range(starts[column], starts[column + 1]):
                values[_slot(starts, rows, column, rows[slot] + 0)] = 0.0
                values[slot] = 1.0 if rows[slot] == column else 0.0


@kernel
def multiply(values: Floats, pattern: Pattern, u: Floats) -> Floats:
    """The matrix times u, both in the unknowns' own order."""
    starts, rows, place = pattern
    ordered, product = np.empty(len(u)), np.empty(len(u))
    for dof in range(len(u)):
        ordered[place[dof]] = u[dof]
    for dof in range(len(u)):
        total = 0.0
        for slot in range(starts[place[dof]], starts[place[dof] + 1]):
            total += values[np.uint64(slot)] * ordered[np.uint64(rows[np.uint64(slot)])]
        product[dof] = total
    return product
