"""A beam on elastic ground: a half-space, layers or a half-plane."""

import numpy as np

from fembeam._arrays import Floats
from fembeam.analysis.beam.bed import State, contact_zones, stack_points
from fembeam.analysis.beam.failure import check_mechanism, check_solution
from fembeam.analysis.beam.frame import Frame, Step, stage_line, statics
from fembeam.analysis.beam.lines import JoinedLines
from fembeam.analysis.beam.supports import Supports
from fembeam.analysis.foundation.constants import graded
from fembeam.analysis.foundation.continuum import ContinuumSystem, beam_ground
from fembeam.analysis.foundation.springs import SoilSprings, join_rows
from fembeam.fem.newton import equilibrate
from fembeam.fem.springs import spread
from fembeam.fem.statics import Diagrams


class ContinuumBed:
    """Each of the mesh's cells carries a uniform pressure, and follows the beam's mean displacement over it."""

    def __init__(self, frame: Frame) -> None:
        (soil,), mesh = frame.model.soil, frame.mesh
        self.frame, self.line = frame, frame.line()
        self.span = start, end = frame.model._span(soil)
        self.cells = mesh.cells[(start < mesh.x[mesh.cells + 1]) & (mesh.x[mesh.cells + 1] < end)]
        self.edges = np.append(mesh.x[self.cells], mesh.x[self.cells[-1] + 2])
        self.ground = beam_ground(soil, self.edges, frame.model.beam.width)
        self.derived = [self.ground.derived]

        dofs, shape = self.line.points
        three = self.cells[:, None] + np.arange(3)
        simpson = shape[three] * np.array([[1], [4], [1]]) / 6
        self.points = stack_points(self.line.points, (dofs[three].reshape(-1, 12), simpson.reshape(-1, 12)))
        along = (mesh.x[self.cells + 1] - start) / (end - start)
        limit = None if soil.limit is None else graded(soil.limit, along)
        point = len(dofs) + np.arange(len(self.cells))
        self.contact = SoilSprings(soil, point, self.ground.area, self.ground.k, limit)
        self._ground_unknowns = np.zeros(2 * len(self.cells))

    def solve(self, step: Step, supports: Supports, u: Floats) -> State:
        line, soil, rows = self.line, self.contact, self.contact.rows()
        stage_line(line, step)
        at_middles = rows._replace(point=self.cells[rows.point - soil.point[0]] + 1)
        check_mechanism(line, join_rows([step.springs, at_middles]), step.action)

        structure = JoinedLines([line], self.points)
        system = ContinuumSystem(structure, self.points, soil.point, self.ground.flexibility)
        whole = np.append(u, self._ground_unknowns)
        load = system.extend(spread(line.points, step.action, len(u)))
        springs = join_rows([step.springs, rows])
        if not structure.convex:
            system.test_stability()
        solution = equilibrate(system, system.points, springs, load, whole, structure.convex)
        check_solution(solution)
        u[:], self._ground_unknowns = whole[: len(u)], whole[len(u) :]

        pressure = soil.pressure(solution.x)
        zones = contact_zones(soil, solution.x, line.mesh.x[self.cells + 1], self.span)
        soil.commit(solution.x)
        loaded = statics(line, supports.with_reactions(step.loading, solution), u)
        force = pressure * soil.area
        return State(
            solution, self._with_soil(loaded, force), self._at_stations(pressure), force.sum(), zones
        )

    def _with_soil(self, loaded: Diagrams, force: Floats) -> Diagrams:
        x = self.frame.mesh.x
        shear = np.interp(x, self.edges, np.append(0.0, np.cumsum(force)))
        moment = np.append(0.0, np.cumsum(np.diff(x) * (shear[:-1] + shear[1:]) / 2))
        added = shear, moment, shear[-1], moment[-1]
        return Diagrams(*(first + second for first, second in zip(loaded, added, strict=True)))

    def _at_stations(self, pressure: Floats) -> Floats:
        """Where two cells meet, their mean by length, which keeps the integral."""
        weight = np.diff(self.edges)[:, None] * np.ones(3)
        three, count = (self.cells[:, None] + np.arange(3)).ravel(), len(self.frame.mesh.x)
        total = np.bincount(three, weight.ravel(), count)
        return np.bincount(three, (weight * pressure[:, None]).ravel(), count) / np.where(total > 0, total, 1)
