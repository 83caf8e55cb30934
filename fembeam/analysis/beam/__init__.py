"""Beams: a frame, its supports and a bed of soil, taken through the stages."""
