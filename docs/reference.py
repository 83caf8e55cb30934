"""Writes the key tables of model-file.md from the models: python -m docs.reference"""

import json
from collections.abc import Iterator
from pathlib import Path

from fembeam.model.kinds import KINDS, model_class
from fembeam.model.schema import Node, schema_of

PAGE = Path(__file__).with_name("model-file.md")
MARK = "<!-- `make docs` writes everything below from the models. -->"


def _tables_in(node: Node) -> Iterator[tuple[Node, bool]]:
    """The tables that a key holds, and whether it holds a list of them."""
    for option in node.options or [node]:
        if option.fields:
            yield option, False
        elif option.keys.get("type") == "array":
            yield from ((table, True) for table, _ in _tables_in(option.child(0)))


def _default(key: str, field: Node, table: Node) -> str:
    if key == "kind" or key in table.keys.get("required", ()):
        return "**required**"
    default = field.keys.get("default")
    return "" if default in (None, "", []) or isinstance(default, dict) else f"`{json.dumps(default)}`"


def _sections(table: Node, heading: str, path: str, seen: dict[str, str], kind: str) -> Iterator[str]:
    """A table's keys and then the tables within it. One that was given earlier is only pointed to."""
    name = table.keys["title"]
    if name in seen:
        yield f"{heading}\n\nAs {seen[name]}."
        return
    seen[name] = f"{heading.lstrip('# ')} of a {kind}, above"
    fields = sorted(table.fields.items(), key=lambda item: item[0] == "study")
    rows = ["| Key | Value | Unit | Default | Meaning |", "|---|---|---|---|---|"]
    for key, field in fields:
        cells = (f"`{key}`", field.allowed(), field.unit, _default(key, field, table), field.description)
        rows.append("| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |")
    about = table.definitions.get(name, table.keys).get("description", "").strip()
    about = "\n\n".join(" ".join(part.split()) for part in about.split("\n\n"))
    yield f"{heading}\n\n{about} In Python: `{name}`.\n\n" + "\n".join(rows)
    for key, field in fields:
        for inner, is_list in _tables_in(field):
            header = f"[[{path}{key}]]" if is_list else f"[{path}{key}]"
            yield from _sections(inner, f"### `{header}`", f"{path}{key}.", seen, kind)


def page() -> str:
    """The page as it should be."""
    seen: dict[str, str] = {}
    sections = [
        section
        for kind in KINDS
        for section in _sections(schema_of(model_class(kind)), f"## {kind.title()} keys", "", seen, kind)
    ]
    opening = PAGE.read_text("utf-8").partition(MARK)[0]
    return opening + "\n\n".join([MARK, *sections]) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8", newline="\n")
