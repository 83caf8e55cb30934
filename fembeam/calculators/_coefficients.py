"""Earth-pressure coefficients and subgrade moduli."""

from typing import Annotated, Literal, NamedTuple

from pydantic import Field

from fembeam.calculators._checks import Amount, Angle, Friction, Length, Modulus, checked, require
from fembeam.errors import InputError
from fembeam.soil import subgrade
from fembeam.soil.coefficients import METHODS, at_rest, limit_coefficients

Rheology = Annotated[float, Field(ge=0.01, le=1)]


class Coefficients(NamedTuple):
    """Horizontal effective pressure over the vertical effective stress at the wall."""

    Ka: float
    K0: float
    Kp: float


@checked
def earth_coefficients(
    phi: Friction,
    delta: Angle = 0.0,
    *,
    method: str = "annex-c",
    slope: Angle = 0.0,
    OCR: Modulus = 1.0,
    grain: Literal["coarse", "fine"] = "coarse",
) -> Coefficients:
    """Ka, K0 and Kp for a vertical wall, by "annex-c", "caquot-kerisel", "coulomb" or "rankine".

    `slope` is positive where the ground rises away from the wall. K0 = (1 - sin φ) OCRⁿ (1 + sin β),
    where n is 0.5, or sin φ for fine grain. On a slope Rankine's thrust is parallel to the ground, so it
    implies a wall friction as large as the slope.
    """
    require(method in METHODS, "method", f"'{method}' is not known; use one of: {', '.join(METHODS)}")
    try:
        Ka, Kp = limit_coefficients(method, phi, delta, slope)
    except ValueError as error:
        raise InputError(str(error)) from None
    return Coefficients(Ka, at_rest(phi, OCR, slope, fine=grain == "fine"), Kp)


@checked
def chadeisson_modulus(
    *,
    EI: Modulus,
    gamma: Amount,
    Kp: Amount,
    K0: Amount,
    c: Amount = 0.0,
    Ap: Annotated[float, Field(ge=1, le=15)] | None = None,
) -> float:
    """kh = [20 EI (Kp γ (1 - K0/Kp) / 0.015)⁴]^(1/5) + Ap c tanh(c/30) / 0.015, in kN/m³."""
    require(Kp >= K0, "K0", f"{K0:g} is above Kp, {Kp:g}")
    require(not c or Ap is not None, "Ap", "is needed with cohesion; give 1 to 15")
    return subgrade.chadeisson(EI, gamma, Kp, K0, c, Ap or 1.0)


@checked
def schmitt_modulus(*, EI: Modulus, EM: Modulus, alpha: Rheology) -> float:
    """kh = 2.1 (EM/α)^(4/3) / EI^(1/3), in kN/m³, from the pressuremeter modulus and rheological factor."""
    return subgrade.schmitt(EI, EM, alpha)


@checked
def menard_modulus(*, EM: Modulus, alpha: Rheology, a: Length) -> float:
    """Ménard and Bourdon's kh = EM / (α a/2 + 0.133 (9a)^α), in kN/m³. `a` is the bearing height."""
    return subgrade.menard(EM, alpha, a)
