"""Walls, beams and plates: model -> mesh -> stages -> results."""
