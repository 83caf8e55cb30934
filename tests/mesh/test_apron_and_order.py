"""The soil round a plate against Bessel's closed forms, and the fill of the node order."""

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import splu, spsolve
from scipy.special import i0e, i1e, k0e, k1e

from fembeam.mesh.apron import apron
from fembeam.mesh.dissection import dissection_order
from fembeam.mesh.files.soundness import _check_overlaps
from fembeam.mesh.generate import generate
from fembeam.mesh.plan import Plan, Refinement
from fembeam.mesh.surface import Surface

COMB = [[0, 0], [12, 0], [14, 9], [9, 9], [9, 3], [8.9, 3], [8.9, 9], [6, 9], [4, 2], [2, 9], [0, 9]]
SQUARE = np.array([[0, 0], [8, 0], [8, 8], [0, 8]], float)


def circle(radius, count=96):
    angles = 2 * np.pi * np.arange(count) / count
    return radius * np.column_stack([np.cos(angles), np.sin(angles)])


def reactions(mesh, soil, decay):
    """On a plate that settles by 1, for k = 1 and G = decay². Linear triangles, with both diagonals."""
    parts = [soil.triangles, *(soil.quads[:, (np.arange(3) + shift) % 4] for shift in range(4))]
    cells = np.vstack(parts)
    share = np.where(np.arange(len(cells)) < len(soil.triangles), 1.0, 0.5)[:, None, None]
    area = Surface(soil.nodes, cells).areas[:, None, None]
    sides = soil.nodes[np.roll(cells, 1, axis=1)] - soil.nodes[np.roll(cells, -1, axis=1)]
    blocks = share * (decay**2 * sides @ sides.transpose(0, 2, 1) / (4 * area) + area * (1 + np.eye(3)) / 12)
    matrix = sparse.csr_array((blocks.ravel(), (cells.repeat(3, axis=1).ravel(), np.tile(cells, 3).ravel())))
    count, settlement = len(mesh.nodes), np.ones(len(soil.nodes))
    settlement[count:] = spsolve(matrix[count:, count:].tocsc(), -matrix[count:, :count].sum(axis=1))
    return (matrix @ settlement)[:count]


@pytest.mark.parametrize("decay", [0.01, 0.3, 2.0, 20.0])
def test_the_apron_gives_a_rigid_ring_its_edge_forces(decay):
    mesh = generate(Plan(size=0.4, outline=circle(5), holes=[circle(3)]))
    force = reactions(mesh, apron(mesh, decay), decay)
    outer = np.hypot(*mesh.nodes.T) > 4
    assert force[outer].sum() == pytest.approx(10 * np.pi * decay * k1e(5 / decay) / k0e(5 / decay), rel=0.01)
    assert force[~outer].sum() == pytest.approx(6 * np.pi * decay * i1e(3 / decay) / i0e(3 / decay), rel=0.01)


@pytest.mark.parametrize("decay", [1e-6, 0.02, 1.0, 300.0])
@pytest.mark.parametrize("shift", [0.0, 1e6])
def test_the_apron_fits_the_edge_without_gap_or_overlap(decay, shift):
    hole = np.array([[10, 1], [11, 1.2], [10.4, 2]])
    mesh = generate(Plan(size=0.6, outline=np.array(COMB) + shift, holes=[hole + shift]))
    soil = apron(mesh, decay)
    np.testing.assert_array_equal(soil.nodes[: len(mesh.nodes)], mesh.nodes)
    assert soil.areas.min() > 0
    both = Surface(soil.nodes, np.vstack([mesh.triangles, soil.triangles]), soil.quads)
    _check_overlaps(both)
    assert both.boundary.min() >= len(mesh.nodes)
    assert len(np.unique(both.cells)) == len(soil.nodes)


def test_the_apron_of_a_square_is_symmetric():
    mesh = generate(Plan(size=0.5, outline=SQUARE))
    force = reactions(mesh, apron(mesh, 1.3), 1.3).reshape(17, 17)
    for image in (force.T, force[::-1], force[:, ::-1]):
        np.testing.assert_allclose(image, force, rtol=1e-9)


def fill(meshes, order):
    cells = np.vstack([mesh.cells for mesh in meshes])
    links = sparse.csc_array(
        (np.ones(16 * len(cells)), (cells.repeat(4, 1).ravel(), np.tile(cells, 4).ravel()))
    )
    matrix = (links + 1000 * sparse.eye_array(links.shape[0])).tocsc()
    options = {"diag_pivot_thresh": 0.0, "options": {"SymmetricMode": True}}
    if order is None:
        return splu(matrix, "MMD_AT_PLUS_A", **options).L.nnz
    return splu(matrix[order][:, order], "NATURAL", **options).L.nnz


@pytest.mark.parametrize(
    ("plan", "decay"),
    [
        (Plan(size=0.08, outline=SQUARE), None),
        (Plan(size=0.1, outline=SQUARE), 1.0),
        (Plan(size=0.1, outline=COMB), None),
        (Plan(size=0.3, outline=COMB, refinements=[Refinement("points", [[4, 1]], 0.02, 0.7)]), None),
    ],
)
def test_dissection_fills_no_more_than_minimum_degree(plan, decay):
    mesh = generate(plan)
    meshes = [mesh, apron(mesh, decay)] if decay else [mesh]
    order = dissection_order(*meshes)
    np.testing.assert_array_equal(np.sort(order), np.arange(len(meshes[-1].nodes)))
    assert fill(meshes, order) < fill(meshes, None)


@pytest.mark.parametrize("plan", [Plan(size=9, outline=SQUARE[:3]), Plan(size=0.5, lines={"rib": COMB})])
def test_dissection_orders_tiny_meshes_and_grillages(plan):
    mesh = generate(plan)
    np.testing.assert_array_equal(np.sort(dissection_order(mesh)), np.arange(len(mesh.nodes)))
