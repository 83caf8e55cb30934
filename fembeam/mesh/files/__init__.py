"""Mesh files, through meshio and round its faults."""
