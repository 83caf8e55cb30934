"""Generated meshes: they cover the outline, follow what lies on it, and refuse what is wrong."""

import pickle
import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
import shapely

from fembeam.errors import InputError
from fembeam.mesh.files.soundness import check
from fembeam.mesh.generate import estimate_nodes, generate
from fembeam.mesh.plan import Plan, Refinement

ELL = [[0, 0], [24, 0], [27, 6], [24, 12], [12, 12], [12, 20], [0, 20]]
ELL_AREA = 24 * 12 + 18 + 12 * 8


def box(left, bottom, right, top):
    return np.array([[left, bottom], [right, bottom], [right, top], [left, top]], float)


def moved(points, degrees=37.0, shift=(431_250.5, 5_812_777.25)):
    c, s = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return np.asarray(points, float) @ [[c, s], [-s, c]] + shift


def side_lengths(mesh, edges):
    return np.hypot(*(mesh.nodes[edges[:, 1]] - mesh.nodes[edges[:, 0]]).T)


def smallest_angle(mesh):
    a, b, c = np.sort(side_lengths(mesh, mesh.sides).reshape(-1, 3)).T
    return np.degrees(np.arccos((b * b + c * c - a * a) / (2 * b * c))).min()


def on_sides(mesh, edges):
    return {*map(frozenset, edges.tolist())} <= {*map(frozenset, mesh.sides.tolist())}


def furnished(place=np.asarray, size=0.8):
    return Plan(
        size=size,
        outline=place(ELL),
        holes=[place(box(16, 6, 19, 9))],
        points={"piles": place([[20, 3], [22.2, 3.1]])},
        lines={"wall": place([[0, 14], [12, 14]]), "rib": place([[7, 0], [8, 20]])},
        zones={"thick": place(box(-1, -1, 6, 6))},
        hints=[place([[4.1, 10.3]]), place([[10, 3], [12, 3], [12, 5], [10, 5], [10, 3]])],
    )


@pytest.mark.parametrize("outline", [box(0, 0, 30, 30), box(0, 0, 30, 30)[::-1], moved(box(0, 0, 30, 30))])
def test_a_rectangle_gets_a_regular_grid(outline):
    plan = Plan(size=0.3, outline=outline, hints=[outline.mean(axis=0, keepdims=True) + 0.123])
    mesh = generate(plan)
    assert (mesh.grid, mesh.uniform, len(mesh.triangles)) == ((100, 100), True, 0)
    assert len(mesh.nodes) == estimate_nodes(plan) == 101**2
    np.testing.assert_allclose(mesh.areas, 0.09, rtol=1e-7)


def test_a_rectangle_may_be_rounded_closed_or_have_a_corner_on_a_side():
    rounded = moved(box(0, 0, 30, 12)).round(3)
    mesh = generate(Plan(size=0.3, outline=rounded))
    assert mesh.grid == (100, 40)
    assert mesh.areas.sum() == pytest.approx(shapely.Polygon(rounded).area, rel=1e-9)
    assert generate(Plan(size=1, outline=[[0, 0], [2, 0], [5, 0], [5, 3], [0, 3], [0, 0]])).grid == (5, 3)


@pytest.mark.parametrize("place", [np.asarray, moved])
def test_a_grid_follows_what_is_parallel_to_it(place):
    zone = [[-1, -1], [3.3, -1], [3.3, 2], [1, 2], [1, 4.4], [-1, 4.4]]
    plan = Plan(
        size=0.5,
        outline=place(box(0, 0, 10, 6)),
        points={"pile": place([[7.7, 1.2]])},
        lines={"rib": place([[10, 5.1], [2, 5.1], [2, 0]])},
        zones={"zone": place(zone)},
    )
    mesh = generate(plan)
    assert mesh.grid is not None and not mesh.uniform
    np.testing.assert_allclose(mesh.nodes[mesh.groups["pile"].nodes], plan.points["pile"], rtol=0, atol=1e-8)
    edges = mesh.groups["rib"].edges
    assert on_sides(mesh, edges) and (edges[1:, 0] == edges[:-1, 1]).all()
    assert side_lengths(mesh, edges).sum() == pytest.approx(13.1)
    assert mesh.areas[mesh.groups["zone"].cells].sum() == pytest.approx(3.3 * 2 + 2.4)


