"""The stage loop of a wall, written once: interpreted for the sparse solver, compiled for the band."""

from typing import Any, NamedTuple

import numpy as np

from fembeam._arrays import Bools, Floats, Ints
from fembeam._jit import driver, kernel, loop, reduction
from fembeam.analysis.wall.pressures import Pressures
from fembeam.analysis.wall.soil_springs import Face, add_face, rows_needed, settle_face
from fembeam.analysis.wall.soils import Records
from fembeam.fem.banded import Line
from fembeam.fem.line import is_convex, restiffen, step_line
from fembeam.fem.mechanism import NONE, Mechanism
from fembeam.fem.newton import BALANCED, STALLED
from fembeam.fem.springs import Springs, blank_springs, first_rows, interpolate
from fembeam.fem.statics import diagrams

# A support of one displacement or one slope. It is a spring at `point`, or rigid if it has a `dof`,
# and then holds the value `imposed`, or the value that it finds if that is NaN.
RESTRAINT = np.dtype(
    [
        ("point", np.int64),
        ("dof", np.int64),
        *((n, float) for n in ("stiffness", "lower", "upper", "imposed")),
    ]
)
# numba would compile each callee twice for a literal 0.
_FIRST: Any = np.int64(0)


class Programme(NamedTuple):
    """What each stage brings. Forces are for the acting width; arrays are by stage first."""

    width: Floats
    """By station alone."""
    sides: Ints
    """The state of the left and the right side, and the kind of fixed pressure on each: [stages, 2, 2]."""
    pressure: Floats
    concentrated: Floats
    """Forces at the stations, then couples at the slope points."""
    soil_displacement: Floats
    compression: Floats
    restraints: Records
    acting: Bools
    jacked: Floats
    """The force at which a restraint is held, or NaN."""


class History(NamedTuple):
    """The results, by stage first."""

    u: Floats
    curves: Floats
    """Displacement, rotation, moment, shear and net pressure: [stages, 5, stations]."""
    earth: Floats
    resisted: Floats
    """By restraint: its force against a positive movement."""
    figures: Floats
    """Iterations, the residual, and the share of passive used on the left and the right."""


class Ending(NamedTuple):
    """How many stages stand, and the status of the one after them."""

    standing: int
    status: int
    mechanism: Mechanism


@loop
def _compress(compression: Floats, wanted: Floats) -> bool:
    """True if anything changed."""
    changed = False
    for e in range(len(wanted)):
        changed |= (compression[e, 0] != wanted[e, 0]) | (compression[e, 1] != wanted[e, 1])
        compression[e, 0], compression[e, 1] = wanted[e, 0], wanted[e, 1]
    return changed


@loop
def _stand(
    restraints: Records, acting: Bools, before: Floats, guess: Floats, fixed: Bools, u: Floats
) -> None:
    """Set the rigid supports, and where Newton starts."""
    for dof in range(len(u)):
        fixed[dof], u[dof] = False, before[dof] + guess[dof]
    for r in range(len(restraints)):
        dof, imposed = restraints[r].dof, restraints[r].imposed
        if dof >= 0 and acting[r]:
            fixed[dof], u[dof] = True, before[dof] if np.isnan(imposed) else imposed


@loop
def _load(programme: Programme, stage: int, water: Floats, area: Floats, x: Floats, out: Floats) -> None:
    """Fill the rows of `out`: the load at each point, the pressure other than the soil's, and the
    displacement at which each spring has the pressure that it carries."""
    concentrated, applied, moved = programme.concentrated, programme.pressure, programme.soil_displacement
    left, right = water[programme.sides[stage, 0, 0]], water[programme.sides[stage, 1, 0]]
    action, pressure, origin, earlier = out[0], out[1], out[2], moved[max(stage - 1, 0)]
    for i in range(len(action)):
        action[i] = concentrated[stage, i]
    for i in range(len(area)):
        pressure[i] = applied[stage, i] + left[i] - right[i]
        action[i] += area[i] * pressure[i]
    for i in range(len(area)):
        origin[i] = x[i] + moved[stage, i] - (earlier[i] if stage else 0.0)


@loop
def _add_restraints(
    springs: Springs, row: int, restraints: Records, acting: Bools, jacked: Floats, carried: Floats, x: Floats
) -> None:
    """A row each. One that acts starts from the force that it carried, where the wall stands."""
    point, _, stiffness, intercept, lower, upper, _ = springs
    for r in range(len(restraints)):
        restraint, at = restraints[r], row + r
        point[at], stiffness[at] = restraint.point, 0.0
        intercept[at] = lower[at] = upper[at] = 0.0 if np.isnan(jacked[r]) else jacked[r]
        if acting[r] and restraint.dof < 0 and np.isnan(jacked[r]):
            stiffness[at], lower[at], upper[at] = restraint.stiffness, restraint.lower, restraint.upper
            intercept[at] = min(max(carried[r], lower[at]), upper[at]) - stiffness[at] * x[restraint.point]


@loop
def _react(restraints: Records, acting: Bools, force: Floats, reaction: Floats, resisted: Floats) -> None:
    for r in range(len(restraints)):
        dof = restraints[r].dof
        resisted[r] = -reaction[dof] if dof >= 0 and acting[r] else force[r]


