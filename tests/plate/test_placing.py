"""Loads anywhere, plates anywhere, and results that agree with each other."""

import pickle
from pathlib import Path

import numpy as np
import pytest

import fembeam
from fembeam.analysis.plate.recovery import wood_armer
from tests.plate.plates import CONCRETE, box, last, probed, probes, solve

OUTLINE = [[0, 0], [10, 0], [12, 5], [6, 8], [0, 6]]
LOADS = {
    # Each with its force, and its moments about the origin.
    "point": ({"force": 100.0, "at": [3.13, 2.71], "moment": [20.0, -30.0]}, (100, 333, 241)),
    "patch": (
        {"force": 100.0, "at": [3.13, 2.71], "moment": [20.0, -30.0], "size": [0.7, 0.2], "angle": 25.0},
        (100, 333, 241),
    ),
    "line": ({"line_force": [0.0, 14.0], "along": [[1, 1], [4, 1], [4, 5]]}, (49, 187, 49 + 48 + 128 / 3)),
    "area": ({"pressure": 10.0, "outline": [[1, 1], [4, 1], [1, 5]]}, (60, 120, 140)),
    "band": (
        {"pressure": [0.0, 12.0], "between": [[0, 2.1], [0, 5.1]], "outline": box(2, 5, 1, 0.5)},
        (36, 72, 36 * 4.1),
    ),
}


@pytest.mark.parametrize("outline", [OUTLINE, box(12, 8)])
@pytest.mark.parametrize("name", LOADS)
def test_a_load_off_the_nodes_keeps_its_force_and_moment(name, outline):
    load, expected = LOADS[name]
    support = last(outline, 0.9, support=[{"kind": "clamped", "at": [0, 0]}], load=[load]).supports[0]
    assert (support.force, support.moment_x, support.moment_y) == pytest.approx(expected, rel=1e-8)


def test_a_band_of_pressure_over_the_whole_plate():
    water = {"pressure": [0.0, 25.0], "between": [[0, 2.5], [0, 0]]}
    support = last(box(3, 4), 0.4, support=[{"kind": "clamped", "edges": [1]}], load=[water]).supports[0]
    assert (support.force, support.moment_y) == pytest.approx((3 * 31.25, 3 * 31.25 * 2.5 / 3))


@pytest.mark.parametrize("shift", [0.1 + 0.2 - 0.3, 1e-9, -1e-9])
@pytest.mark.parametrize("cells", ["auto", "triangles"])
def test_a_hair_between_two_features_changes_nothing(cells, shift):
    def settlement(x):
        tables = {"zone": [{"outline": box(3, 4), "thickness": 0.7}], "soil": [{"k": 2e4}]}
        loads = [{"line_force": 50.0, "along": [[x, 0], [x, 4]]}, {"force": 99.0, "at": [x, 2]}]
        return last(box(6, 4), 0.5, CONCRETE, cells, load=loads, **tables).summary.max_settlement

    assert settlement(3 + shift) == pytest.approx(settlement(3.0), rel=1e-4 if cells == "triangles" else 1e-8)


@pytest.mark.parametrize(
    "soil",
    [{"k": 2e4}, {"model": "pasternak", "k": 2e4, "G": 2e4}, {"model": "half-space", "E": 3e4, "nu": 0.3}],
)
@pytest.mark.parametrize(("outline", "tolerance"), [(box(12, 8), 2e-4), (OUTLINE, 0.02)])
def test_results_follow_a_raft_that_is_turned_and_moved_to_survey_coordinates(outline, tolerance, soil):
    def stage(angle, origin):
        turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])

        def moved(points):
            return (np.array(points) @ turn + origin).tolist()

        column = {"force": 900.0, "at": moved([4, 3]), "size": [1.0, 0.6], "angle": np.degrees(angle)}
        found = last(
            moved(outline),
            0.4,
            soil=[soil],
            support=[{"kind": "simple", "edges": [1]}],
            pile=[{"at": moved([8, 4]), "stiffness": 1e5, "capacity": 30.0}],
            load=[column | {"moment": ([80.0, 0.0] @ turn).tolist()}],
            probe=probes(*moved([[6.1, 3.3], [2.2, 4.3]])),
        )
        mx, my, mxy, qx, qy = (probed(found, name) for name in ("mx", "my", "mxy", "qx", "qy"))
        moments = turn @ np.array([[mx, mxy], [mxy, my]]).transpose(2, 0, 1) @ turn.T
        return probed(found, "settlement"), moments, np.column_stack([qx, qy]) @ turn.T

    for here, there, times in zip(
        stage(0.0, 0.0), stage(0.7, [512345.678, 6123456.789]), (1, 2, 4), strict=True
    ):
        np.testing.assert_allclose(there, here, atol=times * tolerance * abs(here).max())


