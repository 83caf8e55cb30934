"""The stage loop of a wall, written once: interpreted for the sparse solver, compiled for the band."""

from typing import Any, NamedTuple

import numpy as np

from fembeam._arrays import Bools, Floats, Ints
from fembeam._jit import driver, kernel
from fembeam.analysis.wall.pressures import Pressures
from fembeam.analysis.wall.soil_springs import Face, add_face, rows_needed, settle_face
from fembeam.analysis.wall.soils import Records
from fembeam.fem.banded import Line
from fembeam.fem.line import is_convex, restiffen, step_line
from fembeam.fem.mechanism import NONE, Mechanism
from fembeam.fem.newton import BALANCED, STALLED, Solution
from fembeam.fem.springs import Springs, blank_springs, interpolate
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


@kernel
def _begin(line: Line, programme: Programme) -> tuple[History, Face, Face]:
    stages, stations = len(programme.sides), len(line.mesh.x)
    history = History(
        np.zeros((stages, len(line.fixed))),
        np.empty((stages, 5, stations)),
        np.zeros((stages, 2, stations)),
        np.zeros((stages, len(programme.restraints))),
        np.zeros((stages, 4)),
    )
    area, memory = np.empty(stations), np.zeros((4, stations))
    for i in range(stations):
        area[i] = line.mesh.weight[i] * programme.width[i]
    return history, Face(-1.0, area, memory[0], memory[1]), Face(1.0, area, memory[2], memory[3])


@kernel
def _stand(line: Line, programme: Programme, history: History, stage: int, guess: Floats) -> Floats:
    """Set the line's normal force and rigid supports for a stage. Returns where Newton starts."""
    changed = False
    for e in range(len(line.EI)):
        for end in range(2):
            changed |= line.compression[e, end] != programme.compression[stage, e, end]
            line.compression[e, end] = programme.compression[stage, e, end]
    if changed:
        restiffen(line)
    # Under compression the path decides which equilibrium is found, so it starts where the wall stands.
    u, guessing = history.u[stage], stage < len(guess) and is_convex(line)
    for dof in range(len(u)):
        line.fixed[dof] = False
        u[dof] = (history.u[stage - 1, dof] if stage else 0.0) + (guess[stage, dof] if guessing else 0.0)
    for r in range(len(programme.restraints)):
        dof, imposed = programme.restraints[r].dof, programme.restraints[r].imposed
        if dof >= 0 and programme.acting[stage, r]:
            line.fixed[dof] = True
            u[dof] = imposed if imposed == imposed else history.u[stage - 1, dof] if stage else 0.0
    return u


class _Setting(NamedTuple):
    """What all the stages share."""

    line: Line
    programme: Programme
    pressures: Pressures
    layers: Records
    history: History
    left: Face
    right: Face


@kernel
def _load(setting: _Setting, stage: int, before: Floats) -> tuple[Springs, Floats, int, int]:
    """The stage's springs and loads, given where the points stand. Then the rows at which each face ends."""
    _, programme, pressures, layers, history, left, right = setting
    stations, sides, moved = len(left.area), programme.sides[stage], programme.soil_displacement
    on_left, on_right = pressures.water[sides[0, 0]], pressures.water[sides[1, 0]]
    origin, action = np.empty(stations), programme.concentrated[stage].copy()
    for i in range(stations):
        origin[i] = before[i] + moved[stage, i] - (moved[stage - 1, i] if stage else 0.0)
        action[i] += left.area[i] * (programme.pressure[stage, i] + on_left[i] - on_right[i])
    springs = blank_springs(2 * stations * rows_needed(layers) + len(programme.restraints))
    middle = add_face(springs, np.int64(0), left, pressures, (sides[0, 0], sides[0, 1]), layers, origin)
    row = end = add_face(springs, middle, right, pressures, (sides[1, 0], sides[1, 1]), layers, origin)
    point, law, stiffness, intercept, lower, upper, parameter = springs
    for r in range(len(programme.restraints)):
        restraint, jacked = programme.restraints[r], programme.jacked[stage, r]
        point[row] = restraint.point
        if jacked == jacked:
            intercept[row] = lower[row] = upper[row] = jacked
        elif programme.acting[stage, r] and restraint.dof < 0:
            carried = history.resisted[stage - 1, r] if stage else 0.0
            stiffness[row], lower[row], upper[row] = restraint.stiffness, restraint.lower, restraint.upper
            carried = min(max(carried, restraint.lower), restraint.upper)
            intercept[row] = carried - restraint.stiffness * before[restraint.point]
        row += 1
    used = Springs(
        point[:row], law[:row], stiffness[:row], intercept[:row], lower[:row], upper[:row], parameter[:row]
    )
    return used, action, middle, end


