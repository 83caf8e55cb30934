import tomllib

import pytest

import fembeam


@pytest.fixture
def anchored(root):
    """The tables of meshes/anchored_wall.toml, to change at will."""
    return tomllib.loads((root / "meshes" / "anchored_wall.toml").read_text("utf-8"))


@pytest.fixture
def analyse():
    """Solves a wall's tables. By default it is 10 m long, and stands in sand."""

    def solve(solver="banded", **tables):
        sand = {"name": "Sand", "top": 0.0, "gamma": 18.0, "phi": 30.0, "kh": 2e4}
        tables = {"wall": {"top": 0.0, "toe": -10.0, "EI": 1e5}, "layer": [sand], **tables}
        return fembeam.solve(fembeam.WallModel.from_dict(tables), solver)

    return solve
