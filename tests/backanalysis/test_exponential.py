"""The exponential load on the 1.25 m steel plate."""

import numpy as np
import pytest
from scipy.integrate import quad

from fembeam import Readings, infer
from fembeam.analytic import exponential_cantilever

H, EI = 1.25, 210e6 * 0.005**3 / 12
X = np.linspace(0, H, 11)


def plate(x, k, P2=3.0):
    return exponential_cantilever(x, height=H, EI=EI, P1=1.0, P2=P2, k=k)


def published_load(x, k):
    e = np.exp(-k * H)
    base = 1 + k * H * (1 - e) / (1 - e - k * H * e)
    return 1 + (base - 1) * (np.exp(-k * x) - e) / (1 - e)


def survey(seed, k=2.0, P2=3.0, moved=0.0):
    noise = 1e-5 * np.random.default_rng(seed).normal(size=len(X))
    return Readings(level=X, displacement=plate(X, k, P2).deflection + noise + moved)


@pytest.mark.parametrize("k", [-20, -2, 0.1, 2, 2.39, 2.41, 40])
def test_the_closed_form_is_the_integral_of_the_published_load(k):
    def integral(weight, start, end):
        return quad(lambda s: weight(s) * published_load(s, k), start, end, epsabs=1e-13, epsrel=1e-12)[0]

    for x in (0.0, 0.3, H):
        below = integral(lambda s, x=x: s**2 * (3 * x - s), 0, x)
        above = integral(lambda s, x=x: x**2 * (3 * s - x), x, H)
        moment = integral(lambda s, x=x: s - x, x, H)
        expected = published_load(x, k), integral(lambda s: 1, x, H), moment, (below + above) / (6 * EI)
        assert plate(x, k) == pytest.approx(expected, rel=1e-9, abs=1e-13)


def test_the_base_pressure_and_the_area():
    assert plate(0, 2).pressure == pytest.approx(4.219839, abs=5e-7)
    assert [plate(0, k).shear for k in (-1e3, 0, 2, 1e4)] == pytest.approx([2.5] * 4)


@pytest.mark.parametrize("k", [0, 1e-300, 1e-14, -1e-9, 1e-6])
def test_the_trapezoid_returns_as_k_vanishes(k):
    z = H - X
    trapezoid = H**4 / 8 - H**3 * z / 6 + z**4 / 24 + 2 / H * (H**5 / 30 - H**4 * z / 24 + z**5 / 120)
    assert EI * plate(X, k).deflection == pytest.approx(trapezoid, rel=abs(k) + 1e-12, abs=1e-15)


@pytest.mark.parametrize("k", [-1.0, 0.0, 2.0, 8.0])
def test_k_is_recovered_through_noise(k):
    found = infer(survey(0, k), EI, exponential=(1, 3))
    assert found.exponential.k.value == pytest.approx(k, abs=0.01)
    assert not found.warnings


def test_the_fit_is_reported_beside_rankine():
    found = infer(survey(0), EI, exponential=(1, 3))
    fit, rankine = found.exponential, found.exponential.rankine
    moment = quad(lambda x: x * published_load(x, 2), 0, H)[0]
    assert (fit.base_moment.value, fit.resultant_height.value) == pytest.approx(
        (moment, moment / 2.5), rel=1e-3
    )
    assert (rankine.base_moment, rankine.resultant_height) == pytest.approx((5 / 6 * H**2, 5 / 12 * H))
    assert (found.moment[-1], found.supports[0].force) == pytest.approx((-moment, -2.5), rel=1e-3)


def test_a_plate_that_bends_left():
    mirrored = Readings(level=X, displacement=-plate(X, 2).deflection)
    found = infer(mirrored, EI, exponential=(1, 3))
    assert (found.exponential.k.value, found.pressure[-1]) == pytest.approx((2, -4.219839), rel=1e-6)


def test_a_free_area_is_found_and_a_wrong_one_is_pointed_out():
    fit = infer(survey(0, P2=2.2), EI, exponential=(1, 3), free_area=True).exponential
    assert (fit.k.value, fit.resultant.value) == pytest.approx((2, 2.0), rel=0.02)
    assert "--free-area" in infer(survey(0, P2=2.2), EI, exponential=(1, 3), offset="none").warnings[0]


def test_a_clamp_that_slid_and_turned():
    fit = infer(survey(0, moved=0.002 + 0.004 * X), EI, exponential=(1, 3)).exponential
    assert (fit.k.value, fit.offset.shift, fit.offset.tilt) == pytest.approx((2, 0.002, 0.004), rel=0.02)


@pytest.mark.parametrize(("lowest", "highest", "option"), [(0.25, H, "--toe"), (0.0, 1.2, "--top")])
def test_gauges_that_stop_short_of_an_end_are_pointed_out(lowest, highest, option):
    x = np.linspace(lowest, highest, 7)
    read = plate(x, 2).deflection + 1e-5 * np.random.default_rng(0).normal(size=7)
    readings = Readings(level=x, displacement=read)
    assert option in infer(readings, EI, exponential=(1, 3)).warnings[0]
    found = infer(readings, EI, exponential=(1, 3), top=H, toe=0)
    assert (found.exponential.k.value, found.warnings) == (pytest.approx(2, abs=0.01), ())


def test_the_interval_of_k_covers_the_truth():
    fits = [infer(survey(seed), EI, exponential=(1, 3), offset="none").exponential.k for seed in range(100)]
    assert 90 <= sum(k.low <= 2 <= k.high for k in fits) <= 99
