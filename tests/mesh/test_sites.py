"""Point location and quadrature, against shapely's areas and centroids."""

import numpy as np
import pytest
import shapely

from fembeam.mesh.generate import generate
from fembeam.mesh.locate import locate
from fembeam.mesh.plan import Plan
from fembeam.mesh.quadrature import along_line, over_cells, over_polygon
from fembeam.mesh.surface import Surface

SLAB = shapely.box(0, 0, 10, 6)


@pytest.fixture(params=["grid", "triangles", "distorted and mixed", "survey"])
def meshed(request):
    """A mesh of SLAB, and where its origin is."""
    origin = np.array([1e6, -2e6] if request.param == "survey" else [0.0, 0.0])
    mesh = generate(Plan(size=0.5, outline=SLAB.exterior.coords[:-1], triangles=request.param == "triangles"))
    if request.param in ("grid", "triangles"):
        return mesh, origin
    shift = np.random.default_rng(1).uniform(-0.11, 0.11, mesh.nodes.shape)
    shift[mesh.boundary] = 0
    halves = np.vstack([mesh.quads[::3, [0, 1, 2]], mesh.quads[::3, [0, 2, 3]]])
    return Surface(mesh.nodes + shift + origin, halves, np.delete(mesh.quads, np.s_[::3], axis=0)), origin


def resultant(mesh, origin, sites, pressure=1.0):
    """The force on the nodes and its centre."""
    forces = np.bincount(sites.nodes.ravel(), (sites.shape * (sites.weight * pressure)[:, None]).ravel())
    return forces.sum(), *(forces @ (mesh.nodes[: len(forces)] - origin) / forces.sum())


@pytest.mark.parametrize("count", [20, 20_000])
def test_located_points_are_in_their_cells(meshed, count):
    mesh, origin = meshed
    points = np.vstack([np.random.default_rng(0).uniform([0, 0], [10, 6], (count, 2)) + origin, mesh.nodes])
    sites = locate(mesh, points)
    assert sites.shape.min() > -1e-8
    found = np.einsum("pn,pnx->px", sites.shape, mesh.nodes[sites.nodes] - origin)
    np.testing.assert_allclose(found, points - origin, rtol=0, atol=1e-9)


def test_a_point_off_the_mesh_is_not_found_unless_it_is_only_rounded(meshed):
    mesh, origin = meshed
    sites = locate(mesh, np.array([[10.05, 3], [-4, -4], [10.001, 3.1]]) + origin)
    assert (sites.cell >= 0).tolist() == [False, False, True]
    assert sites.shape.sum(axis=1) == pytest.approx([0, 0, 1])


@pytest.mark.parametrize(
    "polygon",
    [
        [[1, 1], [2.5, 1], [2.5, 2], [1, 2]],
        [[3.3001, 2.2], [3.3001, 2.2001], [3.3, 2.2001], [3.3, 2.2]],
        [[1.1, 0.7], [8.2, 1.3], [4.4, 2.1], [7.7, 5.3], [0.9, 4.2]],
        [[8, 4], [12, 3], [11, 8]],
    ],
)
def test_a_patch_is_exact_in_force_and_moment(meshed, polygon):
    mesh, origin = meshed
    polygon = np.array(polygon) + origin
    part = shapely.Polygon(polygon - origin) & SLAB
    force, *centre = resultant(mesh, origin, over_polygon(mesh, polygon))
    assert force == pytest.approx(part.area, rel=1e-9)
    assert centre == pytest.approx(part.centroid.coords[0], abs=1e-8)


def test_a_triangular_pressure_acts_at_two_thirds(meshed):
    mesh, origin = meshed
    for sites in (over_cells(mesh), over_polygon(mesh, np.array(SLAB.exterior.coords) + origin)):
        found = resultant(mesh, origin, sites, sites.xy[:, 0] - origin[0])
        assert found == pytest.approx((300, 20 / 3, 3), rel=1e-9)


@pytest.mark.parametrize(
    "line",
    [
        [[0, 3], [10, 3]],
        [[0, 0], [10, 0], [10, 6]],
        [[0, 0], [6, 6]],
        [[1.23, 0.4], [1.23, 0.4], [8.8, 5.1], [9.1, 5.2]],
        [[-3, 2.2], [14, 2.2]],
    ],
)
def test_a_line_is_counted_once_wherever_it_runs(meshed, line):
    mesh, origin = meshed
    part = shapely.LineString(line) & SLAB
    found = resultant(mesh, origin, along_line(mesh, np.array(line) + origin))
    assert found == pytest.approx((part.length, *part.centroid.coords[0]), rel=1e-9, abs=1e-9)


def test_what_is_wholly_off_the_mesh(meshed):
    mesh, origin = meshed
    away = np.array([[20, 0], [21, 0], [21, 1]]) + origin
    assert len(over_polygon(mesh, away).weight) == len(along_line(mesh, away).weight) == 0
