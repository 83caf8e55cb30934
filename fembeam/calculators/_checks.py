"""Checking a calculator's arguments against its annotations."""

from collections.abc import Callable
from functools import cache, wraps
from inspect import signature
from typing import Annotated, Any, ParamSpec, TypeVar

import numpy as np
from numpy.typing import ArrayLike
from pydantic import ConfigDict, Field, PlainValidator, ValidationError, validate_call

from fembeam._text import shortened
from fembeam.errors import InputError, Problem

Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer")


def _depths(depth: ArrayLike) -> Any:
    try:
        values = np.asarray(depth, dtype=float)
    except (TypeError, ValueError):
        raise ValueError("should be a number or an array of numbers") from None
    if not np.all((values >= 0) & (values <= 1e6)):
        raise ValueError("should be measured down from the load, from 0 to 1e6 m")
    return values


Depths = Annotated[ArrayLike, PlainValidator(_depths)]
Level = Annotated[float, Field(ge=-1e6, le=1e6)]
Length = Annotated[float, Field(ge=1e-6, le=1e6)]
Distance = Annotated[float, Field(ge=0, le=1e6)]
Load = Annotated[float, Field(ge=-1e15, le=1e15)]
Amount = Annotated[float, Field(ge=0, le=1e15)]
Modulus = Annotated[float, Field(gt=0, le=1e15)]
Friction = Annotated[float, Field(ge=0, le=60)]
Angle = Annotated[float, Field(ge=-60, le=60)]
Poisson = Annotated[float, Field(ge=0, le=0.5)]


def _problem(fault: Any) -> Problem:
    name, *inner = fault["loc"]
    where = str(name) + "".join(f"[{part}]" for part in inner if isinstance(part, int))
    message = fault["msg"].removeprefix("Value error, ").removeprefix("Input ")
    return Problem(where, f"{message}; it is {shortened(repr(fault['input']), 60)}")


def checked(function: Callable[Arguments, Answer]) -> Callable[Arguments, Answer]:
    """Raise InputError, naming each argument that its annotation does not allow."""

    @cache
    def validated() -> Callable[..., Answer]:
        return validate_call(config=ConfigDict(allow_inf_nan=False))(function)

    @wraps(function)
    def call(*args: Arguments.args, **keys: Arguments.kwargs) -> Answer:
        try:
            return validated()(**signature(function).bind(*args, **keys).arguments)
        except ValidationError as error:
            # A union reports once for each of its members; the first is the usual form.
            first = {fault["loc"][0]: fault for fault in reversed(error.errors())}
            raise InputError(map(_problem, reversed(first.values()))) from None

    return call


def require(holds: bool, argument: str, message: str) -> None:
    """Refuse an argument that does not agree with another."""
    if not holds:
        raise InputError(Problem(argument, message))
