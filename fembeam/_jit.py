"""The decorator for compiled kernels, and where their machine code is kept."""

import hashlib
import os
import re
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable
from platformdirs import user_cache_dir

Function = TypeVar("Function", bound=Callable[..., Any])

_ROOT = Path(__file__).parent.parent
_IMPORT = re.compile(rb"^from (fembeam[\w.]*) import", re.MULTILINE)


@cache
def _fingerprint(module: str) -> str:
    """A hash of a module's source and of all the fembeam source that it imports.

    numba watches only a kernel's own file, and would keep stale code after a change to what it calls.
    """
    path = _ROOT.joinpath(*module.split("."))
    file = path / "__init__.py" if path.is_dir() else path.with_suffix(".py")
    source = file.read_bytes() if file.is_file() else b""
    imported = "".join(_fingerprint(name.decode()) for name in _IMPORT.findall(source))
    return hashlib.sha256(source + imported.encode()).hexdigest()[:16]


@cache
def _cache_root() -> Path | None:
    """A writable folder outside the installation, which may be read-only. None if there is none."""
    root = Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_dir("fembeam", appauthor=False))
    try:
        root.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=root).close()
    except OSError:
        return None
    return root


def _compile(function: Function, **options: Any) -> Function:
    root = _cache_root()
    previous = numba.config.CACHE_DIR  # type: ignore[attr-defined]
    # numba reads the setting when it wraps a function, so other libraries' kernels are unaffected.
    numba.config.CACHE_DIR = str(root / _fingerprint(function.__module__)) if root else previous  # type: ignore[attr-defined]
    try:
        options |= {
            "cache": root is not None,
            "error_model": "numpy",
            "no_cfunc_wrapper": True,
            "nogil": True,
        }
        return cast(Function, numba.njit(**options)(function))
    finally:
        numba.config.CACHE_DIR = previous  # type: ignore[attr-defined]


def kernel(function: Function) -> Function:
    """Compile `function` on first use, and keep the result on disk."""
    return _compile(function)


def loop(function: Function) -> Function:
    """A kernel that allocates nothing and returns no array.

    It needs no reference counting, which makes it faster both to compile and to run.
    """
    return _compile(function, _nrt=False)


def reduction(function: Function) -> Function:
    """A `loop` whose sums may be fused and taken in any order, which lets them use the vector lanes."""
    return _compile(function, _nrt=False, fastmath={"reassoc", "contract"})


def inlined(function: Function) -> Function:
    """A small kernel whose body is pasted into the kernels that call it."""
    return _compile(function, inline="always")


def driver(function: Function) -> Function:
    """Control flow that is written once: plain Python when Python calls it, compiled when a kernel does."""
    return cast(Function, register_jitable(error_model="numpy")(function))