@pytest.mark.parametrize("cells", ["auto", "triangles"])
@pytest.mark.parametrize("theory", ["thick", "thin"])
def test_a_cut_across_a_raft_agrees_with_statics(theory, cells):
    """The loads and the pressure to the left of the cut, taken from the output alone."""
    lines = [{"name": f"{x}", "along": [[x, -1], [x, 7]]} for x in np.linspace(0, 5, 51)]
    load = [{"force": 1000.0, "at": [2.5, 2], "size": [0.6, 0.6]}, {"force": 1000.0, "at": [8, 4]}]
    stage = last(
        box(10, 6), 0.2, CONCRETE | {"theory": theory}, cells, soil=[{"k": 2e4}], load=load, cut=lines
    )
    x = np.linspace(0, 5, 51)
    upward = np.array([np.trapezoid(cut.pressure, cut.distance) for cut in stage.cuts.values()])
    cut = stage.cuts["5.0"]
    assert cut.total_moment == pytest.approx(np.trapezoid(upward * (5 - x), x) - 2500, rel=0.02)
    assert cut.total_shear == pytest.approx(np.trapezoid(upward, x) - 1000, abs=8)


def test_a_cut_leaves_out_a_hole():
    slab = CONCRETE | {"holes": [box(2, 2, 4, 2)]}
    cuts = [{"name": "A", "along": [[-1, 3], [11, 3]]}]
    cut = last(box(10, 6), 0.5, slab, soil=[{"k": 1e4}], load=[{"pressure": 20.0}], cut=cuts).cuts["A"]
    assert [(cut.x[cut.piece == i].min(), cut.x[cut.piece == i].max()) for i in (0, 1)] == [
        pytest.approx((0, 4)),
        pytest.approx((6, 10)),
    ]
    np.testing.assert_allclose(cut.pressure, 20.0)


def test_wood_armer_moments_are_the_least_that_cover_every_section():
    mx, my, mxy = np.random.default_rng(0).normal(size=(3, 300))
    for_x, for_y = wood_armer(mx, my, mxy)
    angle = np.linspace(0, np.pi, 2001)[:, None]
    cos, sin = np.cos(angle), np.sin(angle)
    reserve = ((for_x - mx) * cos**2 + (for_y - my) * sin**2 - 2 * mxy * sin * cos).min(axis=0)
    assert reserve.min() > -1e-12
    assert reserve[for_x + for_y > 0].max() < 1e-5
    trial = np.maximum(mx, 0) + np.geomspace(1e-6, 10, 4000)[:, None]
    least = (trial + np.maximum(my + mxy**2 / (trial - mx), 0)).min(axis=0)
    assert np.all(for_x + for_y <= least + 1e-12)


def test_the_reference_raft_matches_opensees():
    """3.438 mm is OpenSees's ShellMITC4 on a mesh twice as fine."""
    result = fembeam.solve(fembeam.load(Path(__file__).parents[2] / "meshes" / "raft.toml"))
    summary = result.stages[0].summary
    assert summary.max_settlement == pytest.approx(3.438e-3, rel=1e-3)
    assert (summary.nodes, summary.soil_force, summary.contact_area) == pytest.approx((101**2, 32000, 900))
    assert summary.residual < 1e-10
    assert result.warnings == ()


def test_models_and_results_pickle_and_round_trip():
    result = solve(OUTLINE, 1.0, soil=[{"k": 2e4}], load=[load for load, _ in LOADS.values()])
    assert fembeam.PlateModel.from_dict(result.model.to_dict()) == result.model
    copy = pickle.loads(pickle.dumps(result))
    assert copy.model == result.model
    np.testing.assert_array_equal(copy.stages[0].fields["mx"], result.stages[0].fields["mx"])


@pytest.mark.parametrize("outline", [OUTLINE, box(12, 8)])
def test_weights_and_untidy_loads_add_up(outline):
    area = {5: 76.0, 4: 96.0}[len(outline)]
    stage = last(
        outline,
        0.7,
        CONCRETE | {"unit_weight": 24.0},
        zone=[{"outline": box(2, 3, 1, 1), "thickness": 1.0}],
        soil=[{"k": 2e4}],
        load=[
            {"line_force": 10.0, "along": [[0, 0], [0, 0], [0, 3], [4, 3]]},
            {"pressure": 5.0, "outline": box(4, 4, -2, -2)},
        ],
    )
    assert stage.summary.soil_force == pytest.approx(12 * area + 12 * 6 + 70 + 20, rel=1e-8)
