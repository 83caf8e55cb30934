"""Slabs on rigid supports, against Navier's series and Timoshenko's closed forms."""

import numpy as np
import pytest

from fembeam import analytic
from tests.plate.plates import box, circle, last, probed, probes, rigidity, solve

SIMPLE = [{"name": "edge", "kind": "simple", "edges": "all"}]
CLAMPED = [{"name": "edge", "kind": "clamped", "edges": "all"}]
THIN = {"thickness": 0.1, "E": 30e6, "nu": 0.3, "theory": "thin"}
STRIP = {"thickness": 0.4, "E": 30e6, "nu": 0.0}


def navier_errors(thickness, size, cells):
    """Root-mean-square errors of settlement and of the moments, as shares of their peaks."""
    slab = {"thickness": thickness, "E": 30e6, "nu": 0.3}
    result = solve(box(8, 6), size, slab, cells, support=SIMPLE, load=[{"pressure": 10.0}])
    inner = np.setdiff1d(np.arange(len(result.mesh.nodes)), result.mesh.boundary)[::3]
    exact = analytic.navier_plate(*result.mesh.nodes[inner].T, size=(8, 6), pressure=10.0, thick=True, **slab)
    fields = result.stages[0].fields
    return np.array(
        [
            np.sqrt(np.mean((fields[name][inner] - v) ** 2)) / abs(v).max()
            for name, v in exact._asdict().items()
        ]
    )


@pytest.mark.parametrize("cells", ["auto", "triangles"])
@pytest.mark.parametrize("ratio", [5, 10, 100, 1000, 10_000])
def test_no_locking_from_thick_to_very_thin(ratio, cells):
    assert navier_errors(6 / ratio, 0.25, cells).max() < 0.003


@pytest.mark.parametrize(("cells", "least"), [("auto", 1.7), ("triangles", 1.4)])
@pytest.mark.parametrize("thickness", [0.006, 1.2])
def test_orders_of_convergence(thickness, cells, least):
    settlement, *moments = (
        np.log2(navier_errors(thickness, 0.5, cells) / navier_errors(thickness, 0.125, cells)) / 2
    )
    assert 1.85 < settlement < 2.2
    assert all(least < order < 2.3 for order in moments)


@pytest.mark.parametrize("cells", ["auto", "triangles"])
@pytest.mark.parametrize("thickness", [0.006, 0.3, 1.2])
def test_shear_up_to_the_support(thickness, cells):
    """Lévy's series for the shear of a simply supported rectangle, on its centre line."""
    y = np.array([0.0, 1.0, 2.0])
    m = np.arange(1, 200, 2)[:, None]
    wave = m * np.pi / 8
    exact = (40 / (m * np.pi * wave) * np.sin(wave * 4) * np.sinh(wave * (3 - y)) / np.cosh(wave * 3)).sum(0)
    slab = {"thickness": thickness, "E": 30e6, "nu": 0.3}
    at = probes(*((4, value) for value in y))
    stage = last(box(8, 6), 0.2, slab, cells, support=SIMPLE, load=[{"pressure": 10.0}], probe=at)
    np.testing.assert_allclose(probed(stage, "qy"), exact, atol=0.03 * exact[0])


def test_clamped_square():
    """Timoshenko and Woinowsky-Krieger's coefficients, with ν = 0.3."""
    stage = last(
        box(4, 4), 0.1, THIN, support=CLAMPED, load=[{"pressure": 1.0}], probe=probes((2, 2), (0, 2))
    )
    assert stage.summary.max_settlement == pytest.approx(0.001265 * 4**4 / rigidity(**THIN), rel=0.004)
    np.testing.assert_allclose(probed(stage, "mx") / 16, [0.0229, -0.0513], rtol=0.004)
    assert stage.supports[0].force == pytest.approx(16.0, rel=1e-9)


@pytest.mark.parametrize(
    ("support", "settlement", "moment"), [(SIMPLE, 5.3 / 1.3 / 64, 3.3 / 16), (CLAMPED, 1 / 64, 1.3 / 16)]
)
def test_a_polygon_stands_for_a_circle_without_being_clamped_by_its_corners(support, settlement, moment):
    stage = last(circle(2, 96), 0.135, THIN, support=support, load=[{"pressure": 1.0}], probe=probes((0, 0)))
    assert stage.summary.max_settlement == pytest.approx(settlement * 2**4 / rigidity(**THIN), rel=0.005)
    assert stage.probes["0"]["mx"] == pytest.approx(moment * 4, rel=0.005)


def test_a_coarse_polygon_with_fine_cells_earns_a_warning():
    def warned(corners):
        return any("polygon" in w for w in solve(circle(2, corners), 0.27, THIN, support=SIMPLE).warnings)

    assert [warned(corners) for corners in (6, 20, 48)] == [False, True, False]


