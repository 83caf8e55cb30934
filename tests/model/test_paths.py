"""Paths, on a small model with every shape that a key can have."""

import math
from typing import Annotated, Literal

import numpy as np
import pytest
from pydantic import Field

from fembeam.errors import InputError
from fembeam.model.base import Flag, Name, NonNegative, Number, Positive, Spec, about
from fembeam.model.paths import replace, resolve, resolve_all


class Side(Spec):
    ground: Annotated[Number | None, about("", "m")] = None
    water: Annotated[Number | None, about("", "m")] = None


class Item(Spec):
    name: Name | None = None
    phi: Annotated[Number, Field(ge=0, lt=60), about("", "°")] = 30.0
    kh: Annotated[Positive | tuple[Positive, Positive] | Literal["schmitt"], about("", "kN/m³")] = 1.0
    limits: Annotated[tuple[NonNegative, Positive], about("", "kPa")] = (0.0, 5.0)
    profile: Annotated[tuple[tuple[Number, Number], ...], about("", "m, kPa")] = ()
    right: Side | None = None
    count: Annotated[int, Field(strict=True, ge=1)] = 1
    tension: Flag = False


class Site(Spec):
    layer: tuple[Item, ...]
    left: Side = Side(ground=2.0)
    prestress: Annotated[dict[Name, Positive] | None, about("", "kN")] = None


SITE = Site(
    prestress={"A.1": 5.0},
    layer=(
        Item(name="Sand", kh=2e4),
        Item(name="Dig to -2", kh=(1.0, 2.0)),
        Item(name="Dig to -2.5", kh="schmitt", profile=((0.0, 3.0), (1.0, 4.0))),
        Item(name="1", phi=11.0),
    ),
)


@pytest.mark.parametrize(
    ("path", "keys", "value", "unit"),
    [
        ("layer.Sand.kh", ("layer", 0, "kh"), 2e4, "kN/m³"),
        ("layer.2.kh.2", ("layer", 1, "kh", 1), 2.0, "kN/m³"),
        ("layer.Dig to -2.phi", ("layer", 1, "phi"), 30.0, "°"),
        ("layer.Dig to -2.5.kh", ("layer", 2, "kh"), None, "kN/m³"),
        ("layer.3.profile.2.1", ("layer", 2, "profile", 1, 0), 1.0, "m"),
        ("layer.3.profile.2.2", ("layer", 2, "profile", 1, 1), 4.0, "kPa"),
        ("layer.1.phi", ("layer", 3, "phi"), 11.0, "°"),
        ("layer.Sand.limits.2", ("layer", 0, "limits", 1), 5.0, "kPa"),
        ("layer.Sand.right.ground", ("layer", 0, "right", "ground"), None, "m"),
        ("prestress.A.1", ("prestress", "A.1"), 5.0, "kN"),
        ("left.water", ("left", "water"), None, "m"),
    ],
)
def test_a_path_is_read_and_replaced(path, keys, value, unit):
    found = resolve(SITE, path)
    assert (found.keys, found.value, found.unit) == (keys, value, unit)
    assert resolve(replace(SITE, {path: np.float32(7)}), path).value == 7.0
    assert resolve(SITE, path).value == value


def test_replacing_part_of_a_default_keeps_the_rest():
    changed = replace(SITE, {"left.water": 1, "layer.Sand.limits.1": 2, "layer.Sand.count": 3.0})
    assert changed.left == Side(ground=2.0, water=1.0)
    assert (changed.layer[0].limits, changed.layer[0].count) == ((2.0, 5.0), 3)
    assert changed.layer[1:] == SITE.layer[1:]


def test_bounds_are_the_closed_range_that_validates():
    phi, kh, ground = resolve_all(SITE, ["layer.Sand.phi", "layer.Sand.kh", "left.ground"])
    assert (phi.low, phi.high) == (0.0, math.nextafter(60, 0))
    assert 0 < kh.low < 1e-300 and kh.high == math.inf
    assert (ground.low, ground.high) == (-math.inf, math.inf)
    replace(SITE, {phi.path: phi.high})
    with pytest.raises(InputError, match="phi"):
        replace(SITE, {phi.path: 60})


@pytest.mark.parametrize(
    ("path", "remedy"),
    [
        ("layers.Sand.kh", "did you mean 'layer'"),
        ("layer.Snad.kh", "did you mean 'Sand'"),
        ("layer.Sand.khh", "did you mean 'kh'"),
        ("layer.0.kh", "from 1 to 4"),
        ("layer.Sand", "this is a table"),
        ("layer.2.kh", "a list of 2"),
        ("layer.Sand.kh.1", "single value"),
        ("layer.Sand.tension", "not a number"),
        ("layer.Sand.name", "not a number"),
        ("layer.Sand.profile.1.1", "has no layer.Sand.profile"),
        ("", "has no input"),
    ],
)
def test_a_wrong_path_gets_its_remedy(path, remedy):
    with pytest.raises(InputError, match=remedy):
        resolve(SITE, path)


def test_two_spellings_of_one_input_are_refused():
    with pytest.raises(InputError, match="same input"):
        replace(SITE, {"layer.Dig to -2.phi": 1, "layer.2.phi": 2})


@pytest.mark.parametrize("value", [math.nan, math.inf, "3", None, True])
def test_only_finite_numbers_go_in(value):
    with pytest.raises(InputError, match="ground"):
        replace(SITE, {"left.ground": value})
