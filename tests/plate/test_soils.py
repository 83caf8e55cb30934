"""Plates on each soil model, against the infinite plate and rigid footings."""

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import k0, k1

from fembeam import analytic
from tests.plate.plates import CONCRETE, box, circle, last, probed, probes, rigidity, solve

THIN = CONCRETE | {"theory": "thin"}
RIGID = {"thickness": 2.0, "E": 1e11, "nu": 0.2}
D = rigidity(**THIN)
ANISOTROPIC = {"E": 5e4, "nu": 0.3, "E_horizontal": 1e4, "nu_horizontal": 0.3, "G_vertical": 5e4 / 2.6}
# Vlasov's linear shape with E 3e4, ν 0.25 and H 3: k = Eoed / H and G = Gs H / 3.
SOILS = {
    "winkler": ({"k": 2e4}, analytic.winkler(k=2e4)),
    "pasternak": ({"k": 2e4, "G": 5e4}, analytic.pasternak(k=2e4, G=5e4)),
    "filonenko-borodich": ({"k": 2e4, "T": 2e4}, analytic.pasternak(k=2e4, G=2e4)),
    "hetenyi": ({"k": 2e4, "D": 1e5}, analytic.hetenyi(k=2e4, D=1e5)),
    "kerr": ({"k": 2e4, "G": 5e4, "k_upper": 6e4}, analytic.kerr(k=2e4, G=5e4, k_upper=6e4)),
    "vlasov": ({"E": 3e4, "nu": 0.25, "H": 3.0}, analytic.pasternak(k=12000.0, G=12000.0)),
    "half-space": ({"E": 8e4, "nu": 0.3}, analytic.half_space(E=8e4, nu=0.3)),
    "half-space buried": ({"E": 8e4, "nu": 0.3, "depth": 2.0}, analytic.half_space(E=8e4, nu=0.3, depth=2.0)),
    "half-space anisotropic": (ANISOTROPIC, analytic.anisotropic_half_space(**ANISOTROPIC)),
    "layers": (
        {"layers": [{"thickness": 5.0, "E": 8e4, "nu": 0.3}]},
        analytic.elastic_layer(E=8e4, nu=0.3, thickness=5.0),
    ),
}


@pytest.mark.parametrize("name", SOILS)
def test_a_large_plate_is_the_infinite_plate(name):
    """The characteristic lengths are from 1.9 to 2.5 m."""
    table, soil = SOILS[name]
    stage = last(
        box(28, 28, -14, -14),
        0.5,
        THIN,
        soil=[{"model": name.split()[0], "tension": True, **table}],
        load=[{"force": 1000.0, "at": [0, 0]}],
        probe=probes((0, 0), (2, 0)),
    )
    exact = analytic.infinite_plate([0.0, 2.0], D=D, nu=0.2, force=1000.0, soil=soil)
    np.testing.assert_allclose(probed(stage, "settlement"), exact.settlement, rtol=0.01)
    near = stage.probes["1"]
    assert near["my"] == pytest.approx(exact.hoop_moment[1], rel=0.03)
    assert near["mx"] == pytest.approx(exact.radial_moment[1], abs=0.03 * exact.hoop_moment[1])
    assert near["pressure"] == pytest.approx(exact.pressure[1], rel=0.03)
    assert near["qx"] == pytest.approx(exact.shear[1], rel=0.1)
    assert stage.summary.soil_force == pytest.approx(1000.0, rel=1e-8)


@pytest.mark.parametrize("name", SOILS)
def test_each_soil_lifts_off_unless_told_otherwise(name):
    soil = {"model": name.split()[0], **SOILS[name][0]}
    stage = last(box(12, 6), 0.75, soil=[soil], load=[{"force": 800.0, "at": [2, 3]}], probe=probes((12, 0)))
    assert stage.probes["0"]["pressure"] == 0.0 == stage.summary.min_pressure
    assert 0 < stage.summary.contact_area < 0.7 * 72
    assert stage.summary.soil_force == pytest.approx(800.0, rel=1e-8)


