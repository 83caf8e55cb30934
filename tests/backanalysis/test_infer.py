"""The general inverse, against beams whose curves are known in closed form."""

import pickle

import numpy as np
import pytest
from numpy.polynomial import Polynomial
from scipy.interpolate import CubicSpline

from fembeam import InputError, Readings, infer

EI = 5e4
DEPTH = np.arange(0, 12.1, 0.5)


def free_wall(z, length=12.0, peak=150.0):
    """M = peak sin²(πz/L) has no moment or shear at either end. Returns w, M, V and q."""
    a = 2 * np.pi / length
    bending = -peak / 2 * (z**2 / 2 + np.cos(a * z) / a**2)
    return (
        bending / EI,
        peak / 2 * (1 - np.cos(a * z)),
        peak / 2 * a * np.sin(a * z),
        -peak / 2 * a**2 * np.cos(a * z),
    )


def noisy(values, seed, noise=1e-4):
    return values + noise * np.random.default_rng(seed).normal(size=len(values))


def worst(found, expected):
    return np.abs(found - expected).max() / np.abs(expected).max()


def test_exact_readings_give_every_curve_with_the_walls_signs():
    found = infer(Readings(level=3 - DEPTH, displacement=free_wall(DEPTH)[0]), EI)
    assert (found.level[0], found.level[-1]) == (3, -9)
    curves = found.displacement, found.moment, found.shear, found.pressure
    errors = [worst(*pair) for pair in zip(curves, free_wall(3 - found.level), strict=True)]
    assert np.all(np.array(errors) < [1e-6, 1e-3, 5e-3, 0.05])
    assert not found.warnings
    assert pickle.loads(pickle.dumps(found)).moment == pytest.approx(found.moment)


@pytest.mark.parametrize(
    ("length", "spacing", "noise"), [(12, 0.5, 1e-4), (12, 1, 1e-4), (30, 0.5, 1e-3), (3, 0.02, 1e-5)]
)
def test_bands_hold_the_truth_and_the_noise_is_found(length, spacing, noise):
    depth = np.arange(0, length + 1e-9, spacing)
    inside, noises = [], []
    for seed in range(8):
        found = infer(Readings(depth=depth, displacement=noisy(free_wall(depth, length)[0], seed, noise)), EI)
        moment = free_wall(-found.level, length)[1]
        assert worst(found.moment, moment) < 0.06
        inside.append(
            np.mean((found.low["moment"] <= moment + 1e-6) & (moment - 1e-6 <= found.high["moment"]))
        )
        noises.append(found.noise)
        assert np.max(found.high["moment"] - found.low["moment"]) < 0.2 * 150
    assert np.mean(inside) > 0.9
    assert np.mean(noises) == pytest.approx(noise, rel=0.25)


@pytest.mark.parametrize("cumulative", [False, True])
def test_shift_and_tilt_do_not_reach_the_moments(cumulative):
    read = noisy(free_wall(DEPTH)[0], 0)
    still, moved = (
        infer(Readings(depth=DEPTH, displacement=values, cumulative=cumulative), EI, supports=[-2])
        for values in (read, read + 0.3 - 0.02 * DEPTH)
    )
    assert moved.moment == pytest.approx(still.moment, abs=1e-6)
    assert moved.displacement == pytest.approx(still.displacement + 0.3 + 0.02 * still.level, abs=1e-9)


def test_a_straight_wall_has_no_moment():
    found = infer(Readings(depth=DEPTH, displacement=0.01 - 0.001 * DEPTH), EI)
    assert np.abs(found.moment).max() < 1e-6
    found = infer(Readings(depth=DEPTH, displacement=noisy(0 * DEPTH, 0)), EI)
    assert np.all((found.low["moment"] <= 1e-9) & (found.high["moment"] >= -1e-9))
    assert "say little" in found.warnings[0]


def test_mirrored_readings_mirror_the_curves():
    read = noisy(free_wall(DEPTH)[0], 0)
    right, left = (infer(Readings(depth=DEPTH, displacement=read, positive=p), EI) for p in ("right", "left"))
    assert left.moment == pytest.approx(-right.moment)


def propped(z):
    """20 kPa on 12 m, held at depths 2 and 12 by -144 and -96 kN/m. Returns w and M."""
    beyond = np.maximum(z - 2, 0)
    return (20 * z**4 / 24 - 144 * beyond**3 / 6) / EI, -20 * z**2 / 2 + 144 * beyond


def test_support_forces_are_found_and_the_curves_reconcile():
    found = infer(Readings(depth=DEPTH, displacement=noisy(propped(DEPTH)[0], 1)), EI, supports=[-2, "toe"])
    for support, force in zip(found.supports, (-144, -96), strict=True):
        assert 1.3 * force < support.low < force < support.high < 0.7 * force
    exact = infer(Readings(depth=DEPTH, displacement=propped(DEPTH)[0]), EI, supports=[-2, "toe"])
    assert [support.force for support in exact.supports] == pytest.approx([-144, -96], rel=1e-3)
    assert worst(found.moment, propped(-found.level)[1]) < 0.02
    (jump,) = np.flatnonzero(np.diff(found.level) == 0)
    assert found.level[jump] == -2
    step = -np.diff(found.level)
    load = step * (found.pressure[1:] + found.pressure[:-1]) / 2
    load[jump] = found.supports[0].force
    assert np.diff(found.shear) == pytest.approx(-load, abs=1e-8)
    assert np.diff(found.moment) == pytest.approx(step * (found.shear[1:] + found.shear[:-1]) / 2, abs=1e-3)


