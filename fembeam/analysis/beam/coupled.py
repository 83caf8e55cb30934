"""A beam on coupled springs: Pasternak, Filonenko-Borodich, Hetényi, Vlasov and Kerr.

In full contact the beam and the soil's sheet are one line, which is exact and fits the band. Kerr's soil,
and soil that the beam lifts off, need the sheet as a second line with contact springs between the two.
"""

import math
from typing import Any

import numpy as np

from fembeam._arrays import Floats
from fembeam.analysis.beam.bed import State, contact, contact_zones, stack_points
from fembeam.analysis.beam.failure import check_mechanism, check_solution
from fembeam.analysis.beam.frame import Frame, Step, stage_line, statics
from fembeam.analysis.beam.meshing import soil_constants
from fembeam.analysis.beam.results import ContactForce
from fembeam.analysis.beam.sheet import Sheet
from fembeam.analysis.beam.supports import Supports
from fembeam.analysis.foundation.springs import SoilSprings, join_rows
from fembeam.errors import InputError, Problem, SolverError
from fembeam.fem.line import line_system, solve_line
from fembeam.fem.newton import equilibrate
from fembeam.fem.springs import interpolate, spread
from fembeam.soil.foundation import vlasov_gamma

RIGID = 1e4  # Rigid contact, as a multiple of the sheet's stiffness over one cell.


