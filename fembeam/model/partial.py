"""Faults between keys, found even though some other key is invalid, so that one run lists them all."""

from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from typing import Annotated, Any, get_args

from pydantic import BaseModel, ConfigDict, TypeAdapter, ValidationError

from fembeam._text import closest
from fembeam.errors import Problem
from fembeam.model.schema import item_name


@cache
def _validator(table: type[BaseModel], key: str) -> TypeAdapter[Any]:
    field: Any = table.model_fields[key]
    return TypeAdapter(tuple[Annotated[field.annotation, field]], config=ConfigDict(allow_inf_nan=False))  # type: ignore[arg-type]


def _tables_in(annotation: Any) -> set[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return {annotation}
    return {table for argument in get_args(annotation) for table in _tables_in(argument)}


def _partial(table: type[BaseModel], keys: Any, where: str, found: list[Problem]) -> Any:
    """The table with only its valid keys. A rule that reads any other raises, and is passed over."""
    if not isinstance(keys, Mapping):
        return keys
    doubtful = {closest(str(key), table.model_fields) for key in keys if key not in table.model_fields}
    values = {}
    for key in table.model_fields.keys() & keys.keys():
        try:
            values[key] = _validator(table, key).validate_python((keys[key],))[0]
        except ValidationError as error:
            inner, given = _tables_in(table.model_fields[key].annotation), keys[key]
            if len(inner) != 1 or not all(
                fault["loc"][1:] or fault["type"] in ("value_error", "too_short") for fault in error.errors()
            ):
                doubtful.add(key)
            elif isinstance(given, list | tuple):
                places = (f"{where}{key}.{item_name(item, i)}." for i, item in enumerate(given))
                values[key] = tuple(
                    _partial(*inner, *pair, found) for pair in zip(given, places, strict=True)
                )
            else:
                values[key] = _partial(*inner, given, f"{where}{key}.", found)
    partial: Any = table.model_construct(**values)
    for key in doubtful - values.keys():
        if partial.__dict__.pop(key, partial) is not partial:
            partial.model_fields_set.add(key)
    with suppress(Exception):
        for problem in partial._problems():
            found.append(Problem((where + problem.where).rstrip("."), problem.message))
    return partial


def hidden_problems(table: type[BaseModel], keys: Mapping[str, Any]) -> list[Problem]:
    """What each table's `_problems` can tell from the keys that are valid."""
    found: list[Problem] = []
    _partial(table, keys, "", found)
    return found
