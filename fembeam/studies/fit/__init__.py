"""Inputs of a model, adjusted until its analysis matches the readings."""
