"""Validation errors in the words of the model file."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import Any

from pydantic import BaseModel, ValidationError

from fembeam.errors import InputError, Problem


def nearest(word: str, choices: Iterable[str]) -> str:
    """The remedy for an unknown key or name."""
    known = list(choices)
    if close := get_close_matches(word, known, n=1):
        return f"did you mean '{close[0]}'?"
    return f"use one of: {', '.join(known)}" if known else "none is defined"


def explain(error: ValidationError, table: type[BaseModel], keys: Mapping[str, Any]) -> list[Problem]:
    """Every fault in `keys`, each with its path."""
    problems = []
    for fault in error.errors():
        where = ".".join(map(str, fault["loc"]))
        cause = fault.get("ctx", {}).get("error")
        if isinstance(cause, InputError):
            problems += [Problem(".".join(filter(None, (where, p.where))), p.message) for p in cause.problems]
        else:
            problems.append(Problem(where, fault["msg"]))
    return problems