class CoupledBed:
    """The soil is linear, so only Kerr's upper springs remember anything."""

    def __init__(self, frame: Frame, solver: str) -> None:
        self.frame, self.solver, self.soils, self.beam = frame, solver, frame.model.soil, frame.line()
        self.constants = [soil_constants(frame.model, soil) for soil in self.soils]
        self.derived: list[dict[str, Any]] = [values.derived for values in self.constants]
        for soil, entry in zip(self.soils, self.derived, strict=True):
            entry |= {"gamma": [], "k": [], "G": []} if soil.shape == "iterated" else {}
        self.upper = [
            contact(frame, soil, soil.k_upper, len(self.beam.points.dofs))
            for soil in self.soils
            if soil.k_upper
        ]

    def solve(self, step: Step, supports: Supports, u: Floats) -> State:
        stage_line(self.beam, step)
        rows = join_rows(soil.rows() for soil in self.upper or self._contacts(1.0))
        at_stations = rows._replace(point=rows.point - len(step.action))
        check_mechanism(self.beam, join_rows([step.springs, at_stations]), step.action)
        iterated = [i for i, soil in enumerate(self.soils) if soil.shape == "iterated"]
        for _ in range(500):
            state, roughness = self._on(Sheet(self.frame, self.constants), step, supports, u)
            change = 0.0
            for i in iterated:
                soil, before = self.soils[i], self.constants[i]
                gamma = vlasov_gamma(soil.nu or 0.0, soil.H or 0.0, roughness)
                self.constants[i] = after = soil_constants(self.frame.model, soil, gamma)
                change = max(change, np.abs(np.divide(after[:2], before[:2]) - 1).max())
            if change < 1e-7:
                for i in iterated:
                    for key in ("gamma", "k", "G"):
                        self.derived[i][key].append(self.constants[i].derived[key])
                return state
        raise SolverError(
            'Vlasov\'s gamma does not settle; use shape = "hyperbolic" with a gamma of your own'
        )

    def _contacts(self, k: float) -> list[SoilSprings]:
        return [contact(self.frame, soil, k, len(self.beam.points.dofs)) for soil in self.soils]

    def _on(self, sheet: Sheet, step: Step, supports: Supports, u: Floats) -> tuple[State, float]:
        """The equilibrium, and the roughness of the soil's surface."""
        if not self.upper:
            state, roughness = self._bonded(sheet, step, supports, u)
            if (pulled := self._pulled(state)) is None:
                return state, roughness
            if self.solver == "banded":
                text = f"lift-off from {self.soils[0].model} soil (at x = {pulled:.4g} m) is not supported"
                raise InputError(Problem("solver", f'{text} by "banded"; use "sparse"'))
        return self._layered(sheet, step, supports, u)

    def _bonded(self, sheet: Sheet, step: Step, supports: Supports, u: Floats) -> tuple[State, float]:
        frame, (line, rows) = self.frame, sheet.under_beam()
        stage_line(line, step)
        action = np.append(step.action, np.zeros(len(sheet.ends)))
        solution, _ = solve_line(
            line_system(line, self.solver), line, join_rows([step.springs, rows]), action, u
        )
        check_solution(solution)

        applied = supports.with_reactions(step.loading, solution)
        springs = sheet.k * solution.x[: len(sheet.k)]
        net = applied._replace(
            distributed=applied.distributed - springs,
            force=applied.force.copy(),
            couple=applied.couple.copy(),
        )
        beyond = solution.force[len(solution.force) - 2 * len(sheet.ends) :].reshape(-1, 2)
        for (i, way), (force, couple) in zip(sheet.ends, beyond, strict=True):
            at = i + int(i + 1 < len(springs) and frame.mesh.x[i + 1] == frame.mesh.x[i])
            net.force[at] -= force + way * sheet.rate(i) * couple
            net.couple[at] -= couple
        both = statics(line, net, u)

        # The beam and the sheet bend alike, so they share the moment by stiffness.
        slope, normal = interpolate(line.slopes, u), applied.normal
        layer = line.shear_layer[frame.mesh.element]
        share, curvature = frame.EI / (frame.EI + sheet.bending), both.moment / (frame.EI + sheet.bending)
        own = both._replace(
            shear=share * (both.shear + (normal - layer) * slope) - normal * slope, moment=share * both.moment
        )
        cells, sway = frame.mesh.cells, normal * curvature
        steps = np.zeros(len(normal))
        steps[cells[:, None] + np.arange(3)] = (
            (normal[cells + 2] - normal[cells]) / (frame.mesh.x[cells + 2] - frame.mesh.x[cells])
        )[:, None]
        reaction = springs + sheet.shear * curvature + (1 - share) * (net.distributed + sway - steps * slope)

        # Whatever else jumps in the beam's diagrams is a concentrated reaction.
        jumps = np.flatnonzero(np.diff(frame.mesh.x) == 0) + 1
        after, at = np.array([0, *jumps, len(normal)]), np.array([0, *jumps, len(normal) - 1])
        force = np.diff(own.shear, prepend=0.0, append=0.0)[after] + applied.force[at]
        couple = np.diff(own.moment, prepend=0.0, append=0.0)[after] - applied.couple[at]
        noise = 1e-7 * (np.abs(springs) @ frame.mesh.weight + np.abs(applied.force).sum())
        force, couple = force * (np.abs(force) > noise), couple * (np.abs(couple) > noise * frame.mesh.x[-1])
        concentrated = [
            ContactForce(x=float(x), force=float(f) + 0.0, moment=float(c) + 0.0)
            for x, f, c in zip(frame.mesh.x[at], force, couple, strict=True)
            if f or c
        ]
        total = solution.force[len(step.springs.point) :].sum() - beyond[:, 1].sum()
        total += sum(way * sheet.rate(i) * c for (i, way), c in zip(sheet.ends, beyond[:, 1], strict=True))
        state = State(solution, own, reaction / frame.width, total, (), concentrated)
        return state, sheet.roughness(line, u, 0) if sheet.shear.all(where=sheet.k > 0) else 0.0

    def _pulled(self, state: State) -> float | None:
        """A place where soil with no tension would have to pull."""
        noise = 1e-7 * np.abs(state.pressure).max()
        for soil in self.soils:
            start, end = span = self.frame.model._span(soil)
            stations = self.frame.stations(span)
            places = list(self.frame.mesh.x[stations][state.pressure[stations] < -noise])
            places += [c.x for c in state.contact_forces if c.force < 0 or c.moment]
            if not soil.tension and (places := [x for x in places if start - 1e-6 <= x <= end + 1e-6]):
                return places[0]
        return None

    def _layered(self, sheet: Sheet, step: Step, supports: Supports, u: Floats) -> tuple[State, float]:
        from fembeam.analysis.beam.lines import JoinedLines

        frame, beam, (ground, rows) = self.frame, self.beam, sheet.alone()
        count, stations, covered = len(step.action), len(frame.mesh.x), slice(sheet.first, sheet.last + 1)
        below = np.clip(np.arange(stations) - sheet.first, 0, sheet.last - sheet.first)
        between = (
            np.hstack([beam.points.dofs[:stations], ground.points.dofs[below] + len(u)]),
            np.hstack([beam.points.shape[:stations], -ground.points.shape[below]]),
        )
        between[0][sheet.k == 0], between[1][sheet.k == 0] = 0, 0.0
        points = stack_points(beam.points, between, (ground.points.dofs + len(u), ground.points.shape))
        system, rows = JoinedLines([beam, ground], points), rows._replace(point=rows.point + count + stations)
        whole = np.append(u, np.zeros(len(ground.fixed)))
        load, iterations = spread(beam.points, step.action, len(whole)), 0

        # Rigid contact is stiffened by steps, or the edge of the lift-off would move one station at a time.
        cell = np.diff(ground.mesh.nodes).max()
        soft = sheet.k.max() / frame.width[0]
        rigid = RIGID * (sheet.k + sheet.shear / cell**2 + sheet.bending / cell**4).max() / frame.width[0]
        for k in [0.0] if self.upper else np.geomspace(soft, rigid, math.ceil(math.log10(rigid / soft)) + 1):
            contacts = self.upper or self._contacts(k)
            springs = join_rows([step.springs, rows, *(soil.rows() for soil in contacts)])
            solution = equilibrate(system, points, springs, load, whole, system.convex)
            iterations += solution.iterations
            check_solution(solution)
        u[:] = whole[: len(u)]

        pressure, zones = np.zeros(stations), []
        for soil in contacts:
            pressure[soil.point - count] = soil.pressure(solution.x)
            zones += contact_zones(soil, solution.x, frame.mesh.x[soil.point - count])
            soil.commit(solution.x)
        area = frame.mesh.weight * frame.width
        total, net = pressure @ area, supports.with_reactions(step.loading, solution)
        force = np.zeros(stations) if self.upper else _concentrate(frame, pressure)
        net.distributed[:] -= pressure * frame.width
        net.force[:] -= force
        concentrated = [
            ContactForce(x=float(frame.mesh.x[i]), force=float(force[i]), moment=0.0)
            for i in np.flatnonzero(force)
        ]
        state = State(
            solution._replace(iterations=iterations),
            statics(beam, net, u),
            pressure,
            total,
            zones,
            concentrated,
        )
        roughness = (
            sheet.roughness(ground, whole[len(u) :], sheet.first) if sheet.shear[covered].all() else 0.0
        )
        return state, roughness


def _concentrate(frame: Frame, pressure: Floats) -> Floats:
    """Take out of `pressure`, and return by station, the forces that rigid contact gathers at the marks."""
    x, area, force = frame.mesh.x, frame.mesh.weight * frame.width, np.zeros(len(pressure))
    second = np.flatnonzero(np.diff(x) == 0) + 1
    sides = [(0, 0, 1), (len(x) - 1, len(x) - 1, -1)]
    sides += [side for i in second for side in ((i - 1, i, -1), (i, i, 1))]
    for station, at, inward in sides:
        beside = pressure[station + inward]
        if abs(pressure[station]) > 1.5 * abs(beside):
            force[at] += (pressure[station] - beside) * area[station]
            pressure[station] = beside
    return force
