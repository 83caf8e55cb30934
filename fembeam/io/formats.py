"""The forms in which a result is written."""

from collections.abc import Iterable

from fembeam.errors import InputError

FORMATS = ("json", "csv", "vtk", "plots", "report")


def chosen_formats(formats: str | Iterable[str]) -> frozenset[str]:
    """The formats in a list or in text with commas. Raises InputError for one that is not known."""
    words = formats.split(",") if isinstance(formats, str) else formats
    chosen = frozenset(str(word).strip().lower() for word in words) - {""}
    if unknown := sorted(chosen.difference(FORMATS)) or ([] if chosen else [""]):
        raise InputError(f"'{unknown[0]}' is not a format to write; use any of: {','.join(FORMATS)}")
    return chosen
