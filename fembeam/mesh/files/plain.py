"""Formats that meshio would read as a smaller mesh if the file were cut short."""

import re
from pathlib import Path

import numpy as np

from fembeam.errors import InputError
from fembeam.mesh.files.raw import Raw, as_text, parse_file, scratch

UNCOUNTED = ("abaqus", "obj", "permas")
"""These list the nodes and then the cells, and meshio knows of no count and no end."""


def read_plain(path: Path, data: bytes, file_format: str) -> Raw:
    """Any format but Gmsh's and the decks."""
    binary_stl = len(data) == 84 + 50 * int.from_bytes(data[80:84], "little")
    if path.suffix.lower() in (".obj", ".mesh") or (file_format == "stl" and not binary_stl):
        text = as_text(data)
        if file_format == "stl" and not re.search(r"endsolid.*\n\Z", text, re.IGNORECASE):
            raise InputError("it does not end with endsolid, so the file is cut short; export it again")
        # meshio opens these in the system's code page, and only names are not ASCII.
        with scratch(text.encode("ascii", "replace"), path.name.lower()) as tidied:
            return parse_file(tidied, file_format)
    raw = parse_file(path, file_format)
    promised = re.search(rb"\nCELL_TYPES +(\d+)", data) if file_format == "vtk" else None
    if promised and int(promised[1]) != sum(map(len, raw.mesh.cells)):
        raise InputError("it has fewer cells than CELL_TYPES says, so the file is cut short; export it again")
    return raw


def loose_nodes(raw: Raw) -> list[str]:
    """The only sign that one of the UNCOUNTED has lost cells."""
    used = np.unique(np.concatenate([np.ravel(cells.data) for cells in raw.mesh.cells]))
    if (count := len(raw.mesh.points) - len(used)) > 0:
        return [f"{count} of its nodes belong to no cell, so the file may be cut short; check the plan"]
    return []
