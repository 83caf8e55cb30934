"""Small models whose response to each input is known."""

import csv

import pytest

from fembeam.model.kinds import build_model


@pytest.fixture(scope="session")
def wall():
    """A cantilever in Rankine's sand, which collapses below a friction angle that statics gives."""

    def make(**study):
        sand = {"name": "Sand", "top": 0.0, "gamma": 18.0, "phi": 30.0, "method": "rankine", "kh": 2e4}
        return build_model(
            {
                "kind": "wall",
                "wall": {"top": 0.0, "toe": -10.0, "EI": 1e5},
                "layer": [sand],
                "stage": [
                    {"name": "Start", "right": {"ground": -1.0}},
                    {"name": "Dig", "right": {"ground": -4.6}},
                ],
                "study": study or None,
            }
        )

    return make


@pytest.fixture(scope="session")
def beam():
    """A uniformly loaded beam, which settles q/k."""

    def make(**study):
        return build_model(
            {
                "kind": "beam",
                "beam": {"length": 4.0, "EI": 1e5, "width": 1.0},
                "mesh": {"size": 0.5},
                "soil": [{"model": "winkler", "k": 2e4}],
                "load": [{"name": "q", "pressure": 100.0}],
                "study": study,
            }
        )

    return make


@pytest.fixture(scope="session")
def uncertain():
    return [
        {"parameter": "layer.Sand.phi", "distribution": "normal", "std": 3.0},
        {"parameter": "layer.Sand.kh", "distribution": "lognormal", "mean": 2e4, "cov": 0.3},
    ]


@pytest.fixture(scope="session")
def read_samples():
    def read(folder):
        with (folder / "samples.csv").open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    return read
