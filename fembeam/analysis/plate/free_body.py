"""The shear and the moment across a cut, from the equilibrium of the cells that it crosses.

Averaged shears round off the peak at a column's face, so their integral can be far too low. The forces with
which the crossed cells hold their nodes on the right balance all that acts beyond them. What acts within
those cells was shared between their nodes, and is moved back here to the side of the cut that it is on.
"""

import numpy as np

from fembeam._arrays import Bools, Floats, Ints
from fembeam.analysis.plate.body import by_shape
from fembeam.analysis.plate.loading import Part, clipped, edges_under, surround
from fembeam.analysis.plate.recovery import Recovery
from fembeam.analysis.plate.stages import Analysis
from fembeam.fem.plate import plate_matrices, unknowns
from fembeam.mesh.locate import Sites, locate
from fembeam.mesh.quadrature import along_line, on_segments, over_polygon
from fembeam.mesh.surface import Surface, edge_keys, no_rows


class FreeBody:
    """The slab to the right of a cut. `cells` are those of the mesh that the cut crosses from side to side.

    A pair is a downward force on that body, and its moment about the cut.
    """

    def __init__(self, analysis: Analysis, recovery: Recovery, start: Floats, end: Floats) -> None:
        self.analysis, self.origin, self.start = analysis, recovery.origin, start
        body, mesh, length = analysis.body, recovery.mesh, np.hypot(*(end - start))
        along = (end - start) / length
        self.normal = along[::-1] * [1, -1]
        # What lies on the cut is to its left, unless that would leave no slab to its right.
        for self.shift in (5 * mesh.tolerance, -5 * mesh.tolerance):
            sides = np.flatnonzero(np.diff(self._right(mesh.nodes)[mesh.sides], axis=1))
            reach = (self._crossings(mesh.nodes[mesh.sides[sides]]) - start) @ along
            within = (abs(reach - length / 2) <= length / 2 + 50 * mesh.tolerance).reshape(-1, 2).all(axis=1)
            sides = sides[within.repeat(2)]
            if np.ptp(reach.reshape(-1, 2)[within], axis=1).sum() > 100 * mesh.tolerance:
                break
        self.cells = body.corner_cell[sides[::2]]
        if not len(sides):
            return
        split = len(mesh.triangles)
        triangles, quads = self.cells[self.cells < split], self.cells[self.cells >= split] - split
        self.strip = Surface(mesh.nodes, mesh.triangles[triangles], mesh.quads[quads])

        held = [rib.edges for rib in body.ribs] + [support.edges for support in analysis.supports.items]
        keys = self._keys(mesh.sides[sides])
        unique, count = np.unique(keys, return_counts=True)
        inner_ends = np.setdiff1d(unique[count == 1], edge_keys(body.mesh.boundary, len(body.mesh.nodes)))
        self.open = np.union1d(inner_ends, edge_keys(np.vstack([no_rows(2), *held]), len(body.mesh.nodes)))
        """The sides through which a rib, a support or the rest of the slab acts on the crossed cells."""
        opened = np.flatnonzero(np.isin(keys, self.open))
        self._open_cells, self._open_sides = opened // 2, mesh.sides[sides[opened]]
        self._base = self._over(surround(self.strip.corners.reshape(-1, 2)))
        self._loads = [sum(map(self._load, load.parts), np.zeros(2)) for load in analysis.loads]

    def totals(self, stage: int, u: Floats, x: Floats, fields: dict[str, Floats], pressure: Floats) -> Floats:
        """The shear and the sagging moment. `pressure` is by node, with any line load of the soil's."""
        if not len(self.cells):
            return np.zeros(2)
        analysis, body, piles = self.analysis, self.analysis.body, self.analysis.piles
        pair = self._held(body.deformation(u))
        pair += np.reshape(self._loads, (-1, 2)).T @ [acting[stage] for acting in analysis.acting]
        weight = (body.of_cells("unit_weight") * body.of_cells("thickness"))[self.cells]
        pair += (weight[self._base.cell] - _at(self._base, pressure)) @ self._missed(self._base)
        pair -= piles.forces(stage, x) @ self._missed(locate(self.strip, np.column_stack([piles.x, piles.y])))
        return (pair + self._through_sides(fields)) * [1, -1]

    def _right(self, xy: Floats) -> Bools:
        return (xy - self.start) @ self.normal > self.shift

    def _pairs(self, xy: Floats) -> Floats:
        """[..., 2] the pair of a unit force at each point."""
        arm = (xy - self.start) @ self.normal
        return np.stack([np.ones(arm.shape), arm], axis=-1) * self._right(xy)[..., None]

    def _missed(self, sites: Sites) -> Floats:
        """[p, 2] the pair of a unit load on each site, less that of its shares at the nodes."""
        # A site just outside the crossed cells is found in one, and has no share across it.
        shape = np.maximum(sites.shape, 0.0)
        shape /= np.maximum(shape.sum(axis=1, keepdims=True), 1.0)
        shared = np.einsum("pn,pnk->pk", shape, self._pairs(self.strip.nodes[sites.nodes]))
        return (self._pairs(sites.xy) - shared) * (sites.weight * (sites.cell >= 0))[:, None]

    def _crossings(self, ends: Floats) -> Floats:
        """Where each of the segments [e, 2, 2] meets the cut's line."""
        first, last = ((ends - self.start) @ self.normal - self.shift).T
        return ends[:, 0] + (ends[:, 1] - ends[:, 0]) * (first / (first - last))[:, None]

    def _keys(self, edges: Ints) -> Ints:
        return edge_keys(self.origin[edges], len(self.analysis.body.mesh.nodes))

    def _held(self, u: Floats) -> Floats:
        """The pair of the forces that deform the crossed cells."""
        pair, nodes = np.zeros(2), self.strip.nodes
        for cells, span in by_shape(self.strip):
            matrices = plate_matrices(nodes, cells, self.analysis.body.properties[self.cells[span]])
            forces = (matrices @ u[unknowns(self.origin[cells])][:, :, None]).reshape(-1, 3)
            pairs = self._pairs(nodes[cells.ravel()])
            pair += forces[:, 0] @ pairs + [0.0, forces[:, 1:] @ self.normal @ pairs[:, 0]]
        return pair

    def _through_sides(self, fields: dict[str, Floats]) -> Floats:
        """The pair that the nodes miss of the shear and the moments on the open sides."""
        cell, edges = self._open_cells, self._open_sides
        ends = self.strip.nodes[edges]
        middle, run = self._crossings(ends), ends[:, 1] - ends[:, 0]
        lengths = np.hypot(*run.T)
        along = run / lengths[:, None]
        outward = along[:, ::-1] * [1, -1]
        shear = np.column_stack([fields["qx"], fields["qy"]])
        moment = np.column_stack([fields[name] for name in ("mx", "mxy", "mxy", "my")]).reshape(-1, 2, 2)

        pair, normal = np.zeros(2), outward.repeat(2, axis=0)
        for end in (0, 1):
            sites = on_segments(self.strip, cell, ends[:, end], middle)
            missed = self._missed(sites)
            pair += (_at(sites, shear) * normal).sum(axis=1) @ missed
            pair[1] -= (_at(sites, moment) @ self.normal * normal).sum(axis=1) @ missed[:, 0]

        # A thin cell's side bends to follow its nodes, which turns its twisting moment into forces on them.
        pairs = self._pairs(ends)
        bent = pairs[:, 1] - pairs[:, 0] - np.outer(run @ self.normal, [0.0, 0.5])
        bent /= 1 + 12 * self.analysis.body.properties[self.cells[cell], 2:] / lengths[:, None] ** 2
        return pair + np.einsum("ei,eij,ej->e", outward, moment[edges].mean(axis=1), along) @ bent

    def _over(self, ring: Floats) -> Sites:
        """A rule for a polygon that does not straddle the cut."""
        point = self.start + self.shift * self.normal
        halves = [clipped(ring, point, sense * self.normal) for sense in (1, -1)]
        rules = [over_polygon(self.strip, half) for half in halves if len(half) > 2]
        return Sites(*map(np.concatenate, zip(*rules, strict=True)))

    def _load(self, part: Part) -> Floats:
        """The pair that sharing a load between the nodes misses."""
        arms = (part.corners - self.start) @ self.normal
        reach = (self.strip.corners - self.start) @ self.normal
        if arms.min() > reach.max() or arms.max() < reach.min():
            return np.zeros(2)
        if len(part.corners) == 1:
            sites = locate(self.strip, part.corners)
        elif len(part.corners) == 2:
            crosses = np.diff(self._right(part.corners)).any()
            middle = self._crossings(part.corners[None]) if crosses else np.zeros((0, 2))
            sites = along_line(self.strip, np.insert(part.corners, 1, middle, axis=0))
            # On an open side, the slab's own shear already holds the load.
            on_edge, edges = edges_under(sites)
            sites.weight[np.flatnonzero(on_edge)[np.isin(self._keys(edges), self.open)]] = 0.0
        else:
            sites = self._over(part.corners)
            if part.cells is not None:
                sites.weight[~np.isin(self.cells, part.cells)[sites.cell]] = 0.0
        force, moment = part.intensity(sites.xy) @ self._missed(sites)
        return np.array([0.0, force * self.normal[part.unknown - 1]] if part.unknown else [force, moment])


def _at(sites: Sites, field: Floats) -> Floats:
    return np.einsum("pn,pn...->p...", sites.shape, field[sites.nodes])