def test_a_clamp_takes_the_base_moment_and_a_missing_one_is_pointed_out():
    depth = DEPTH / 3
    readings = Readings(
        depth=depth, displacement=noisy(Polynomial([32, -32 / 3, 0, 0, 1 / 24])(depth) * 30 / EI, 0, 1e-5)
    )
    found = infer(readings, EI, clamps=["toe"])
    (clamp,) = found.supports
    assert (found.moment[-1], clamp.moment.value) == pytest.approx((-240, 240), rel=0.04)
    assert -160 < clamp.low < -120 < clamp.high < -80
    assert not found.warnings
    assert "--clamp toe" in infer(readings, EI).warnings[-1]


def test_a_missing_support_and_a_wild_reading_are_pointed_out():
    read = noisy(propped(DEPTH)[0], 1, 1e-5)
    assert (
        "near level -2 m"
        in infer(Readings(depth=DEPTH, displacement=read), EI, supports=["toe"]).warnings[-1]
    )
    read = noisy(free_wall(DEPTH)[0], 0) + 0.003 * (DEPTH == 7)
    assert "level -7 m" in infer(Readings(depth=DEPTH, displacement=read), EI).warnings[0]


@pytest.mark.parametrize(("depths", "named"), [([0], "0"), ([12], "-12"), ([3, 9], "-3 and -9")])
def test_wild_readings_hide_neither_at_an_end_nor_behind_each_other(depths, named):
    read = noisy(free_wall(DEPTH)[0], 0) + 0.002 * np.isin(DEPTH, depths)
    assert f"{named} " in infer(Readings(depth=DEPTH, displacement=read), EI).warnings[0]


def test_too_little_stated_noise_is_not_believed():
    read = noisy(free_wall(DEPTH)[0], 1)
    found = infer(Readings(depth=DEPTH, displacement=read, noise=1e-5), EI)
    assert worst(found.moment, free_wall(-found.level)[1]) < 0.06
    assert found.noise == pytest.approx(1e-4, rel=0.3)
    assert "more than the stated noise" in found.warnings[0]
    found = infer(Readings(depth=DEPTH, displacement=read, noise=1e-4), EI)
    assert (found.noise, found.warnings) == (pytest.approx(1e-4), ())


def test_rows_listed_twice_count_once():
    read = noisy(free_wall(DEPTH)[0], 1)
    found = infer(Readings(depth=np.repeat(DEPTH, 2), displacement=np.repeat(read, 2)), EI)
    assert worst(found.moment, free_wall(-found.level)[1]) < 0.06
    assert found.noise == pytest.approx(1e-4, rel=0.3)


def test_interpolated_readings_are_pointed_out():
    depth = np.linspace(0, 12, 121)
    read = CubicSpline(DEPTH, noisy(free_wall(DEPTH)[0], 1))(depth).round(5)
    assert "interpolated" in infer(Readings(depth=depth, displacement=read), EI).warnings[0]


def test_readings_that_stop_short_are_pointed_out():
    read = noisy(free_wall(DEPTH)[0], 1)
    assert "give --toe" in infer(Readings(depth=DEPTH[:17], displacement=read[:17]), EI).warnings[-1]


def test_a_change_of_section():
    # Below mid-height the curvature is halved, and the wall leaves that point on the same tangent.
    w, middle = free_wall(DEPTH)[0], free_wall(6.0)[0]
    tangent = middle - 75 * 6 / EI * (DEPTH - 6)
    read = np.where(DEPTH > 6, (w + tangent) / 2, w)
    found = infer(Readings(depth=DEPTH, displacement=read), EI, sections={-6: 2 * EI})
    assert worst(found.moment, free_wall(-found.level)[1]) < 1e-3


def test_cumulative_errors_are_modelled():
    ratios = {True: [], False: []}
    for seed in range(12):
        errors = np.cumsum(noisy(0 * DEPTH, seed))[::-1]
        for cumulative, found in ratios.items():
            readings = Readings(depth=DEPTH, displacement=free_wall(DEPTH)[0] + errors, cumulative=cumulative)
            result = infer(readings, EI)
            found.append((result.noise / 1e-4, worst(result.moment, free_wall(-result.level)[1])))
    (noise, error), (_, ignored) = np.mean(ratios[True], axis=0), np.mean(ratios[False], axis=0)
    assert noise == pytest.approx(1, abs=0.15)
    assert error < ignored


def test_readings_need_not_reach_the_ends():
    depth = np.append(DEPTH[2:], [12.5, 13])
    found = infer(Readings(depth=depth, displacement=free_wall(np.minimum(depth, 12))[0]), EI, top=5, toe=-7)
    assert worst(found.moment, free_wall(5 - found.level)[1]) < 0.01
    assert "left out: 2" in found.warnings[0]
    gaps = np.where((DEPTH == 0) | (DEPTH == 12), np.nan, free_wall(DEPTH)[0])
    assert infer(Readings(level=-DEPTH, displacement=gaps), EI).level[[0, -1]].tolist() == [0, -12]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"EI": 0}, "EI: give a number above zero"),
        ({"EI": float("nan")}, "EI: give a finite number"),
        ({"supports": [2]}, "off the wall"),
        ({"clamps": ["base"]}, "top or toe"),
        ({"sections": {-20: 1}}, "not between"),
        ({"toe": -1}, "5 or more levels"),
        ({"free_area": True}, "--exponential"),
        ({"exponential": (1, 3), "supports": [-2]}, "uniform cantilever"),
        ({"exponential": (2, 2)}, "--free-area"),
        ({"readings": "survey.csv"}, "load_readings"),
        ({"readings": Readings(depth=DEPTH, displacement=1e3 * free_wall(DEPTH)[0])}, "check their unit"),
    ],
)
def test_bad_input_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        infer(**{"readings": Readings(depth=DEPTH, displacement=free_wall(DEPTH)[0]), "EI": EI, **options})