@pytest.mark.parametrize("place", [np.asarray, moved, lambda points: np.asarray(points)[::-1]])
def test_triangles_cover_the_polygon_and_follow_its_features(place):
    plan = furnished(place)
    mesh = generate(plan)
    assert check(mesh) == []
    assert mesh.areas.sum() == pytest.approx(ELL_AREA - 9, rel=1e-8)
    assert smallest_angle(mesh) > 26.9
    assert side_lengths(mesh, mesh.sides).max() < 1.6 * plan.size
    assert mesh.areas[mesh.groups["thick"].cells].sum() == pytest.approx(36, rel=1e-8)
    np.testing.assert_allclose(mesh.nodes[mesh.groups["piles"].nodes], plan.points["piles"], 0, 1e-7)
    for name, length in (("wall", 12), ("rib", np.hypot(1, 20))):
        edges = mesh.groups[name].edges
        assert on_sides(mesh, edges) and (edges[1:, 0] == edges[:-1, 1]).all()
        assert side_lengths(mesh, edges).sum() == pytest.approx(length, rel=1e-8)
    for point in np.vstack(plan.hints):
        assert np.hypot(*(mesh.nodes - point).T).min() < 1e-7


def test_a_moved_plate_gets_the_same_triangles():
    here, there = generate(furnished()), generate(furnished(moved))
    np.testing.assert_array_equal(here.triangles, there.triangles)
    np.testing.assert_allclose(moved(here.nodes), there.nodes, rtol=0, atol=1e-7)


@pytest.mark.parametrize("triangles", [False, True])
@pytest.mark.parametrize("gap", [0.1 + 0.2 - 0.3, 1e-9, -1e-9, 1e-4, -1e-3])
def test_features_that_nearly_coincide_make_no_slivers(gap, triangles):
    def mesh(gap):
        return generate(
            Plan(
                size=0.5,
                outline=box(0, 0, 8, 6),
                triangles=triangles,
                lines={"edge": [[gap, gap], [8, -gap]], "rib": [[3, gap], [3, 6 + gap]]},
                zones={"zone": box(3 + gap, -gap, 8 - gap, 3)},
                points={"pile": [[3 - gap, 3 + gap], [8 + gap, 6 - gap]]},
            )
        )

    near, exact = mesh(gap), mesh(0.0)
    assert near.areas.sum() == pytest.approx(48, rel=1e-9)
    assert near.areas.min() > 0.5 * exact.areas.min()
    assert len(near.nodes) == pytest.approx(len(exact.nodes), rel=0.03)


@pytest.mark.parametrize("seed", range(25))
def test_random_plans_give_sound_meshes(seed):
    random = np.random.default_rng(seed)
    angles = 2 * np.pi * (np.arange(9) + random.uniform(0, 0.8, 9)) / 9
    outline = random.uniform(6, 10, (9, 1)) * np.column_stack([np.cos(angles), np.sin(angles)])

    def points(count):
        # Half-metre stations with a little noise, so that many things nearly meet.
        return random.integers(-6, 7, (count, 2)) / 2 + random.normal(
            0, 10.0 ** random.integers(-9, -1), (count, 2)
        )

    lines = {f"line {n}": points(3) for n in range(5)} | {"edge": outline[:3]}
    hints = [*points(6)[:, None], points(4)]
    zone = box(-12, -1, 1, 12)
    mesh = generate(
        Plan(
            size=0.7,
            outline=outline,
            lines=lines,
            points={"at": points(5)},
            zones={"zone": zone},
            hints=hints,
        )
    )
    check(mesh)
    assert mesh.areas.sum() == pytest.approx(shapely.Polygon(outline).area, rel=1e-7)
    covered = shapely.Polygon(zone) & shapely.Polygon(outline)
    assert mesh.areas[mesh.groups["zone"].cells].sum() == pytest.approx(covered.area, rel=2e-3)
    for name, line in lines.items():
        edges = mesh.groups[name].edges
        assert on_sides(mesh, edges)
        assert (
            shapely.hausdorff_distance(shapely.multilinestrings(mesh.nodes[edges]), shapely.LineString(line))
            < 0.03
        )


@pytest.mark.parametrize(
    ("shape", "at"), [("points", [[12, 12]]), ("line", [[2, 2], [9, 5]]), ("area", box(2, 2, 6, 5))]
)
def test_refinement_is_local_graded_and_estimated(shape, at):
    plan = Plan(size=1.0, outline=ELL, refinements=[Refinement(shape, at, 0.125, 0.6)])
    mesh = generate(plan)
    region = {"points": shapely.MultiPoint, "line": shapely.LineString, "area": shapely.Polygon}[shape](at)
    distance = shapely.distance(region, shapely.points(mesh.centres))
    sizes = np.sqrt(mesh.areas * 4 / np.sqrt(3))
    assert sizes[distance < 0.6].max() < 1.3 * 0.125
    assert np.median(sizes[distance > 6]) == pytest.approx(1.0, rel=0.05)
    assert smallest_angle(mesh) > 26.9
    assert estimate_nodes(plan) == pytest.approx(len(mesh.nodes), rel=0.2)