@kernel
def _record(setting: _Setting, stage: int, solution: Solution, point: Ints, ends: tuple[int, int]) -> float:
    """Commit a stage that stands, and draw its curves. Returns its residual."""
    line, programme, pressures, _, history, left, right = setting
    (middle, end), force, stations = ends, solution.force, len(left.area)
    sides, earth, curves, figures = (
        programme.sides[stage],
        history.earth[stage],
        history.curves[stage],
        history.figures[stage],
    )
    figures[2] = settle_face(left, pressures, sides[0, 0], point[:middle], force[:middle], earth[0])
    figures[3] = settle_face(right, pressures, sides[1, 0], point[middle:end], force[middle:end], earth[1])

    applied, length = programme.concentrated[stage], line.mesh.x[-1]
    concentrated, couple, scale = applied.copy(), np.zeros(stations), 0.0
    for r in range(len(programme.restraints)):
        restraint = programme.restraints[r]
        rigid = restraint.dof >= 0 and programme.acting[stage, r]
        history.resisted[stage, r] = resisted = -solution.reaction[restraint.dof] if rigid else force[end + r]
        concentrated[restraint.point] -= resisted
        scale += abs(resisted) / (1.0 if restraint.point < stations else length)
    for j in range(len(line.turning)):
        couple[line.turning[j]] = concentrated[stations + j]
        scale += abs(applied[stations + j]) / length
    on_left, on_right = pressures.water[sides[0, 0]], pressures.water[sides[1, 0]]
    distributed = np.empty(stations)
    for i in range(stations):
        pressure = programme.pressure[stage, i]
        curves[4, i] = earth[0, i] - earth[1, i] + on_left[i] - on_right[i] + pressure
        distributed[i] = curves[4, i] * programme.width[i]
        scale += left.area[i] * (earth[0, i] + earth[1, i] + abs(on_left[i] - on_right[i] + pressure)) + abs(
            applied[i]
        )

    slope = interpolate(line.slopes, history.u[stage])
    shear, moment, force_left, moment_left = diagrams(line, distributed, concentrated, couple, slope)
    for i in range(stations):
        curves[0, i], curves[1, i], curves[2, i], curves[3, i] = solution.x[i], slope[i], moment[i], shear[i]
    # A wall that carries nothing is judged against 1 N.
    figures[0], figures[1] = (
        solution.iterations,
        max(abs(force_left), abs(moment_left) / length) / max(scale, 1e-3),
    )
    return figures[1]


@driver
def run_stages(
    system: Any, line: Line, programme: Programme, pressures: Pressures, layers: Records, guess: Floats
) -> tuple[History, Ending]:
    """Solve the stages in turn, up to the first that fails. `guess` has rows of likely increments of u."""
    history, left, right = _begin(line, programme)
    setting = _Setting(line, programme, pressures, layers, history, left, right)
    x = np.zeros(len(line.points.dofs))
    for stage in range(len(programme.sides)):
        u = _stand(line, programme, history, stage, guess)
        springs, action, middle, end = _load(setting, stage, x)
        solution, mechanism = step_line(system, line, springs, action, u)
        if solution.status != BALANCED:
            return history, Ending(stage, solution.status, mechanism)
        # Statics checks the solver: it knows nothing of the matrices.
        if not _record(setting, stage, solution, springs.point, (middle, end)) < 1e-6:
            return history, Ending(stage, STALLED, mechanism)
        x = solution.x
    return history, Ending(len(programme.sides), BALANCED, Mechanism(NONE, 0.0, 0.0, 0.0))


@kernel
def run_banded(
    line: Line, programme: Programme, pressures: Pressures, layers: Records, guess: Floats
) -> tuple[History, Ending]:
    """The whole loop in compiled code."""
    return run_stages(line, line, programme, pressures, layers, guess)
