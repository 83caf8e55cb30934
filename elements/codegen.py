"""Turns SymPy definitions into numba source. A definition is any module here that has `KERNELS`."""

import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

import sympy as sp
from sympy.printing.pycode import PythonCodePrinter

HERE = Path(__file__).parent
TARGET = HERE.parent / "fembeam" / "fem" / "kernels"


@dataclass(frozen=True)
class Kernel:
    """A function to generate.

    `inputs` are Symbols (floats) or MatrixSymbols (2-D arrays). A list `value` is returned as a tuple;
    a Matrix is written into a last argument, `out`.
    """

    name: str
    doc: str
    inputs: Sequence[Any]
    value: Any


class _Printer(PythonCodePrinter):
    def _print_MatrixElement(self, element: Any) -> str:
        return f"{element.parent.name}[{element.i}, {element.j}]"

    def _print_Integer(self, number: Any) -> str:
        # Floats throughout, so that a returned tuple has one type.
        return f"{int(number)}.0"

    _print_Zero = _print_Integer

    def _print_Pow(self, power: Any, rational: bool = False) -> str:
        if power.exp.is_Integer and power.exp > 1:
            return f"({self._print(power.base)}) ** {int(power.exp)}"
        if power.exp.is_Integer and power.exp < -1:
            return f"(1.0 / ({self._print(power.base)}) ** {-int(power.exp)})"
        return super()._print_Pow(power, rational)


def _function(kernel: Kernel) -> str:
    show = _Printer().doprint
    arguments = [f"{s.name}: {'Floats' if s.is_Matrix else 'float'}" for s in kernel.inputs]
    shared, values = sp.cse(list(kernel.value), symbols=sp.numbered_symbols("t"))
    body = [f"{symbol} = {show(value)}" for symbol, value in shared]
    if isinstance(kernel.value, sp.MatrixBase):
        arguments.append("out: Floats")
        returns = "None"
        columns = kernel.value.shape[1]
        body += [f"out[{i // columns}, {i % columns}] = {show(value)}" for i, value in enumerate(values)]
    else:
        returns = f"tuple[{', '.join(['float'] * len(values))}]"
        body.append(f"return ({', '.join(map(show, values))}{',' * (len(values) == 1)})")
    head = f'@kernel\ndef {kernel.name}({", ".join(arguments)}) -> {returns}:\n    """{kernel.doc}"""\n'
    return head + "".join(f"    {line}\n" for line in body)


def definitions() -> list[str]:
    """The names of the modules that define kernels."""
    names = sorted(path.stem for path in HERE.glob("[a-z]*.py"))
    return [name for name in names if hasattr(import_module(f"elements.{name}"), "KERNELS")]


def source(name: str) -> str:
    """The formatted text of fembeam/fem/kernels/<name>.py."""
    functions = "\n\n".join(map(_function, import_module(f"elements.{name}").KERNELS))
    text = f'"""Generated from elements/{name}.py by `python -m elements`. Do not edit."""\n\n'
    text += "import math\n\n" * ("math." in functions)
    text += "from fembeam._arrays import Floats\n" * ("Floats" in functions)
    text += f"from fembeam._jit import kernel\n\n\n{functions}"
    command = [sys.executable, "-m", "ruff", "format", "--stdin-filename", str(TARGET / f"{name}.py")]
    return subprocess.run(command, input=text, capture_output=True, check=True, encoding="utf-8").stdout
