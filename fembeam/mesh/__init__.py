"""Meshing of lines and outlines."""
