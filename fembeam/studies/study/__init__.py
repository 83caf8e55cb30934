"""Grids, tables of cases and random samples of a model's inputs."""
