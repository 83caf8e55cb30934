"""Trial wedges against Coulomb, Rankine, and a plain search that shares no code with them."""

from itertools import pairwise

import numpy as np
import pytest

from fembeam import InputError
from fembeam.calculators import WedgeLayer, trial_wedge
from fembeam.soil.section import Loads, Stratum, cross_section
from fembeam.soil.thrust import TOLERANCE, thrust_curve
from fembeam.soil.wedge import ACTIVE, PASSIVE, critical_plane


def coulomb(phi, delta, beta, sense):
    """The horizontal coefficient for a vertical wall."""
    phi, delta, beta = np.radians([phi, delta, beta])
    root = np.sqrt(np.sin(phi + delta) * np.sin(phi - sense * beta) / (np.cos(delta) * np.cos(beta)))
    return np.cos(phi) ** 2 / (1 + sense * root) ** 2


@pytest.mark.parametrize("limit", ["active", "passive"])
@pytest.mark.parametrize("beta", [0, 15, -15, -25])
@pytest.mark.parametrize(("phi", "delta"), [(30, 0), (30, 20), (35, -10)])
def test_wedges_reduce_to_coulomb(phi, delta, beta, limit):
    surface = [(0, 0), (5000, 5000 * np.tan(np.radians(beta)))]
    result = trial_wedge(6, [WedgeLayer(1e4, 18, phi, delta)], surface=surface, limit=limit)
    K = coulomb(phi, delta, beta, 1 if limit == "active" else -1)
    assert result.horizontal == pytest.approx(K * 18 * 36 / 2, rel=1e-9)
    assert result.thrust == pytest.approx(result.horizontal / np.cos(np.radians(delta)))
    assert result.pressure == pytest.approx(K * 18 * result.depth, rel=1e-7)
    assert result.resultant_height == pytest.approx(2)


@pytest.mark.parametrize(("limit", "sense"), [("active", 1), ("passive", -1)])
@pytest.mark.parametrize("phi", [0, 25])
def test_cohesion_and_surcharge_reduce_to_rankine(phi, limit, sense):
    result = trial_wedge(8, [WedgeLayer(0, 19, phi, 0, c=12)], surcharge=15, limit=limit)
    K = np.tan(np.radians(45 - sense * phi / 2)) ** 2
    assert result.pressure == pytest.approx(K * (15 + 19 * result.depth) - sense * 24 * K**0.5, abs=1e-6)
    assert result.angle == pytest.approx(45 + sense * phi / 2, abs=1e-4)


def test_weights_that_change_with_depth_act_through_the_effective_stress():
    layers = [WedgeLayer(2, 16, 32, 15, gamma_sat=19), WedgeLayer(-3, 18, 32, 15, gamma_sat=21)]
    result = trial_wedge(10, layers, water=0, gamma_water=10)
    stress = np.interp(result.depth, [0, 2, 5, 10], [0, 32, 59, 114])
    assert result.pressure == pytest.approx(coulomb(32, 15, 0, 1) * stress, rel=1e-7)


def plain_thrust(angle, level, strata, surface, loads, water, sense):
    """One plane, by summing many thin columns."""
    x = np.array([*np.transpose(surface)[0], 1e4])
    cover = np.interp(x, *np.transpose(surface)) - level - x * np.tan(angle)
    if cover.min() > 0:
        return np.nan
    out = np.argmax(cover <= 0)
    reach = np.interp(0, cover[[out, out - 1]], x[[out, out - 1]])
    z = np.linspace(-80, 40, 12001)
    tops = np.array([soil.top for soil in strata[1:]])

    def layer(at):
        return (at[:, None] < tops).sum(axis=1)

    dry, wet = np.array([(soil.gamma, soil.gamma_sat - 10) for soil in strata])[layer(z + 0.005)].T
    column = np.concatenate([[0], np.cumsum(np.where(z + 0.005 > water, dry, wet))[:-1] * 0.01])
    ends = np.unique(np.clip([0, reach, *((tops - level) / np.tan(angle))], 0, reach))
    total = 0.0
    for start, end in pairwise(ends):
        at = start + (np.arange(2000) + 0.5) / 2000 * (end - start)
        base = level + at * np.tan(angle)
        soil = strata[layer(base)[1000]]
        stress = np.interp(np.interp(at, *np.transpose(surface)), z, column) - np.interp(base, z, column)
        stress -= np.interp(base, [soil.bottom, soil.top], soil.excess[::-1])
        stress += loads.uniform + sum(np.interp(at, *np.transpose(q), left=0, right=0) for q in loads.spread)
        weight = max(stress.mean() * (end - start) + sum(P for d, P in loads.lines if start < d <= end), 0)
        phi, delta = sense * np.radians([soil.phi, soil.delta])
        divisor = np.cos(angle - phi) + np.tan(delta) * np.sin(angle - phi)
        cohesion = sense * soil.cohesion * (end - start) / np.cos(angle) * np.cos(phi)
        total += (weight * np.sin(angle - phi) - cohesion) / divisor if divisor > 0 else np.nan
    return total


