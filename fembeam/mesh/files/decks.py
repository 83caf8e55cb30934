"""Abaqus and Nastran input decks, put into the form that meshio reads rightly."""

import io
import re

import numpy as np

from fembeam.errors import InputError
from fembeam.mesh.files.raw import Raw, as_text, parse

_FLAGS = re.IGNORECASE | re.MULTILINE
# Each of these moves, makes or fetches nodes, and meshio would pass over it.
_ABAQUS_GEOMETRY = re.compile(
    r"^\*(include|system|ngen|nfill|ncopy|nmap|elgen|elcopy)\b|^\*(instance).*\n[^*]|^\*node\s*,.*\b(system|input)\s*=",
    _FLAGS,
)
_ABAQUS_SET = re.compile(r"^\*(element|elset|nset)\s*(,.*)?\n((?:[^*].*\n)*)", _FLAGS)


def read_abaqus(data: bytes) -> Raw:
    """meshio puts a set on the wrong cells unless every block has a set, and every set a name, of its own."""
    text = re.sub(r"^\*\*.*\n", "", as_text(data), flags=re.MULTILINE)
    if found := _ABAQUS_GEOMETRY.search(text):
        keyword = next(word for word in found.groups() if word).upper()
        raise InputError(f"{keyword} is not supported; export one flat part, with its nodes where they are")
    for keyword in ("node", "instance"):
        if len(re.findall(rf"^\*{keyword}\s*(,|$)", text, _FLAGS)) > 1:
            raise InputError(f"more than one *{keyword.upper()} is not supported; export one flat part")
    names: list[str] = []
    nested: set[str] = set()

    def rename(block: re.Match[str]) -> str:
        keyword, options, rows = block[1].upper(), block[2] or "", block[3]
        key = "NSET" if keyword == "NSET" else "ELSET"
        given = re.search(rf",\s*{key}\s*=([^,]*)", options, _FLAGS)
        names.append(given[1].strip(' "') if given else "")
        if keyword != "ELEMENT" and re.search(r"[^\d\s,]", rows):
            nested.add(names[-1])
            return ""
        options = (options.replace(given[0], "") if given else options).upper()
        return f"*{keyword}{options},{key}={len(names) - 1}\n" + re.sub(r"[ \t]", "", rows)

    raw = parse(io.StringIO(_ABAQUS_SET.sub(rename, text)), "abaqus")
    raw.unusable = dict.fromkeys(nested, "is made of other sets, which is not supported; list its members")
    for number, members in raw.mesh.cell_sets.items():
        if names[int(number)] not in {"", *nested}:
            raw.sets[names[int(number)]] += list(enumerate(members))
    node_sets, raw.mesh.point_sets = raw.mesh.point_sets, {}
    for number, nodes in node_sets.items():
        if (name := names[int(number)]) not in nested:
            raw.mesh.point_sets[name] = np.union1d(raw.mesh.point_sets.get(name, nodes), nodes)
    return raw


def read_nastran(data: bytes) -> Raw:
    """meshio needs BEGIN BULK, and never returns from an empty deck without ENDDATA."""
    text = as_text(data).upper()
    if re.search(r"^\s*INCLUDE\b", text, _FLAGS):
        raise InputError("INCLUDE is not supported; export the mesh as one file")
    start = "" if re.search(r"^\s*BEGIN BULK", text, _FLAGS) else "BEGIN BULK\n"
    raw = parse(io.StringIO(f"{start}{text}ENDDATA\n"), "nastran")
    if not re.search(r"^ENDDATA", text, _FLAGS):
        raw.notes.append("there is no ENDDATA, so the file may be cut short; check the plan")
    if np.any(raw.mesh.point_data.get("nastran:ref", 0)):
        raise InputError("a GRID in a local coordinate system is not supported; export global coordinates")
    return raw.take_sets()
