"""Ribs with no slab."""

import numpy as np
import pytest

from tests.plate.plates import box, circle, last, probes

BEAM = {"EI": 2e5, "GJ": 5e4}


def test_a_long_strip_is_hetenyis_beam():
    k, width = 2e4, 1.5
    wave = (k * width / (4 * BEAM["EI"])) ** 0.25
    stage = last(
        mesh={"size": 0.1},
        rib=[{"along": [[0, 0], [24, 32]], "width": width, **BEAM}],
        soil=[{"k": k, "tension": True}],
        load=[{"force": 500.0, "at": [12.03, 16.04]}],
    )
    assert stage.summary.max_settlement == pytest.approx(500 * wave / (2 * k * width), rel=1e-4)
    assert stage.ribs[0].rib_moment.max() == pytest.approx(500 / (4 * wave), rel=1e-3)
    assert abs(stage.ribs[0].rib_shear).max() == pytest.approx(250, rel=1e-3)


def test_crossed_beams_share_a_load_by_stiffness():
    stage = last(
        mesh={"size": 0.5},
        rib=[{"along": [[-2, 0], [2, 0]], **BEAM}, {"along": [[0, -4], [0, 4]], **BEAM}],
        support=[{"kind": "simple", "at": [[-2, 0], [2, 0]]}, {"kind": "simple", "at": [[0, -4], [0, 4]]}],
        load=[{"force": 90.0, "at": [0, 0]}],
        probe=probes((0, 0)),
    )
    assert [support.force for support in stage.supports] == pytest.approx([80, 10])
    assert stage.probes["0"]["settlement"] == pytest.approx(80 * 4**3 / (48 * BEAM["EI"]))


def test_a_bent_cantilever_twists():
    stage = last(
        mesh={"size": 0.5},
        rib=[{"along": [[0, 0], [3, 0], [3, 2]], **BEAM}],
        support=[{"kind": "clamped", "at": [0, 0]}],
        load=[{"force": 10.0, "at": [3, 2]}],
    )
    expected = 10 * (3**3 + 2**3) / (3 * BEAM["EI"]) + 10 * 2**2 * 3 / BEAM["GJ"]
    assert stage.summary.max_settlement == pytest.approx(expected)
    assert (stage.ribs[0].rib_torque[0], stage.ribs[0].rib_moment[0]) == pytest.approx((20, -30))
    assert (stage.supports[0].moment_x, stage.supports[0].moment_y) == pytest.approx((30, 20))


def test_a_line_load_on_part_of_a_rib():
    stage = last(
        mesh={"size": 0.25},
        rib=[{"along": [[0, 0], [6, 0]], "weight": 2.0, **BEAM}],
        support=[{"kind": "clamped", "at": [0, 0]}],
        load=[{"line_force": [0.0, 10.0], "along": [[2.1, 0], [5.1, 0]]}],
    )
    assert stage.ribs[0].rib_moment[0] == pytest.approx(-(15 * 4.1 + 12 * 3))
    assert stage.ribs[0].rib_shear[0] == pytest.approx(27)


def test_a_strip_resists_roll_across_its_width():
    stage = last(
        mesh={"size": 0.5},
        rib=[{"along": [[0, 0], [4, 0]], "width": 1.2, "EI": 1e11, "GJ": 1e11}],
        soil=[{"k": 1e4}],
        load=[{"force": 480.0, "moment": [0.0, 48.0], "at": [2, 0]}],
    )
    assert (stage.summary.min_pressure, stage.summary.max_pressure) == pytest.approx((50, 150), rel=1e-5)


@pytest.mark.parametrize("torsion", [0.0, 1e11])
def test_the_ground_under_a_crossing_counts_once(torsion):
    strip = {"width": 1.0, "EI": 1e11, "GJ": torsion}
    stage = last(
        mesh={"size": 0.3},
        rib=[{"along": [[-3, 0], [3, 0]], **strip}, {"along": [[0, -3], [0, 3]], **strip}],
        soil=[{"k": 1e4}],
        load=[{"force": 1100.0, "at": [0, 0]}],
    )
    assert stage.summary.contact_area == pytest.approx(11.0)
    np.testing.assert_allclose(stage.fields["settlement"], 0.01, rtol=1e-4)


def test_a_grillage_that_needs_torsion_it_lacks_is_a_mechanism():
    stage = last(
        mesh={"size": 0.5},
        rib=[{"name": "Bent", "along": [[0, 0], [3, 0], [3, 2]], "EI": 2e5, "GJ": 0.0}],
        support=[{"kind": "clamped", "at": [0, 0]}],
        load=[{"force": 10.0, "at": [3, 2]}],
    )
    assert stage.mechanism["kind"] == "unsupported"
    assert "rib Bent" in stage.explanation


@pytest.mark.parametrize("corners", [box(6, 5), circle(3, 36)])
@pytest.mark.parametrize("size", [0.2, 1.0])
def test_a_closed_strip_bears_on_its_length_times_its_width(corners, size):
    loop = [*corners, corners[0]]
    stage = last(
        mesh={"size": size},
        rib=[{"along": loop, "width": 1.2, "EI": 1e11, "GJ": 1e11}],
        soil=[{"k": 1e4}],
        load=[{"line_force": 120.0, "along": loop}],
    )
    np.testing.assert_allclose(stage.fields["settlement"], 0.01, rtol=1e-3)
    assert stage.summary.max_pressure == stage.fields["pressure"].max()


def test_shear_keeps_its_slope_beside_a_small_jump():
    stage = last(
        mesh={"size": 0.5},
        rib=[{"along": [[0, 0], [6, 0]], "weight": 10.0, **BEAM}],
        support=[{"kind": "clamped", "at": [0, 0]}],
        load=[{"force": -8.0, "at": [3, 0]}],
    )
    (rib,) = stage.ribs
    expected = 10 * (6 - rib.x) - 8 * (np.arange(len(rib.x)) < 12)
    np.testing.assert_allclose(rib.rib_shear, expected, atol=1e-6)
