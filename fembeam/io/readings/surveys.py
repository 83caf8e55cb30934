"""Which columns make a survey, and what it is called."""

from typing import NamedTuple

from fembeam.errors import InputError
from fembeam.io.readings.table import Series


class Columns(NamedTuple):
    """A column of displacements, or the A0 and A180 columns of a raw survey."""

    columns: tuple[Series, ...]

    @property
    def raw(self) -> bool:
        return len(self.columns) == 2


def group_surveys(columns: list[Series]) -> dict[str, Columns]:
    """Raw pairs if there are any; else the columns that are called displacements; else all that may be."""
    by_role = {
        role: [c for c in columns if c.heading.role == role] for role in ("A0", "A180", "displacement", "")
    }
    if len(by_role["A0"]) != len(by_role["A180"]):
        raise InputError("each A0 column needs its A180 column")
    found = [Columns(pair) for pair in zip(by_role["A0"], by_role["A180"], strict=True)]
    if by_role["displacement"] or not found:
        # An unnamed column beside displacements is a survey only if it has a unit of length.
        others = [c for c in by_role[""] if c.heading.unit or not by_role["displacement"]]
        found = [
            Columns((c,)) for c in columns if any(c is kept for kept in by_role["displacement"] + others)
        ]
    if not found:
        raise InputError(
            "increments are not read; export the cumulative displacement, or the raw A0 and A180"
        )
    if all(survey.raw for survey in found):
        partners = {c.heading.name: c for c in by_role["A180"]}
        if len(partners) == len(found) and all(c.heading.name in partners for c in by_role["A0"]):
            found = [Columns((c, partners[c.heading.name])) for c in by_role["A0"]]
    names = [survey.columns[0].heading.name or survey.columns[0].heading.text for survey in found]
    if len(set(names)) < len(names):
        names = [str(n) for n in range(1, len(names) + 1)]
    return dict(zip(names, found, strict=True))


def find_survey(name: str, surveys: dict[str, Columns]) -> str | None:
    """The survey with this name, heading or number."""
    wanted = name.strip().casefold()
    for matches in (
        lambda n, key: key.casefold() == wanted.replace("_", " "),
        lambda n, key: surveys[key].columns[0].heading.text.casefold() == wanted,
        lambda n, key: str(n) == wanted,
    ):
        if found := [key for n, key in enumerate(surveys, 1) if matches(n, key)]:
            return found[0]
    return None


def listed(names: list[str]) -> str:
    return ", ".join(f"'{name}'" for name in names[:20]) + (", ..." if len(names) > 20 else "")