@reduction
def _gather(
    programme: Programme,
    stage: int,
    line: tuple[Floats, Ints],
    found: tuple[Floats, Floats, Floats],
    out: Floats,
) -> float:
    """Fill the rows of `out` with all that acts on the wall: concentrated and distributed forces, couples,
    and the net pressure. Returns the sum of the forces' magnitudes."""
    (area, turning), (earth, other, resisted) = line, found
    concentrated, distributed, couple, net, applied = (
        out[0],
        out[1],
        out[2],
        out[3],
        programme.concentrated[stage],
    )
    scale = 0.0
    for i in range(len(applied)):
        concentrated[i], couple[i] = applied[i], 0.0
        scale += abs(applied[i])
    for r in range(len(resisted)):
        concentrated[programme.restraints[r].point] -= resisted[r]
        scale += abs(resisted[r])
    for j in range(len(turning)):
        couple[turning[j]] = concentrated[len(area) + j]
    for i in range(len(area)):
        net[i] = earth[0, i] - earth[1, i] + other[i]
        distributed[i] = net[i] * programme.width[i]
        scale += area[i] * (earth[0, i] + earth[1, i] + abs(other[i]))
    return scale


@loop
def _store(curves: Floats, rows: tuple[Floats, Floats, Floats, Floats, Floats]) -> None:
    for k in range(5):
        row = rows[k]
        for i in range(curves.shape[1]):
            curves[k, i] = row[i]


@driver
def run_stages(
    system: Any, line: Line, programme: Programme, pressures: Pressures, layers: Records, guess: Floats
) -> tuple[History, Ending]:
    """Solve the stages in turn, up to the first that fails. `guess` has rows of likely increments of u."""
    stages, stations, restraints = len(programme.sides), len(line.mesh.x), programme.restraints
    history = History(
        np.zeros((stages, len(line.fixed))),
        np.empty((stages, 5, stations)),
        np.zeros((stages, 2, stations)),
        np.zeros((stages, len(restraints))),
        np.zeros((stages, 4)),
    )
    area, memory, curve = programme.width * line.mesh.weight, np.zeros((4, stations)), np.empty((2, 8))
    left, right = Face(-1.0, area, memory[0], memory[1], curve), Face(1.0, area, memory[2], memory[3], curve)
    room = blank_springs(2 * stations * rows_needed(layers) + len(restraints))
    x, still, carried = np.zeros(len(line.points.dofs)), np.zeros(len(line.fixed)), np.zeros(len(restraints))
    loads, forces, before = np.empty((3, len(x))), np.empty((4, len(x))), still
    stage, status, mechanism = _FIRST, BALANCED, Mechanism(NONE, 0.0, 0.0, 0.0)
    while stage < stages:
        u, acting, sides = history.u[stage], programme.acting[stage], programme.sides[stage]
        if _compress(line.compression, programme.compression[stage]):
            restiffen(line)
        # Under compression the path decides which equilibrium is found, so it starts where the wall stands.
        guessed = guess[stage] if stage < len(guess) and is_convex(line) else still
        _stand(restraints, acting, before, guessed, line.fixed, u)
        _load(programme, stage, pressures.water, area, x, loads)
        middle = add_face(room, _FIRST, left, pressures, sides[0], layers, loads[2])
        end = add_face(room, middle, right, pressures, sides[1], layers, loads[2])
        _add_restraints(room, end, restraints, acting, programme.jacked[stage], carried, x)
        springs = first_rows(room, end + len(restraints))

        solution, mechanism = step_line(system, line, springs, loads[0], u)
        status = solution.status
        if status != BALANCED:
            break

        x, before, carried = solution.x, u, history.resisted[stage]
        earth, figures, force = history.earth[stage], history.figures[stage], solution.force
        for side, (face, start, stop) in enumerate(((left, _FIRST, middle), (right, middle, end))):
            rest, passive = pressures.at_rest[sides[side, 0]], pressures.passive[sides[side, 0]]
            figures[2 + side] = settle_face(
                face, rest, passive, room.point[start:stop], force[start:stop], earth[side]
            )
        _react(restraints, acting, force[end:], solution.reaction, carried)
        scale = _gather(programme, stage, (area, line.turning), (earth, loads[1], carried), forces)
        slope = interpolate(line.slopes, u)
        shear, moment, force_left, moment_left = diagrams(line, forces[1], forces[0], forces[2], slope)
        _store(history.curves[stage], (x, slope, moment, shear, forces[3]))
        # Statics checks the solver, knowing nothing of its matrices. An unloaded wall is judged against 1 N.
        figures[0] = solution.iterations
        figures[1] = max(abs(force_left), abs(moment_left) / line.mesh.x[-1]) / max(scale, 1e-3)
        if not figures[1] < 1e-6:
            status = STALLED
            break
        stage += 1
    return history, Ending(stage, status, mechanism)


@kernel
def run_banded(
    line: Line, programme: Programme, pressures: Pressures, layers: Records, guess: Floats
) -> tuple[History, Ending]:
    """The whole loop in compiled code."""
    return run_stages(line, line, programme, pressures, layers, guess)
