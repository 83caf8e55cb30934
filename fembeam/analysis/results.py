"""What every result has. results.json is these dataclasses, field by field."""

from dataclasses import dataclass, field
from typing import Any, ClassVar, Generic, Literal, TypeVar

from fembeam._display import Displayed
from fembeam.model.root import Model

# `field(metadata=NOT_IN_JSON)` keeps a field out of results.json.
NOT_IN_JSON = {"json": False}


@dataclass(frozen=True, kw_only=True, eq=False)
class Outcome(Displayed):
    """Anything that a command can write. `kind` also names the module in `report` that presents it."""

    kind: ClassVar[str]
    title: str
    units: dict[str, str]
    warnings: tuple[str, ...]

    @property
    def ok(self) -> bool:
        """False if the structure fails."""
        return True

    def _inputs(self) -> dict[str, Any]:
        """What the input hash covers."""
        return {"model": model} if (model := getattr(self, "model", None)) else {}


@dataclass(frozen=True, kw_only=True, eq=False)
class FailedStage:
    """A stage with no stable equilibrium. It is the last one, and has no curves."""

    name: str
    status: Literal["collapse", "buckling"]
    explanation: str
    mechanism: dict[str, Any]
    """`kind` (translation, rotation, uplift, overturning, bearing, ...) and where it turns."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        raise AttributeError(f"stage '{self.name}' has no {name}: {self.explanation}")


Stage = TypeVar("Stage")


@dataclass(frozen=True, kw_only=True, eq=False)
class Result(Outcome, Generic[Stage]):
    """The staged analysis of a wall, a beam or a plate."""

    model: Model = field(repr=False)
    solver: str
    derived: dict[str, Any] = field(repr=False)
    """Every value that the analysis chose or worked out from the input."""
    peaks: dict[str, float]
    """The largest magnitudes over the stages that stand. `units` has each name, up to its first dot."""
    stages: tuple[Stage | FailedStage, ...]

    @property
    def ok(self) -> bool:
        """Whether every stage stands."""
        return not isinstance(self.stages[-1], FailedStage)

    @property
    def standing(self) -> list[Stage]:
        """The stages that have curves."""
        return [stage for stage in self.stages if not isinstance(stage, FailedStage)]
