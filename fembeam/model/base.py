"""The base of every table in a model, and the types of its values."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Annotated, Any, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from fembeam.errors import InputError, Problem
from fembeam.model.messages import explain

Number = Annotated[float, Field(strict=True, ge=-1e15, le=1e15)]
Positive = Annotated[float, Field(strict=True, gt=0, le=1e15)]
NonNegative = Annotated[float, Field(strict=True, ge=0, le=1e15)]
Flag = Annotated[bool, Field(strict=True)]
Name = Annotated[str, Field(min_length=1, max_length=200)]


def about(description: str, unit: str | None = None) -> Any:
    """Describe a key, for the JSON Schema, the manual and the report."""
    return Field(description=description, json_schema_extra={"unit": unit} if unit else None)


if TYPE_CHECKING:
    _Base = BaseModel
else:

    class _Explaining(type(BaseModel)):
        """Raises fembeam's error when a class is called. pydantic builds nested tables without a call."""

        def __call__(cls, /, *args: Any, **keys: Any) -> Any:
            try:
                return super().__call__(*args, **keys)
            except ValidationError as error:
                raise InputError(explain(error, cls, keys)) from None

    class _Base(BaseModel, metaclass=_Explaining):
        model_config = ConfigDict(defer_build=True)


class Spec(_Base):
    """A table of a model. Its fields have the names of the file's keys."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @classmethod
    def from_dict(cls, keys: Mapping[str, Any]) -> Self:
        """Build from nested tables, as TOML gives them. Raises InputError."""
        try:
            return cls.model_validate(keys)
        except ValidationError as error:
            raise InputError(explain(error, cls, keys)) from None

    def to_dict(self) -> dict[str, Any]:
        """The keys that were given, as nested tables that `from_dict` takes."""
        return self.model_dump(mode="json", exclude_unset=True, exclude_none=True)

    def _problems(self) -> Iterator[Problem]:
        """Faults between keys that are each valid. `where` is relative to this table."""
        return iter(())

    @model_validator(mode="after")
    def _refuse_problems(self) -> Self:
        if problems := list(self._problems()):
            raise InputError(problems)
        return self


def repeated_names(table: str, names: Iterable[str | None]) -> Iterator[Problem]:
    """A problem for each name that is used twice."""
    for name, count in Counter(names).items():
        if name is not None and count > 1:
            yield Problem(f"{table}.{name}", f"the name is used {count} times; give each its own name")
