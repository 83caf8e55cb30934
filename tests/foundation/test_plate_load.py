"""Laws fitted to synthetic plate-load tests."""

import numpy as np
import pytest
from pytest import approx

import fembeam
from fembeam.calculators import fit_soil_law
from tests.beam.beams import last

W = np.linspace(0, 0.02, 11)
LAWS = {
    "linear": ({"k": 2e4}, 2e4 * W),
    "elastic-plastic": ({"k": 2e4, "limit": 190.0}, np.minimum(2e4 * W, 190)),
    "bilinear": ({"k": 2e4, "k2": 5e3, "w1": 0.0071}, np.minimum(2e4 * W, 142 + 5e3 * (W - 0.0071))),
    "chandra": ({"k": 2e4, "k_cubic": 1.5e7}, 2e4 * W - 1.5e7 * W**3),
    "kondner": ({"k": 2e4, "qu": 300.0}, W / (1 / 2e4 + W / 300)),
}


@pytest.mark.parametrize("law", LAWS)
def test_a_law_is_recovered(law):
    keys, pressure = LAWS[law]
    fit = fit_soil_law(W, pressure, law=law)
    assert {key: fit.soil[key] for key in keys} == approx(keys)
    assert fit.pressure == approx(pressure)
    noisy = fit_soil_law(W, pressure * (1 + 0.01 * (-1) ** np.arange(11)), law=law)
    assert {key: noisy.soil[key] for key in keys} == approx(keys, rel=0.04)
    assert noisy.rms == approx(0.01 * np.sqrt(np.mean(pressure[1:] ** 2)), rel=0.2)


@pytest.mark.parametrize("law", [*LAWS, "tabulated"])
def test_a_beam_follows_the_fit(law):
    fit = fit_soil_law(W[:6], LAWS["kondner"][1][:6], law=law)
    assert last(4.0, fit.soil, load=[{"pressure": float(fit.pressure[3])}]).displacement == approx(W[3])


def test_a_table_never_falls():
    assert fit_soil_law([0.01, 0.02, 0.03], [50, 90, 80], law="tabulated").pressure == approx([50, 85, 85])


@pytest.mark.parametrize(
    ("settlement", "pressure", "law", "words"),
    [
        (W, W[1:], "linear", "10 values for 11"),
        (W[::-1], W, "linear", "must increase"),
        (1e3 * W, W, "linear", "not mm"),
        ([0.01, np.nan], [1, 2], "linear", "finite"),
        ([0, 0.01], [0, 5], "kondner", "at least 2"),
        (W, W, "cubic", "law"),
        (W, 2e4 * W, "kondner", "do not soften"),
        (W, 2e4 * W, "elastic-plastic", "do not soften"),
        (W, 2e4 * W + 1e5 * W**2, "chandra", "do not soften"),
        (W, 2e4 * W - 3e7 * W**3, "chandra", "peaks at 0.0149 m"),
    ],
)
def test_bad_readings(settlement, pressure, law, words):
    with pytest.raises(fembeam.InputError, match=words):
        fit_soil_law(settlement, pressure, law=law)