@pytest.mark.parametrize("support", [SIMPLE, [{"kind": "simple", "edges": [i]} for i in (1, 2, 3)]])
def test_equilateral_triangle_on_skew_supports(support):
    """Of height a: w = q a⁴ / 972 D and m = (1 + ν) q a² / 54 at the centroid."""
    stage = last(circle(2, 3), 0.06, THIN, support=support, load=[{"pressure": 1.0}], probe=probes((0, 0)))
    assert stage.probes["0"]["settlement"] == pytest.approx(3**4 / 972 / rigidity(**THIN), rel=0.004)
    assert stage.probes["0"]["m1"] == pytest.approx(1.3 * 9 / 54, rel=0.004)
    assert stage.summary.support_force == pytest.approx(3 * np.sqrt(3), rel=1e-8)


def test_a_retaining_plate_under_earth_pressure_is_a_cantilever():
    earth = {"pressure": [5.0, 35.0], "between": [[0, 4], [0, 0]]}
    base = {"name": "base", "kind": "clamped", "edges": [1]}
    cut = {"name": "base", "along": [[-1, 0], [3, 0]]}
    stage = last(box(2, 4), 0.125, STRIP, support=[base], load=[earth], cut=[cut], probe=probes((1, 0)))
    force, moment = 5 * 4 + 30 * 4 / 2, 5 * 4**2 / 2 + 30 * 4**2 / 6
    bending = (5 / 8 + 30 / 30) * 4**4 / rigidity(**STRIP)
    assert stage.summary.max_settlement == pytest.approx(bending + moment / (5 / 6 * 15e6 * 0.4), rel=1e-3)
    assert stage.probes["0"]["my"] == pytest.approx(-moment, rel=1e-3)
    assert stage.probes["0"]["qy"] == pytest.approx(force, rel=2e-3)
    assert (stage.supports[0].force, stage.supports[0].moment_y) == pytest.approx((2 * force, 2 * moment))
    assert stage.cuts["base"].total_moment == pytest.approx(-2 * moment, rel=1e-6)
    assert stage.cuts["base"].total_shear == pytest.approx(-2 * force, rel=2e-3)


def test_shear_keeps_both_sides_of_an_inner_support():
    """Two equal spans: M = -q L² / 8 and V = ∓5 q L / 8 at the middle support."""
    supports = [{"kind": "simple", "along": [[x, 0], [x, 1]]} for x in (0, 5, 10)]
    cut = [{"name": "up", "along": [[5, 0], [5, 1]]}, {"name": "down", "along": [[5, 1], [5, 0]]}]
    stage = last(
        box(10, 1), 0.2, STRIP | {"theory": "thin"}, support=supports, load=[{"pressure": 8.0}], cut=cut
    )
    assert stage.summary.min_moment == pytest.approx(-25, rel=0.002)
    assert (stage.fields["qx"].min(), stage.fields["qx"].max()) == pytest.approx((-25, 25), rel=0.002)
    for section in stage.cuts.values():
        np.testing.assert_allclose(section.qn, 25, rtol=0.002)
    assert [support.force for support in stage.supports] == pytest.approx([15, 50, 15], rel=0.002)


def test_a_stepped_slab_reports_both_sides_of_the_step():
    """A cantilever with a tip moment, so the curvature of each part is M / D."""
    zone = {"outline": box(2, 1), "thickness": 0.8}
    loads = [{"moment": [2.5, 0], "at": [[5, y] for y in (0, 0.5, 0.5, 1)]}]
    result = solve(
        box(5, 1), 0.5, STRIP, zone=[zone], support=[{"kind": "clamped", "edges": [4]}], load=loads
    )
    stage, D = result.stages[0], rigidity(**STRIP)
    assert stage.summary.max_settlement == pytest.approx(10 * (2 * 4 / (8 * D) + 3**2 / 2 / D), rel=1e-9)
    np.testing.assert_allclose(stage.fields["mx"], -10, rtol=1e-8)
    assert np.sum(result.mesh.nodes[:, 0] == 2) == 2 * 3
    assert sorted(set(result.cell_fields["thickness"])) == [0.4, 0.8]


def test_a_rib_shares_the_moment_with_the_slab_by_stiffness():
    D = rigidity(**STRIP)
    ribs = [{"along": [[0, y], [8, y]], "EI": 1.5 * D, "GJ": 0.0, "weight": 3.0} for y in (0, 1)]
    stage = last(
        box(8, 1),
        0.25,
        STRIP | {"theory": "thin"},
        rib=ribs,
        support=[{"kind": "simple", "edges": [2, 4]}],
        load=[{"pressure": 2.0}],
        cut=[{"name": "middle", "along": [[4, 0], [4, 1]]}],
    )
    assert stage.summary.max_settlement == pytest.approx(5 * 8 * 8**4 / 384 / (4 * D), rel=0.002)
    assert stage.cuts["middle"].total_moment == pytest.approx(64 / 4, rel=0.002)
    assert [rib.rib_moment.max() for rib in stage.ribs] == pytest.approx([64 * 3 / 8] * 2, rel=0.002)


def test_shear_keeps_both_sides_of_a_line_load():
    wall = {"line_force": 40.0, "along": [[1, 0], [1, 1]]}
    stage = last(box(4, 1), 0.25, STRIP, support=[{"kind": "simple", "edges": [2, 4]}], load=[wall])
    assert stage.summary.max_moment == pytest.approx(30.0)
    across = stage.fields["qx"]
    assert np.all(np.isclose(across, 30) | np.isclose(across, -10))
