"""Names in a project: finding what they refer to, and making them unique for the model."""

from collections.abc import Sequence
from typing import Protocol, TypeVar

from fembeam._text import shortened
from fembeam.errors import InputError, Problem
from fembeam.io.dsheet.lines import Row, damaged, fault


class Named(Protocol):
    """A record of the file."""

    @property
    def line(self) -> int: ...

    @property
    def name(self) -> str: ...


Item = TypeVar("Item", bound=Named)


def find(entry: Row, items: Sequence[Item], what: str) -> Item:
    """The one item that has the entry's name."""
    found = [item for item in items if item.name == entry.name]
    name = shortened(entry.name, 60)
    if not found:
        raise damaged(entry.line, f"there is no {what} named '{name}'")
    if len(found) > 1:
        lines = f"lines {found[0].line} and {found[1].line}"
        raise fault(entry.line, f"{lines} each have a {what} named '{name}'; rename one of them")
    return found[0]


class Origins:
    """The line that each table of the model came from, so that the model's errors can point there."""

    def __init__(self) -> None:
        self._lines: dict[str, int] = {}
        self._taken: set[tuple[str, str]] = set()

    def note(self, path: str, line: int) -> None:
        """The keys at and under `path` come from `line`."""
        self._lines.setdefault(path, line)

    def name(self, table: str, wanted: str, line: int) -> str:
        """A name for an item of `table` that no other has. Supports and loads share their names."""
        group = table if table in ("layer", "stage") else "item"
        name = wanted = wanted[:180] or table.title()
        number = 1
        while (group, name) in self._taken:
            number += 1
            name = f"{wanted} ({number})"
        self._taken.add((group, name))
        self.note(f"{table}.{name}", line)
        return name

    def locate(self, error: InputError, otherwise: int) -> InputError:
        """The model's error, with each fault at its line of the file."""
        problems = []
        for problem in error.problems:
            known = [path for path in self._lines if f"{problem.where}.".startswith(f"{path}.")]
            line = self._lines[max(known, key=len)] if known else otherwise
            problems.append(Problem(f"line {line}", str(problem)))
        return InputError(problems)
