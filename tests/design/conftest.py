import pytest

import fembeam

SAND = {"name": "Sand", "top": 0.0, "gamma": 18.0, "phi": 30.0, "kh": 2e4}


@pytest.fixture(scope="session")
def pit():
    """Builds a 14 m cantilever in sand, dug to -4 m. `soil` changes the layer; the rest replace tables."""

    def build(soil=(), toe=-14.0, **tables):
        layer = {key: value for key, value in (SAND | dict(soil)).items() if value is not None}
        keys = {"wall": {"top": 0.0, "toe": toe, "EI": 1e5}, "layer": [layer], "right": {"ground": -4.0}}
        return fembeam.WallModel.from_dict(keys | tables)

    return build
