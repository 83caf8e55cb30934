"""What is public keeps working. public.txt lists it; add lines, and never change or remove one."""

import ast
import inspect
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import typer

import fembeam
from fembeam.cli.main import app
from fembeam.model.kinds import file_schema

PINNED = Path(__file__).with_name("public.txt")


def names(module):
    """Each name, with a line for each argument of a function: its position, or * if it is by keyword."""
    for name in module.__all__:
        value, path = getattr(module, name), f"{module.__name__}.{name}"
        yield path
        if inspect.ismodule(value):
            yield from names(value)
        elif inspect.isfunction(value):
            for place, argument in enumerate(inspect.signature(value).parameters.values(), start=1):
                yield f"{path} {'*' if argument.kind == argument.KEYWORD_ONLY else place} {argument.name}"


def surface():
    yield from names(fembeam)
    for name, command in typer.main.get_command(app).commands.items():
        yield f"command {name}"
        yield from (
            f"command {name} {flag}" for option in command.params for flag in option.opts if "--" in flag
        )
    for table, schema in file_schema()["$defs"].items():
        yield from (f"key {table}.{key}" for key in schema["properties"])


def test_the_public_surface_is_the_pinned_one():
    pinned, now = set(PINNED.read_text("utf-8").splitlines()), set(surface())
    assert sorted(pinned - now) == [], "these were public, and must keep working"
    assert sorted(now - pinned) == [], "add these to public.txt, if they are meant to be public for good"


def test_every_table_of_a_model_is_a_public_class():
    assert set(file_schema()["$defs"]) <= set(fembeam.__all__)


def test_type_checkers_see_the_same_names():
    tree = ast.parse(Path(fembeam.__file__).read_text("utf-8"))
    (block,) = (node for node in tree.body if isinstance(node, ast.If))
    imported = {alias.asname: node.module for node in block.body for alias in node.names}
    assert sorted(imported) == fembeam.__all__
    for name, module in imported.items():
        assert getattr(fembeam, name) is getattr(import_module(module), name)


def test_loading_a_model_needs_no_numba(root):
    code = "import sys, fembeam; [fembeam.load(f) for f in sys.argv[1:]]; sys.exit('numba' in sys.modules)"
    assert (
        subprocess.run([sys.executable, "-c", code, *root.glob("meshes/*.toml")], check=False).returncode == 0
    )
