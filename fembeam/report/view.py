"""A result as people see it, in a form that the terminal, CSV, VTK, plots and HTML all draw on."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from typing import TYPE_CHECKING, Any

from fembeam._arrays import Floats, Ints
from fembeam.analysis.results import Outcome

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Column:
    """Numbers or text. None is an empty cell. CSV keeps every digit; `format` is for reading."""

    name: str
    unit: str
    values: Sequence[Any] | Floats
    format: str = ".4g"


@dataclass(frozen=True)
class Table:
    """`name` is the stem of its file, and holds no user's text."""

    name: str
    title: str
    columns: Sequence[Column]


@dataclass(frozen=True)
class Picture:
    """A figure that is drawn only if it is wanted. `name` is the stem of its file."""

    name: str
    title: str
    draw: Callable[[], "Figure"]


@dataclass(frozen=True)
class Grid:
    """A mesh for ParaView. `cells` pairs meshio's cell types with node numbers."""

    points: Floats
    cells: Sequence[tuple[str, Ints]]
    point_data: Mapping[str, Floats]
    cell_data: Mapping[str, Sequence[Floats]] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class Sheet:
    """One stage, or the run as a whole."""

    title: str
    failure: str = ""
    tables: Sequence[Table] = ()
    """Short enough to read. They go to the report and to CSV."""
    data: Callable[[], Sequence[Table]] = tuple
    """Whole curves and fields. They go to CSV only."""
    pictures: Sequence[Picture] = ()
    grid: Callable[[], Grid] | None = None


@dataclass(frozen=True, kw_only=True)
class View:
    """Everything that is shown of a result."""

    summary: Sequence[Table]
    """What the terminal prints, and what opens the report."""
    findings: Sequence[str] = ()
    """Conclusions in words, printed under the summary."""
    derived: Sequence[Table] = ()
    methods: Sequence[str] = ()
    """Paragraphs on the methods used, the signs, and what was not checked."""
    stages: Sequence[Sheet] = ()
    overall: Sheet = Sheet(title="")


def present(outcome: Outcome) -> View:
    """The view of any result, made by `present` in the module named for its kind."""
    return import_module(f"fembeam.report.{outcome.kind}").present(outcome)
