"""Moment, shear and pressure from measured deflection, with no soil model."""
