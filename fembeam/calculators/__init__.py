"""Earth pressures and subgrade moduli, without a model. Units are kN, m, kPa and degrees.

Each function checks its arguments, and raises `fembeam.InputError` naming those that are wrong.
"""

from fembeam.calculators._coefficients import (
    Coefficients,
    chadeisson_modulus,
    earth_coefficients,
    menard_modulus,
    schmitt_modulus,
)
from fembeam.calculators._elastic import line_load_pressure, point_load_pressure, strip_load_pressure
from fembeam.calculators._plate_load import LawFit, fit_soil_law
from fembeam.calculators._wedges import SliceThrust, Thrust, WedgeLayer, horizontal_slices, trial_wedge

__all__ = [
    "Coefficients",
    "LawFit",
    "SliceThrust",
    "Thrust",
    "WedgeLayer",
    "chadeisson_modulus",
    "earth_coefficients",
    "fit_soil_law",
    "horizontal_slices",
    "line_load_pressure",
    "menard_modulus",
    "point_load_pressure",
    "schmitt_modulus",
    "strip_load_pressure",
    "trial_wedge",
]
