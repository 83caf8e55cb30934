"""results.json: a result's dataclasses, field by field."""

import json
import math
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

from fembeam._version import VERSION
from fembeam.analysis.results import Outcome
from fembeam.model.base import Spec
from fembeam.model.kinds import FORMAT


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return (
            value.tolist() if value.dtype.kind != "f" or np.isfinite(value).all() else _plain(value.tolist())
        )
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, Spec):
        return value.to_dict()
    if is_dataclass(value):
        return {f.name: _plain(getattr(value, f.name)) for f in fields(value) if f.metadata.get("json", True)}
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return value


def results_json(outcome: Outcome) -> bytes:
    """The content of results.json."""
    return json.dumps(
        {"format": FORMAT, "kind": outcome.kind, "version": VERSION, **_plain(outcome)}
    ).encode()
