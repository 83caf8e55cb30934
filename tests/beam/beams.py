"""Short ways to build and read beams."""

import numpy as np

import fembeam

EI, K, WIDTH = 1e5, 2e4, 1.5
GROUND = {"E": 3e4, "nu": 0.3}
SOILS = {
    "winkler": {"k": K},
    "pasternak": {"model": "pasternak", "k": K, "G": 3e4},
    "filonenko-borodich": {"model": "filonenko-borodich", "k": K, "T": 3e4},
    "hetenyi": {"model": "hetenyi", "k": K, "D": 2e4},
    "kerr": {"model": "kerr", "k": K, "G": 3e4, "k_upper": 6e4},
    "vlasov": {"model": "vlasov", "H": 5.0, "shape": "iterated", **GROUND},
    "half-space": {"model": "half-space", **GROUND},
    "buried": {"model": "half-space", "depth": 2.0, **GROUND},
    "dyussebayev": {"model": "half-space", "depth": 1.0, "kernel": "dyussebayev", **GROUND},
    "layers": {"model": "layers", "layers": [{"thickness": 3.0, **GROUND}]},
    "half-plane": {"model": "half-plane", **GROUND},
}


def bonded(name, **keys):
    return SOILS[name] | {"tension": True} | keys


def model(length=10.0, soil=(), *, EI=EI, width=WIDTH, weight=0.0, size=None, **tables):
    beam = {"length": length, "EI": EI, "width": width, "weight": weight}
    soil = [soil] if isinstance(soil, dict) else soil
    return fembeam.BeamModel(beam=beam, soil=soil, mesh={"size": size}, **tables)


def solve(*args, solver="sparse", **keys):
    return fembeam.solve(model(*args, **keys), solver)


def last(*args, **keys):
    return solve(*args, **keys).stages[-1]


def at(stage, curve, x):
    """The value just beyond x."""
    return np.interp(np.add(x, 1e-10), stage.x, getattr(stage, curve))


def in_turn(*loads):
    """The tables for loads that each act alone, in a stage of their own."""
    names = [f"Load {number}" for number in range(len(loads))]
    return {
        "load": [load | {"name": name} for name, load in zip(names, loads, strict=True)],
        "stage": [{"install": [name], "remove": names[:i][-1:]} for i, name in enumerate(names)],
    }
