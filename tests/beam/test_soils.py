"""Every soil model, against Fourier's integral for a long beam and the formulas for a rigid one."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad
from scipy.optimize import brentq

import fembeam
from fembeam import analytic
from tests.beam.beams import EI, GROUND, SOILS, WIDTH, K, at, bonded, last, solve

P, G, RIGID = 300.0, 3e4, 1e12
MODULUS = 3e4 / 0.91
ANISOTROPIC = {"E": 5e4, "nu": 0.3, "E_horizontal": 1e4, "nu_horizontal": 0.3, "G_vertical": 5e4 / 2.6}


def long_beam(stiffness, power):
    """∫ λ^power / (EI λ⁴ + B k(λ)) dλ · P/π: the displacement under the load for 0, and M/EI for 2."""
    return P / np.pi * quad(lambda s: s**power / (EI * s**4 + WIDTH * stiffness(s)), 0, np.inf, limit=200)[0]


def layer(s, thickness=3.0, nu=0.3):
    """An elastic layer bonded to a rigid base, in plane strain."""
    t, kappa = min(s * thickness, 50), 3 - 4 * nu
    c = (2 * kappa * np.sinh(2 * t) - 4 * t) / (2 * kappa * np.cosh(2 * t) + 1 + kappa**2 + 4 * t * t)
    return MODULUS * s / (2 * c)


@pytest.mark.parametrize(
    ("name", "stiffness"),
    [
        ("pasternak", lambda s: K + G * s * s),
        ("filonenko-borodich", lambda s: K + G * s * s),
        ("hetenyi", lambda s: K + 2e4 * s**4),
        ("kerr", lambda s: 1 / (1 / 6e4 + 1 / (K + G * s * s))),
    ],
)
def test_long_beam_on_coupled_soil(name, stiffness):
    stage = last(60.0, bonded(name), load=[{"at": 30.0, "force": P}])
    assert stage.displacement.max() == approx(long_beam(stiffness, 0), rel=1e-5)
    assert stage.moment.max() == approx(EI * long_beam(stiffness, 2), rel=1e-5)


@pytest.mark.parametrize(("keys", "modulus"), [({}, MODULUS), (ANISOTROPIC, 41034.9)])
def test_biots_beam_on_a_half_plane(keys, modulus):
    stage = last(60.0, bonded("half-plane", **keys), size=0.2, load=[{"at": 30.0, "force": P}])
    assert stage.moment.max() == approx(EI * long_beam(lambda s: modulus * s / 2, 2), rel=2e-3)


def test_a_very_wide_beam_on_a_layer_is_in_plane_strain():
    scale = 1000
    stage = last(
        30.0, bonded("layers"), EI=EI * scale, width=WIDTH * scale, load=[{"at": 15.0, "force": P * scale}]
    )
    assert stage.displacement.max() == approx(long_beam(layer, 0), rel=3e-3)
    assert stage.moment.max() / scale == approx(EI * long_beam(layer, 2), rel=3e-3)


def test_rigid_square_on_a_half_space():
    stage = last(2.0, SOILS["half-space"], EI=RIGID, width=2.0, load=[{"at": 1.0, "force": P}])
    assert stage.displacement == approx(0.8678 * P / (2 * MODULUS), rel=4e-3)


def test_rigid_strip_on_a_half_plane():
    """Sadowsky's pressure, and its moment P a / π."""
    stage = last(
        4.0, SOILS["half-plane"] | {"reference": 30.0}, EI=RIGID, width=1.0, load=[{"at": 2.0, "force": P}]
    )
    assert stage.displacement == approx(2 * P / (np.pi * MODULUS) * np.log(30 / 1.0), rel=2e-3)
    assert stage.moment.max() == approx(2 * P / np.pi, rel=5e-3)
    exact = analytic.punch_pressure([0, 1], shape="strip", width=4, force=P)
    assert at(stage, "pressure", [2, 3]) == approx(exact, rel=5e-3)


@pytest.mark.parametrize(("eccentricity", "contact"), [(0.95, 4.0), (1.5, 2.0)])
def test_rigid_strip_lifts_off_a_half_plane(eccentricity, contact):
    """A punch lifts beyond e = L/4. Its resultant is then a quarter of the contact from the edge."""
    stage = last(4.0, SOILS["half-plane"], EI=RIGID, load=[{"at": 2 + eccentricity, "force": P}])
    assert stage.contact_length == approx(contact, abs=0.06)


@pytest.mark.parametrize(
    ("name", "keys", "edge"),
    [
        ("pasternak", {}, (K * G) ** 0.5),
        ("pasternak", {"beyond": False}, 0.0),
        ("hetenyi", {"tension": True}, 4 * 2e4 * (K / 8e4) ** 0.75),
    ],
)
def test_the_soil_beyond_loads_the_ends(name, keys, edge):
    stage = last(4.0, SOILS[name] | keys, EI=RIGID, load=[{"at": 2.0, "force": P}])
    settlement = P / WIDTH / (4 * K + 2 * edge)
    assert stage.displacement == approx(settlement, rel=1e-6)
    assert stage.pressure == approx(K * settlement, rel=1e-5)
    assert stage.shear[0] == approx(edge * WIDTH * settlement, abs=1e-4)
    assert stage.soil_force == approx(P)


