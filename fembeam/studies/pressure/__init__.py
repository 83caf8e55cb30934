"""The methods of earth pressure, side by side."""

from fembeam.studies.pressure.compare import pressure
from fembeam.studies.pressure.results import PressureComparison

__all__ = ["PressureComparison", "pressure"]
