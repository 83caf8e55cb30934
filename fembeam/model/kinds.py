"""The kinds of model, each loaded on first use."""

from collections.abc import Mapping
from importlib import import_module
from typing import Any

from fembeam.errors import InputError, Problem
from fembeam.model.messages import nearest
from fembeam.model.root import Model

KINDS = ("wall", "beam", "plate")
FORMAT = 1


def model_class(kind: object) -> type[Model]:
    """WallModel, BeamModel or PlateModel."""
    if kind is None:
        raise InputError(Problem("kind", 'missing; begin the file with kind = "wall", "beam" or "plate"'))
    if kind not in KINDS:
        raise InputError(Problem("kind", f"{kind!r} is not known; {nearest(str(kind), KINDS)}"))
    return getattr(import_module(f"fembeam.model.{kind}.model"), f"{str(kind).title()}Model")


def refuse_newer(keys: Mapping[str, Any]) -> None:
    """Stop at a file from a later fembeam, whose other keys may mean something else."""
    number = keys.get("format")
    if isinstance(number, int) and number > FORMAT:
        message = f"format {number} is newer than this fembeam, which reads format {FORMAT}; upgrade fembeam"
        raise InputError(Problem("format", message))


def build_model(keys: Mapping[str, Any]) -> Model:
    """The model that nested tables describe, of the kind that they name."""
    refuse_newer(keys)
    return model_class(keys.get("kind")).from_dict(keys)
