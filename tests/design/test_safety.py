from math import atan, degrees, pi, radians, tan

import pytest
from scipy.optimize import brentq

import fembeam
from fembeam import analytic
from fembeam.studies.design.lengths import fixed_ground
from fembeam.studies.design.safety import Reduction


def safety(model, stage=0):
    return Reduction(fixed_ground(model)).safety(stage)


def classical(height, length):
    def needed(factor):
        Kp = tan(pi / 4 + atan(tan(pi / 6) / factor) / 2) ** 2
        return analytic.rigid_plastic_length(height=height, gamma=18, Ka=1 / Kp, Kp=Kp)

    return brentq(lambda factor: needed(factor) - length, 0.3, 9)


def test_each_stage_has_its_own_factor_even_after_one_that_fails(pit):
    model = pit(stage=[{"right": {"ground": -depth}} for depth in (4.0, 8.0, 2.0)])
    found = [safety(model, stage) for stage in range(3)]
    assert [x.factor for x in found] == pytest.approx([classical(h, 14) for h in (4, 8, 2)], rel=1e-3)
    assert found[1].factor < 1
    assert (found[0].mechanism["kind"], found[0].mechanism["direction"]) == ("rotation", "right")


def test_the_ends_of_the_range_are_named(pit):
    model = pit(stage=[{"right": {"ground": 0.0}}, {"right": {"ground": -14.0}}])
    assert [safety(model, stage).bound for stage in range(2)] == ["above", "below"]


@pytest.mark.parametrize(
    "soil",
    [
        {"c": 6.0, "delta": 20.0},
        {"delta": 20.0, "delta_passive": 10.0, "method": "coulomb"},
        {"delta": 15.0, "method": "caquot-kerisel", "phi": 35.0},
        {"phi": None, "cu": 50.0, "K0": 0.8},
    ],
)
@pytest.mark.parametrize("method", ["coefficients", "wedge"])
def test_the_factor_divides_every_strength(pit, soil, method):
    """Against models with the reduced strengths typed in."""
    sides = {"left": {"method": method}, "right": {"ground": -5.0, "method": method}}
    model = pit(soil, **sides)

    def stands(factor):
        weak = model.layer[0].to_dict()
        for key in weak.keys() & {"phi", "delta", "delta_passive"}:
            weak[key] = degrees(atan(tan(radians(weak[key])) / factor))
        weak |= {key: weak[key] / factor for key in weak.keys() & {"c", "cu"}}
        return fembeam.solve(pit(layer=[weak], **sides), "banded").ok

    factor = safety(model).factor
    assert stands(0.999 * factor)
    assert not stands(1.002 * factor)


def test_typed_coefficients_are_reduced(pit):
    rankine = pit({"phi": None, "Ka": 1 / 3, "K0": 0.5, "Kp": 3.0})
    assert safety(rankine).factor == pytest.approx(classical(4, 14), rel=1e-3)
    # Annex C's values for these angles, from the standard's formulas.
    typed = pit({"delta": 20.0, "Ka": 0.2852, "Kp": 4.633})
    assert safety(typed).factor == pytest.approx(safety(pit({"delta": 20.0})).factor, rel=1e-3)
    assert any("typed Ka and Kp are factored" in text for text in fembeam.design(rankine).warnings)


def test_a_table_that_ends_hands_over_to_annex_c(pit):
    soil, right = {"delta": 15.0}, {"ground": -2.0}
    by_table = safety(pit(soil | {"method": "caquot-kerisel"}, right=right))
    assert by_table.factor == pytest.approx(safety(pit(soil, right=right)).factor, rel=1e-3)


def test_a_normal_force_lowers_the_factor(pit):
    stages = [{"right": {"ground": -2.0}}, {"right": {"ground": -4.0}}]
    loaded = safety(pit(stage=stages, load=[{"normal": 400.0}]), 1)
    assert 1 < loaded.factor < 0.95 * classical(4, 14)
    assert loaded.mechanism == {"kind": "buckling"}


def test_a_failing_stage_gets_its_factor_where_stronger_wedges_would_lock(pit):
    """On level ground a wedge is Coulomb's."""
    soil, ground = {"delta": 20.0, "method": "coulomb"}, -10.0
    wedges = pit(soil, left={"method": "wedge"}, right={"ground": ground, "method": "wedge"})
    expected = safety(pit(soil, right={"ground": ground})).factor
    assert safety(wedges).factor == pytest.approx(expected, rel=2e-3)
    assert 0.5 < expected < 1
