"""Finite elements for structures that lean on soil. Units are kN, m, kPa and degrees."""

from fembeam._version import VERSION

__version__ = VERSION