def random_ground(seed):
    rng = np.random.default_rng(seed)
    levels = [20, *sorted(rng.choice(np.arange(-10, 0, 0.5), 3, replace=False), reverse=True), -15]
    strata = []
    for top, bottom in pairwise(levels):
        phi, c = rng.uniform(15, 38), rng.choice([0, 12])
        delta, excess = phi * rng.uniform(0, 0.6), rng.choice([0, 0, 1]) * rng.uniform(-10, 25, 2)
        strata.append(Stratum(top, bottom, *rng.uniform(13, 20, 2), phi, delta, delta, c, tuple(excess)))
    surface = [(0.0, 0.0), *zip(np.cumsum(rng.uniform(1, 5, 4)), np.cumsum(rng.normal(0, 2, 4)), strict=True)]
    start = rng.uniform(0, 8)
    lines = [(rng.uniform(0.5, 12), rng.uniform(50, 400)) for _ in range(2)]
    loads = Loads(5.0, [[(start, 0.0), (start + 1, 80.0), (start + 3, 40.0)]], lines)
    return -rng.uniform(2, 12), strata, surface, loads, -float(rng.integers(1, 8))


@pytest.mark.parametrize("sense", [ACTIVE, PASSIVE])
@pytest.mark.parametrize("seed", range(8))
def test_no_plane_is_worse_than_the_one_found(seed, sense):
    level, *ground = random_ground(seed)
    thrust, slope = critical_plane(*cross_section(*ground, 10.0), level, sense)
    # The critical plane often passes exactly through a line load, so look just to each side of it.
    beside = [plain_thrust(np.arctan(slope) + nudge, level, *ground, sense) for nudge in (-1e-5, 1e-5)]
    assert np.nanmax(sense * np.array(beside)) == pytest.approx(sense * thrust, rel=2e-3)
    angles = np.radians(np.arange(-40.25 if sense == PASSIVE else 5.25, 89, 1))
    others = [sense * plain_thrust(angle, level, *ground, sense) for angle in angles]
    assert np.nanmax(others) <= sense * thrust + 2e-3 * abs(thrust)


def test_a_narrow_peak_between_two_loads_is_found():
    # With δ = 0 the plane through a load at d carries (γHd/2 + loads) tan(a - φ).
    loads = [(3.0, 200.0), (11.0, 900.0), (11.3, 200.0), (14.0, 300.0)]
    result = trial_wedge(10, [WedgeLayer(0, 20, 30, 0)], line_loads=loads)
    assert result.thrust == pytest.approx((1130 + 1300) * np.tan(np.arctan(10 / 11.3) - np.pi / 6), rel=1e-8)
    assert result.angle == pytest.approx(np.degrees(np.arctan(10 / 11.3)))


def test_a_passive_plane_dips_to_the_foot_of_a_berm():
    berm = [(0, 0), (2, 0), (4, -4)]
    result = trial_wedge(3, [WedgeLayer(0, 20, 35, 0)], surface=berm, limit="passive")
    angle = np.arctan(-1 / 4)
    # The wedge is (0, -3), (0, 0), (2, 0), (4, -4), whose area is 10 m².
    assert result.angle == pytest.approx(np.degrees(angle))
    assert result.thrust == pytest.approx(200 * np.tan(angle + np.radians(35)), rel=1e-8)


@pytest.mark.parametrize("sense", [ACTIVE, PASSIVE])
@pytest.mark.parametrize("seed", range(10))
def test_skipping_smooth_stretches_keeps_the_thrust(seed, sense):
    section = cross_section(*random_ground(seed)[1:], 10.0)
    levels = np.linspace(0, -12, 481)
    every = np.array([critical_plane(*section, level, sense)[0] for level in levels])
    assert thrust_curve(*section, levels, sense, TOLERANCE) == pytest.approx(every, abs=2e-5 * every.max())


def test_soil_that_stands_by_itself_has_no_thrust():
    result = trial_wedge(2, [WedgeLayer(0, 18, 0, 0, c=50)])
    assert (result.thrust, result.horizontal, result.resultant_height) == (0, 0, None)


SAND = WedgeLayer(0, 18, 30, 10)


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ({"height": 0}, "height"),
        ({"layers": []}, "layers"),
        ({"layers": [SAND, SAND]}, "layers"),
        ({"layers": [SAND._replace(delta=40)]}, "delta"),
        ({"layers": [SAND._replace(gamma=-1)]}, "gamma"),
        ({"layers": [SAND._replace(phi=50, delta=45)], "limit": "passive"}, "delta"),
        ({"water": -2}, "gamma_sat"),
        ({"surface": [(1, 0)]}, "surface"),
        ({"surface": [(0, 0), (3, 2)]}, "surface"),
        ({"surface": [(0, 0), (3, -2), (2, -2)]}, "surface"),
        ({"strips": [[(3, 10), (1, 10)]]}, "strips"),
        ({"line_loads": [(0, 10)]}, "line_loads"),
    ],
)
def test_a_bad_argument_is_named(arguments, named):
    with pytest.raises(InputError, match=f"^{named}"):
        trial_wedge(**{"height": 5, "layers": [SAND], **arguments})