def test_rigid_square_on_a_half_space():
    soil = [{"model": "half-space", "E": 1e4, "nu": 0.3}]
    stage = last(box(2, 2), 2 / 32, RIGID, soil=soil, load=[{"pressure": 100.0}])
    assert stage.summary.nodes == 33**2
    assert stage.summary.max_settlement / (100 * 2 * 0.91 / 1e4) == pytest.approx(0.8678, rel=0.005)


@pytest.mark.parametrize("cells", ["auto", "triangles"])
@pytest.mark.parametrize("eccentricity", [0.3, 1.0, 1.4])
def test_pressure_under_an_eccentric_rigid_footing(eccentricity, cells):
    load = [{"force": 600.0, "moment": [600 * eccentricity, 0], "at": [0, 0], "size": [0.5, 0.5]}]
    result = solve(box(4, 2, -2, -1), 0.08, RIGID, cells, soil=[{"k": 3e4}], load=load)
    x, stage = np.clip(result.mesh.nodes[:, 0], -2, 2), result.stages[0]
    exact = analytic.eccentric_footing(x, length=4.0, force=300.0, eccentricity=eccentricity)
    np.testing.assert_allclose(stage.fields["pressure"], exact, atol=0.003 * exact.max())
    assert stage.summary.contact_area == pytest.approx(2 * min(4, 3 * (2 - eccentricity)), rel=0.003)
    assert np.all(stage.fields["pressure"][stage.fields["settlement"] < 0] == 0)


@pytest.mark.parametrize("decay", [0.05, 1.0, 8.0])
def test_soil_beyond_the_edge_of_a_rigid_disc(decay):
    """Outside, w falls as K0(r / decay), and loads the edge with G times its slope."""
    k, G = 1e4, 1e4 * decay**2
    edge = 2 * np.pi * 2 * G / decay * k1(2 / decay) / k0(2 / decay)
    soil, load = {"model": "pasternak", "k": k, "G": G}, [{"pressure": 500 / (4 * np.pi)}]
    summary = last(circle(2, 96), 0.25, RIGID, soil=[soil], load=load).summary
    settlement = 500 / (4 * np.pi * k + edge)
    assert summary.max_settlement == pytest.approx(settlement, rel=0.007)
    assert summary.edge_force == pytest.approx(edge * settlement, rel=0.008)
    assert summary.max_pressure == pytest.approx(k * settlement, rel=0.008)
    alone = last(circle(2, 96), 0.25, RIGID, soil=[soil | {"beyond": False}], load=load).summary
    assert alone.max_settlement == pytest.approx(500 / (k * 4 * np.pi), rel=1e-5)


def test_iterated_vlasov_soil_under_a_rigid_disc():
    E, nu, H, a = 3e4, 0.3, 6.0, 2.0

    def constants(gamma):
        sinh, cosh = np.sinh(gamma), np.cosh(gamma)
        k = E * (1 - nu) / (1 + nu) / (1 - 2 * nu) * gamma / H * (sinh * cosh + gamma) / (2 * sinh**2)
        return k, E / (2 + 2 * nu) * H / gamma * (sinh * cosh - gamma) / (2 * sinh**2)

    def mismatch(gamma):
        k, G = constants(gamma)
        z = a * np.sqrt(k / G)
        ratio = k1(z) / k0(z)
        square, slope = np.pi * a**2 * ratio**2, 2 * np.pi * z * ratio - np.pi * z**2 * (ratio**2 - 1)
        return gamma - H * np.sqrt((1 - 2 * nu) / (2 - 2 * nu) * slope / square)

    gamma = brentq(mismatch, 0.1, 10)
    k, G = constants(gamma)
    z = a * np.sqrt(k / G)
    soil = {"model": "vlasov", "shape": "iterated", "E": E, "nu": nu, "H": H}
    result = solve(circle(a, 96), 0.3, RIGID, soil=[soil], load=[{"force": 500.0, "at": [0, 0]}])
    assert result.derived["soils"][0]["gamma"] == pytest.approx(gamma, rel=0.005)
    stiffness = np.pi * a**2 * k + 2 * np.pi * G * z * k1(z) / k0(z)
    assert result.peaks["settlement"] == pytest.approx(500 / stiffness, rel=0.004)