def test_rigid_beam_on_kerr_soil():
    """Under the beam the layer is at w c/(c + k) - A cosh αx, and beyond it decays as exp(-βx)."""
    c, half = 6e4, 2.0
    alpha, beta, level = ((K + c) / G) ** 0.5, (K / G) ** 0.5, c / (K + c)
    A = beta * level / (alpha * np.sinh(alpha * half) + beta * np.cosh(alpha * half))
    stiffness = 2 * c * WIDTH * ((1 - level) * half + A * np.sinh(alpha * half) / alpha)
    stage = last(4.0, SOILS["kerr"], EI=RIGID, load=[{"at": 2.0, "force": P}])
    assert stage.displacement == approx(P / stiffness, rel=1e-6)


def test_rigid_beam_lifts_off_a_shear_layer():
    """It leaves the soil where the free surface is tangent to it: w = θ (s + 1/α), s from that point."""
    reach, contact, length = (G / K) ** 0.5, 2.5, 6.0
    edge = (K * G) ** 0.5 * (contact + reach) + G
    force = K * contact * (contact / 2 + reach) + edge
    moment = K * contact**2 * (contact / 6 + reach / 2)
    load = [{"at": length - moment / force, "force": P}]
    stage = last(length, SOILS["pasternak"], EI=RIGID, load=load)
    assert stage.rotation == approx(P / WIDTH / force, rel=1e-3)
    assert stage.contact_length == approx(contact, abs=0.1)
    assert [c.force for c in stage.contact_forces] == approx([P * edge / force], rel=1e-3)


def vlasov(gamma, H=5.0):
    oedometric, shear = 3e4 * 0.7 / (1.3 * 0.4), 3e4 / 2.6
    slope = quad(lambda z: (gamma / H * np.cosh(gamma * (1 - z / H)) / np.sinh(gamma)) ** 2, 0, H)[0]
    square = quad(lambda z: (np.sinh(gamma * (1 - z / H)) / np.sinh(gamma)) ** 2, 0, H)[0]
    return oedometric * slope, shear * square


def test_vlasovs_iteration_on_a_rigid_beam():
    def mismatch(gamma):
        decay = np.divide(*vlasov(gamma)) ** 0.5
        return gamma**2 - 25 * 0.4 / 1.4 * decay / (4 + 1 / decay)

    gamma = brentq(mismatch, 0.1, 5)
    k, shear = vlasov(gamma)
    result = solve(4.0, SOILS["vlasov"], EI=RIGID, load=[{"at": 2.0, "force": P}])
    assert result.derived["soils"][0]["gamma"] == approx([gamma], rel=1e-5)
    assert result.peaks["displacement"] == approx(P / WIDTH / (4 * k + 2 * (k * shear) ** 0.5), rel=1e-5)


@pytest.mark.parametrize("gamma", [None, 0.005, 0.02, 2.0, 30.0])
def test_vlasovs_constants(gamma):
    soil = {"model": "vlasov", "H": 5.0, **GROUND} | (
        {"shape": "hyperbolic", "gamma": gamma} if gamma else {}
    )
    (echo,) = solve(4.0, soil, weight=1.0).derived["soils"]
    assert (echo["k"], echo["G"]) == approx(vlasov(gamma or 1e-6), rel=1e-9)


def test_vesic():
    result = solve(10.0, {"k": "vesic", **GROUND}, width=1.0, weight=10.0)
    assert result.derived["soils"][0]["k"] == approx(19383, abs=0.5)
    assert result.peaks["displacement"] == approx(10 / 19383, rel=1e-4)


def test_a_graded_modulus_holds_a_rigid_pile():
    """With k = n x, a force at the head moves it by 18 P / (n B L²)."""
    stage = last(4.0, {"k": [0.0, K], "tension": True}, EI=RIGID, load=[{"at": 0.0, "force": P}])
    assert stage.displacement[0] == approx(18 * P / (K * WIDTH * 4), rel=1e-6)


@pytest.mark.parametrize(("share", "status"), [(0.99, "ok"), (1.01, "buckling")])
def test_buckling_on_a_half_plane(share, status):
    """A rigid strip's rocking stiffness is π M B a² / 4, and the compression takes N L from it."""
    critical = np.pi * MODULUS * WIDTH / 4
    load = [{"pressure": 50.0, "normal": share * critical}]
    assert last(4.0, bonded("half-plane"), EI=1e10, load=load).status == status


@pytest.mark.parametrize("name", ["kerr", "half-space", "layers", "half-plane", "pasternak"])
def test_the_band_refuses_by_name(name):
    with pytest.raises(fembeam.InputError, match=f'{name} soil.* not supported by "banded"'):
        solve(10.0, SOILS[name], load=[{"at": 0.5, "force": P}], solver="banded")


def test_kerr_with_stiff_upper_springs_lifts_as_pasternak_does():
    load = [{"at": 2.0, "force": P}]
    kerr, pasternak = (
        last(10.0, soil, load=load) for soil in (SOILS["kerr"] | {"k_upper": 1e12}, SOILS["pasternak"])
    )
    assert kerr.displacement[[0, -1]] == approx(pasternak.displacement[[0, -1]], rel=2e-3)
    assert kerr.contact_length == approx(pasternak.contact_length, abs=0.1)
