"""The curved slip surface of EN 1997-1 Annex C. On level ground it is Kötter's solution."""

from math import acos, cos, exp, sin, tan


def _passive(phi: float, delta: float, slope: float) -> float:
    """Kγ = cos²β (1 + sin φ sin(2mw + φ)) / (1 - sin φ sin(2mt + φ)) exp(2v tan φ), v = mt + β - mw."""
    surface = (acos(-sin(slope) / sin(phi)) - phi - slope) / 2
    wall = (acos(sin(delta) / sin(phi)) - phi - delta) / 2
    ratio = (1 + sin(phi) * sin(2 * wall + phi)) / (1 - sin(phi) * sin(2 * surface + phi))
    return cos(slope) ** 2 * ratio * exp(2 * (surface + slope - wall) * tan(phi))


def annex_c(phi: float, delta: float, slope: float) -> tuple[float, float]:
    """The active coefficient is the passive one with φ and δ negated."""
    if abs(delta) > phi:
        raise ValueError("the wall friction delta cannot exceed phi")
    if phi == 0:
        return 1.0, 1.0
    return _passive(-phi, -delta, slope), _passive(phi, delta, slope)
