"""The calculators for coefficients and moduli, against their check values."""

import pytest

from fembeam import InputError
from fembeam.calculators import chadeisson_modulus, earth_coefficients, menard_modulus, schmitt_modulus


@pytest.mark.parametrize(("method", "Kp"), [("annex-c", 4.633), ("caquot-kerisel", 5.17), ("coulomb", 5.74)])
def test_passive_coefficients(method, Kp):
    assert earth_coefficients(30, 20, method=method).Kp == pytest.approx(Kp, rel=2e-3)


def test_at_rest_on_a_slope():
    assert pytest.approx(0.5 * 2 * 1.5) == earth_coefficients(30, slope=30, OCR=4).K0


def test_subgrade_moduli():
    sand = {"EI": 1e5, "gamma": 20, "Kp": 3, "K0": 0.5}
    assert chadeisson_modulus(**sand) == pytest.approx(11981, abs=0.5)
    assert chadeisson_modulus(**sand, c=10, Ap=1) - chadeisson_modulus(**sand) == pytest.approx(
        214.3, abs=0.05
    )
    assert schmitt_modulus(EI=1e5, EM=15000, alpha=0.5) == pytest.approx(42174, abs=0.5)
    assert menard_modulus(EM=10000, alpha=0.5, a=4) == pytest.approx(5562, abs=0.5)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: earth_coefficients(30, 35), "cannot exceed phi"),
        (lambda: earth_coefficients(30, slope=35), "cannot stand"),
        (lambda: earth_coefficients(30, method="kotter"), "use one of: annex-c"),
        (lambda: chadeisson_modulus(EI=1e5, gamma=20, Kp=3, K0=0.5, c=5), "Ap: "),
        (lambda: schmitt_modulus(EI=0, EM=1e4, alpha=0.5), "EI: "),
    ],
)
def test_what_is_out_of_range_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()