@pytest.mark.parametrize(
    ("law", "settlement"),
    [
        ({"k": 1e4, "law": "elastic-plastic", "limit": 150.0}, 0.01),
        ({"k": 1e4, "law": "bilinear", "w1": 0.004, "k2": 2000.0}, 0.004 + 60 / 2000),
        ({"k": 1e4, "law": "kondner", "qu": 300.0}, 100 / (1e4 * (1 - 100 / 300))),
        ({"k": 1.1e4, "law": "chandra", "k_cubic": 1e7}, 0.01),
        ({"law": "tabulated", "curve": [[0.002, 50.0], [0.012, 150.0]]}, 0.007),
        ({"model": "kerr", "k": 1e4, "G": 1e4, "k_upper": 4e4, "beyond": False}, 0.0125),
        ({"model": "hetenyi", "k": 1e4, "D": 1e4, "beyond": False}, 0.01),
    ],
)
def test_even_pressure_follows_each_law_with_no_moment(law, settlement):
    stage = last([[0, 0], [6, 1], [5, 4], [1, 5]], 0.8, soil=[law], load=[{"pressure": 100.0}])
    np.testing.assert_allclose(stage.fields["settlement"], settlement, rtol=1e-6)
    assert abs(stage.fields["m1"]).max() < 1e-3


@pytest.mark.parametrize("soil", [{"k": 3e4}, {"model": "half-space", "E": 2e4, "nu": 0.3}])
def test_a_cap_holds_the_pressure_and_spreads_it(soil):
    load = [{"force": 1500.0, "at": [3.5, 3], "size": [0.5, 0.5]}]
    free, capped = (
        last(box(6, 6), 0.4, soil=[soil | cap], load=load).summary for cap in ({}, {"limit": 55.0})
    )
    assert free.max_pressure > 60
    assert capped.max_pressure == pytest.approx(55.0, rel=1e-12)
    assert free.limit_area == 0 < capped.limit_area
    assert capped.max_settlement > free.max_settlement
    assert capped.soil_force == pytest.approx(1500.0, rel=1e-8)


def test_two_soils_under_a_rigid_plate_report_both_sides():
    soils = [{"k": 1e4}, {"k": 3e4, "outline": box(2, 2, 2, 0)}]
    cut = [{"name": "long", "along": [[0, 1], [4, 1]]}]
    # The load stands over the centre of stiffness, so the plate stays level.
    stage = last(box(4, 2), 0.25, RIGID, soil=soils, load=[{"force": 160.0, "at": [2.5, 1]}], cut=cut)
    np.testing.assert_allclose(stage.fields["settlement"], 0.001, rtol=1e-5)
    section = stage.cuts["long"]
    assert section.pressure[np.isclose(section.x, 2)] == pytest.approx([10, 30], rel=1e-5)


@pytest.mark.parametrize("soil", [{"k": 1e4}, {"model": "pasternak", "k": 1e4, "G": 2e4}])
def test_splitting_a_soil_or_the_slab_changes_nothing(soil):
    tables = {"load": [{"force": 900.0, "at": [2, 3]}], "probe": probes((3, 2), (5, 5))}
    whole = last(box(8, 6), 0.5, soil=[soil], **tables)
    part = {"outline": box(3, 6)}
    split = last(box(8, 6), 0.5, soil=[soil, soil | part], zone=[part | {"thickness": 0.5}], **tables)
    for name in ("settlement", "pressure", "mx", "mxy", "qx"):
        np.testing.assert_allclose(probed(split, name), probed(whole, name), rtol=1e-6)


def test_vesics_modulus_takes_the_plates_least_width():
    """E I = 1e5 over a width of 1 m, with Es 30,000 and ν 0.3, gives 19,383."""
    slab = {"thickness": 0.4, "E": 1e5 * 12 / 0.4**3, "nu": 0.2}
    result = solve(
        box(10, 1), 0.5, slab, soil=[{"k": "vesic", "E": 3e4, "nu": 0.3}], load=[{"pressure": 19.383}]
    )
    assert result.peaks["settlement"] == pytest.approx(0.001, rel=5e-5)
