"""Loads as nodal forces that do the same work. They keep their force and moment wherever they fall."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fembeam._arrays import Floats, Ints
from fembeam.analysis.plate import geometry
from fembeam.errors import InputError, Problem
from fembeam.mesh.locate import SLACK, Sites
from fembeam.mesh.quadrature import along_line, over_cells, over_polygon
from fembeam.mesh.surface import Surface, cross, no_rows, place, signed_area
from fembeam.model.plate.loads import PlateLoad

# A load may miss the plate by this share of its area or length: drawings are rounded.
_OVERHANG = 1e-3


class Nodal(NamedTuple):
    """`values` at the unknowns `dofs`, each listed once."""

    dofs: Ints
    values: Floats


def loaded_edges(mesh: Surface, where: str, load: PlateLoad) -> Ints:
    """The edges of cells that a line load runs along. The shear jumps across them."""
    if load.line_force is None or not len(mesh.cells):
        return no_rows(2)
    if load.along is None:
        return geometry.edges_of(mesh, where, load)
    sites = along_line(mesh, load.along)
    shares = sites.shape > 1e-6
    on_edge = shares.sum(axis=1) == 2
    return sites.nodes[on_edge][shares[on_edge]].reshape(-1, 2)


def nodal_load(mesh: Surface, where: str, load: PlateLoad, notes: list[str]) -> Nodal:
    """One [[load]] table."""
    if load.pressure is not None:
        parts = [_pressure(mesh, where, load, notes)]
    elif load.line_force is not None:
        parts = [_line(mesh, where, load)]
    else:
        parts = list(_columns(mesh, where, load))
    dofs, values = (np.concatenate([part[i].ravel() for part in parts]) for i in (0, 1))
    total = np.bincount(dofs, values)
    return Nodal(np.flatnonzero(total), total[total != 0])


def _at(sites: Sites, intensity: float | Floats, unknown: int = 0) -> Nodal:
    return Nodal(3 * sites.nodes + unknown, sites.shape * (sites.weight * intensity)[:, None])


def _columns(mesh: Surface, where: str, load: PlateLoad) -> Iterator[Nodal]:
    centres = geometry.points_of(mesh, where, load)
    force, moment = load.force or 0.0, np.array(load.moment or (0.0, 0.0))
    if load.size is None:
        sites = geometry.sites_at(mesh, f"{where}.at", centres)
        yield from (_at(sites, value, unknown) for unknown, value in enumerate((force, *moment)))
        return
    area = load.size[0] * load.size[1]
    for centre, corners in zip(centres, geometry.patch_corners(load, centres), strict=True):
        sites = over_polygon(mesh, corners)
        covered = sites.weight.sum()
        if covered < (1 - _OVERHANG) * area:
            message = (
                f"{1 - covered / area:.1%} of the patch at {place(centre)} is off the plate or in a hole"
            )
            raise InputError(Problem(f"{where}.at", f"{message}; move it, or give a smaller size"))
        # The linear pressure with this force and this moment about the column.
        basis = np.column_stack([np.ones(len(sites.xy)), sites.xy - centre])
        yield _at(sites, basis @ np.linalg.solve((basis.T * sites.weight) @ basis, [force, *moment]))


def _line(mesh: Surface, where: str, load: PlateLoad) -> Nodal:
    first, last = np.broadcast_to(load.line_force, 2)  # type: ignore[arg-type]
    if load.along is None or not len(mesh.cells):
        edges = geometry.edges_of(mesh, where, load) if load.group else None
        edges = geometry.edges_along(mesh, f"{where}.along", load.along or ()) if edges is None else edges
        lengths = np.hypot(*(mesh.nodes[edges[:, 1]] - mesh.nodes[edges[:, 0]]).T)
        values = first + (last - first) * np.append(0.0, np.cumsum(lengths)) / lengths.sum()
        ends = np.column_stack([values[:-1], values[1:]])
        return Nodal(3 * edges, ends @ [[2, 1], [1, 2]] * lengths[:, None] / 6)
    line = np.array(load.along)
    lengths = np.hypot(*np.diff(line, axis=0).T)
    parts = []
    for i in np.flatnonzero(lengths):
        sites = along_line(mesh, line[i : i + 2])
        if (covered := sites.weight.sum()) < (1 - _OVERHANG) * lengths[i]:
            message = (
                f"{lengths[i] - covered:.3g} m of the line from {place(line[i])} to {place(line[i + 1])}"
            )
            raise InputError(
                Problem(f"{where}.along", f"{message} is off the plate or in a hole; shorten it")
            )
        share = (lengths[:i].sum() + np.hypot(*(sites.xy - line[i]).T)) / lengths.sum()
        parts.append(_at(sites, (first + (last - first) * share) * lengths[i] / covered))
    return Nodal(*map(np.concatenate, zip(*parts, strict=True)))


def _pressure(mesh: Surface, where: str, load: PlateLoad, notes: list[str]) -> Nodal:
    ring = None
    if load.outline is not None:
        ring = np.array(load.outline)
        _check_ring(f"{where}.outline", ring)
        sites, area = over_polygon(mesh, ring), abs(signed_area(ring))
        if (covered := sites.weight.sum()) <= _OVERHANG * min(area, mesh.areas.min()):
            raise InputError(Problem(f"{where}.outline", "lies off the plate; check its coordinates"))
        if covered < (1 - _OVERHANG) * area:
            notes.append(
                f"{where}.outline: {area - covered:.4g} of its {area:.4g} m² is off the plate or in a hole, "
                "and is not loaded"
            )
    else:
        sites = over_cells(mesh, geometry.cells_of(mesh, where, load, notes) if load.group else None)
    if not isinstance(load.pressure, tuple):
        return _at(sites, load.pressure or 0.0)

    start, end = np.array(load.between)
    rate = (end - start) / ((end - start) ** 2).sum()
    if abs((mesh.nodes[sites.nodes] - start) @ rate - 0.5).max() > 0.5 + 1e-9:
        low, high = mesh.nodes.min(axis=0), mesh.nodes.max(axis=0)
        box = np.array([low, [high[0], low[1]], high, [low[0], high[1]]])
        band = _clipped(_clipped(box if ring is None else ring, start, rate), end, -rate)
        inside = over_polygon(mesh, band) if len(band) > 2 else None
        if inside is not None:
            inside = inside._replace(weight=inside.weight * np.isin(inside.cell, sites.cell))
        if inside is None or inside.weight.sum() <= SLACK * mesh.areas.min():
            raise InputError(Problem(f"{where}.between", "none of the loaded area lies between these points"))
        sites = inside
    first, last = load.pressure
    return _at(sites, first + (last - first) * ((sites.xy - start) @ rate))


def _check_ring(key: str, ring: Floats) -> None:
    """Refuse a polygon that crosses itself. A convex quadrilateral passes without loading shapely."""
    sides = np.roll(ring, -1, axis=0) - ring
    turns = cross(sides, np.roll(sides, -1, axis=0))
    if len(ring) > 4 or not (np.all(turns > 0) or np.all(turns < 0)):
        geometry.simple_polygon(key, ring)


def _clipped(ring: Floats, point: Floats, normal: Floats) -> Floats:
    """The part of a polygon on the side of `point` that `normal` faces."""
    height = (ring - point) @ normal
    kept = []
    for a, b, here, there in zip(ring, np.roll(ring, -1, axis=0), height, np.roll(height, -1), strict=True):
        if here >= 0:
            kept.append(a)
        if here * there < 0:
            kept.append(a + (b - a) * here / (here - there))
    return np.array(kept).reshape(-1, 2)