@pytest.mark.parametrize("size", [1e-3, 1e-9, 1e-300])
@pytest.mark.parametrize("outline", [ELL, box(0, 0, 30, 30)])
def test_what_would_not_fit_is_refused_before_allocation(outline, size):
    generate(Plan(size=5, outline=outline))  # imports
    tracemalloc.start()
    with pytest.raises(InputError, match=r"mesh.size: .* at most 400,000 fit; use a size of 0.0\d+ m"):
        generate(Plan(size=size, outline=outline), 400_000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1e6


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"outline": [[0, 0], [4, 4], [4, 0], [0, 4]]}, r"plate.outline: .* itself at \(2, 2\)"),
        ({"outline": [[0, 0], [1, 1], [2, 2]]}, "plate.outline: .* no area"),
        ({"outline": [[1, 1], [1, 1], [1, 1]]}, "plate.outline: .* no area"),
        ({"holes": [box(30, 30, 31, 31)]}, r"plate.holes.1: the hole at \(3\d, 3\d\) is outside"),
        ({"holes": [box(5, 1e-9, 6, 2)]}, r"plate.holes.1: the hole meets the outline at \(\d, 0\)"),
        ({"holes": [box(2, 2, 8, 8), box(4, 4, 5, 5)]}, "plate.holes.2: the hole meets plate.holes.1"),
        ({"holes": [box(2, 2, 2.001, 2.001)]}, "plate.holes.1: .* too small"),
        ({"points": {"pile.at": [[1, 1], [20, 15]]}}, r"pile.at: \(20, 15\) is not on the plate"),
        (
            {"lines": {"rib": [[5, 15], [20, 15]]}},
            r"rib: .* off the plate between \(12.0\d*, 15\) and \(20, 15\)",
        ),
        ({"lines": {"rib": [[5, 5], [5, 5.0001]]}}, r"rib: the line at \(5, 5\) has no length"),
        ({"zones": {"zone": box(13, 13, 20, 20)}}, "zone: .* covers none of the plate"),
        ({"refinements": [Refinement("points", [[50, 0]], 0.1)]}, r"mesh.refine.1: \(50, 0\) is not on"),
        ({"refinements": [Refinement("area", ELL, 0.001)]}, "mesh.size: .* refine a smaller part"),
        ({"outline": box(0, 0, 4, 4), "points": {"pile": [[5, 1]]}}, r"pile: \(5, 1\) is not on the plate"),
        ({"outline": box(0, 0, 4, 4), "zones": {"zone": box(4, 0, 6, 4)}}, "zone: .* covers none"),
        ({"outline": None, "lines": {"a": [[0, 0], [4, 0]], "b": [[0, 1], [2, 1]]}}, r"2 pieces.*\(0, 1\)"),
    ],
)
def test_faults_are_refused_with_their_place(change, message):
    with pytest.raises(InputError, match=message):
        generate(replace(Plan(size=1.0, outline=ELL), **change))


def test_a_grillage_is_joined_where_its_lines_cross_or_nearly_meet():
    lines = {"a": [[0, 0], [6, 0]], "b": [[2.5, -2], [2.5, 2]], "c": [[4, 1e-6], [4, 3]]}
    mesh = generate(Plan(size=1.0, lines=lines, points={"pile": [[4, 1.2]]}, hints=[[[2.5, 0.7]]]))
    shared = [np.intersect1d(mesh.groups["a"].nodes, mesh.groups[name].nodes) for name in "bc"]
    np.testing.assert_allclose(mesh.nodes[np.concatenate(shared)], [[2.5, 0], [4, 0]], atol=1e-8)
    assert [side_lengths(mesh, mesh.groups[name].edges).sum() for name in "abc"] == pytest.approx([6, 4, 3])
    assert mesh.groups["pile"].nodes[0] in mesh.groups["c"].nodes
    assert np.hypot(*(mesh.nodes - [2.5, 0.7]).T).min() < 1e-8


def test_the_boundary_has_the_mesh_on_its_left_and_a_mesh_pickles():
    mesh = pickle.loads(pickle.dumps(generate(furnished())))
    (x0, y0), (x1, y1) = mesh.nodes[mesh.boundary].transpose(1, 2, 0)
    assert (x0 * y1 - x1 * y0).sum() / 2 == pytest.approx(ELL_AREA - 9)
