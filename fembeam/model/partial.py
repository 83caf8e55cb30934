"""Faults between keys, found even though some other key is invalid, so that one run lists them all."""

from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from typing import Annotated, Any, get_args

from pydantic import BaseModel, ConfigDict, TypeAdapter, ValidationError

from fembeam._text import closest
from fembeam.errors import Problem
from fembeam.model.schema import item_name

_UNKNOWN = object()


@cache
def _validator(table: type[BaseModel], key: str) -> TypeAdapter[Any]:
    field: Any = table.model_fields[key]
    return TypeAdapter(tuple[Annotated[field.annotation, field]], config=ConfigDict(allow_inf_nan=False))


def _tables_in(annotation: Any) -> set[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return {annotation}
    return {table for argument in get_args(annotation) for table in _tables_in(argument)}


def _salvaged(table: type[BaseModel], key: str, given: Any, where: str, found: list[Problem]) -> Any:
    """The key's value; or if it holds tables, what is valid in them; or else _UNKNOWN."""
    try:
        return _validator(table, key).validate_python((given,))[0]
    except ValidationError as error:
        inside = all(
            fault["loc"][1:] or fault["type"] in ("value_error", "too_short") for fault in error.errors()
        )
    inner = _tables_in(table.model_fields[key].annotation)
    if len(inner) != 1 or not inside:
        return _UNKNOWN
    (only,) = inner
    if isinstance(given, list | tuple):
        return tuple(
            _partial(only, item, f"{where}{item_name(item, i)}.", found) for i, item in enumerate(given)
        )
    return _partial(only, given, where, found)


def _partial(table: type[BaseModel], keys: Any, where: str, found: list[Problem]) -> Any:
    """The table with only its valid keys. A rule that reads any other raises, and is passed over."""
    if not isinstance(keys, Mapping):
        return keys
    fields = table.model_fields
    misspelt = (closest(str(key), fields) for key in keys if key not in fields)
    values: dict[str, Any] = dict.fromkeys(filter(None, misspelt), _UNKNOWN)
    values |= {
        key: _salvaged(table, key, keys[key], f"{where}{key}.", found) for key in keys if key in fields
    }
    partial: Any = table.model_construct(**values)
    for key in [key for key, value in values.items() if value is _UNKNOWN]:
        del vars(partial)[key]
    with suppress(Exception):
        for problem in partial._problems():
            found.append(Problem((where + problem.where).rstrip("."), problem.message))
    return partial


def hidden_problems(table: type[BaseModel], keys: Mapping[str, Any]) -> list[Problem]:
    """What each table's `_problems` can tell from the keys that are valid."""
    found: list[Problem] = []
    _partial(table, keys, "", found)
    return found
